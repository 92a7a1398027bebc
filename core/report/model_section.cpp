#include "report/model_section.h"

#include "model/language/lexer.h"
#include "report/markdown.h"
#include "support/text.h"

#include <span>
#include <utility>

namespace retort {
namespace {

constexpr int mostLines = 400;
constexpr int mostTokensInLine = 600;
constexpr int mostRows = 96;
/// Of a matrix with longer rows, such as the modes of a reduced model, only the first is printed.
constexpr int mostTokensInMatrixRow = 11;

using Tokens = std::span<const Token>;

/// The number of tokens up to the bracket that closes the first; 0 if none does.
int groupLength(Tokens tokens) {
    int depth = 0;
    for (int i = 0; i < sizeOf(tokens); ++i) {
        depth += tokens[i].is("(") || tokens[i].is("[") ? 1 : 0;
        depth -= tokens[i].is(")") || tokens[i].is("]") ? 1 : 0;
        if (depth == 0) {
            return i == 0 ? 0 : i + 1;
        }
    }
    return 0;
}

/// The length of the number, name, call or bracket that the tokens start with, and of its sign.
int operandLength(Tokens tokens) {
    const int sign = !tokens.empty() && tokens.front().is("-") ? 1 : 0;
    const Tokens rest = tokens.subspan(sign);
    if (rest.empty() || (rest.front().kind == TokenKind::Symbol && groupLength(rest) == 0)) {
        return 0;
    }
    if (rest.front().kind == TokenKind::Name && rest.size() > 1 && (rest[1].is("(") || rest[1].is("["))) {
        return groupLength(rest.subspan(1)) == 0 ? 0 : sign + 1 + groupLength(rest.subspan(1));
    }
    return sign + std::max(1, groupLength(rest));
}

std::string plainHtml(Tokens tokens) {
    static const std::map<std::string_view, std::string> printed{{"*", "·"},  {"-", "−"},  {"->", "→"},
                                                                 {"<=", "≤"}, {">=", "≥"}, {"!=", "≠"}};
    std::string html;
    for (int i = 0; i < sizeOf(tokens); ++i) {
        const Token& token = tokens[i];
        html += i > 0 && tokens[i - 1].span.end < token.span.begin ? " " : "";
        if (token.kind == TokenKind::Unit || token.kind == TokenKind::Comment) {
            html += "<span class=\"aside\">&nbsp;&nbsp;";
            html += token.kind == TokenKind::Unit ? "[" + htmlEscaped(token.text) + "]" : htmlEscaped(token.text);
            html += "</span>";
        } else {
            html += token.kind == TokenKind::Symbol && printed.contains(token.text) ? printed.at(token.text)
                                                                                    : htmlEscaped(token.text);
        }
    }
    return html;
}

/// The HTML of what the tokens start with, and how many of them it stands for.
std::pair<std::string, int> nextPiece(Tokens tokens) {
    const Tokens rest = tokens.subspan(1);
    if (tokens.front().is("^")) {
        // In a tower of powers, a raised first exponent would seem to bind before the second.
        const int length = operandLength(rest);
        if (length > 0 && !(length < sizeOf(rest) && rest[length].is("^"))) {
            return {"<sup>" + plainHtml(rest.front().is("(") ? rest.subspan(1, length - 2) : rest.first(length)) +
                        "</sup>",
                    length + 1};
        }
    }
    if (tokens.front().kind != TokenKind::Name) {
        return {plainHtml(tokens.first(1)), 1};
    }
    const int index = !rest.empty() && rest.front().is("[") && rest.front().span.begin == tokens.front().span.end &&
                              !tokens.front().is("in")
                          ? groupLength(rest)
                          : 0;
    const std::string name =
        plainHtml(tokens.first(1)) + (index == 0 ? "" : "<sub>" + plainHtml(rest.subspan(1, index - 2)) + "</sub>");
    if (index + 1 < sizeOf(rest) && rest[index].is("'") && rest[index + 1].is("=")) {
        return {"d" + name + "/dt", index + 2};
    }
    return {name, index + 1};
}

/// Whether the tables say all that the line does: it gives one name a number, and a range of numbers.
bool isPlainDeclaration(const std::vector<Token>& tokens) {
    const bool declares = tokens.front().is("param") || tokens.front().is("const") || tokens.front().is("state");
    return declares && tokens.size() > 4 && tokens[2].is("=") &&
           std::ranges::all_of(Tokens(tokens).subspan(3), [](const Token& token) {
               return token.kind == TokenKind::Name ? token.is("in") || token.is("inf")
                                                    : token.kind != TokenKind::Symbol || token.is("-") ||
                                                          token.is("[") || token.is(",") || token.is("]");
           });
}

/// "On k to UA: ", for a comment on the lines from `start` to the next gap, if only the tables show those lines.
/// Otherwise a comment such as "Chosen" would seem to speak of the equations.
std::string subjectOfComment(std::string_view text, std::size_t start) {
    NameList names;
    for (std::size_t end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.size(), text.find('\n', start));
        const std::vector<Token> tokens = tokenize(text.substr(start, end - start));
        if (tokens.size() == 1 || tokens.front().kind == TokenKind::Comment) {
            break;
        }
        if (!isPlainDeclaration(tokens)) {
            return {};
        }
        names.emplace_back(tokens[1].text);
    }
    return names.empty() ? ""
                         : "On " + (sizeOf(names) > 3 ? names.front() + " to " + names.back() : listed(names)) + ": ";
}

/// Keeps all the digits that a user is likely to have typed, but writes 7.2e10 without its zeros.
std::string valueText(double value) {
    const std::string brief = briefNumber(value);
    return parseNumber(brief) == value ? brief : briefNumber(value, 12);
}

/// The members of arrays and fields stay out of the table, since their declaration is printed.
bool isTabled(const State& state) {
    return !state.isVar && state.name.find('[') == std::string::npos;
}

struct TabledValue {
    const Variable* variable = nullptr;
    double value = 0;
    Range range;
};

void writeValues(ReportWriter& writer, std::string caption, const std::string& heading, std::vector<TabledValue> rows) {
    if (sizeOf(rows) > mostRows) {
        caption += ": the first " + std::to_string(mostRows) + " of " + std::to_string(rows.size());
        rows.resize(mostRows);
    }
    Texts names;
    Texts exact;
    Texts units;
    Texts spans;
    Texts meanings;
    for (const auto& [variable, value, range] : rows) {
        names.push_back(variable->name);
        exact.push_back(valueText(value));
        units.push_back(variable->unit);
        spans.push_back(range == Range() ? "" : briefNumber(range.low) + " to " + briefNumber(range.high));
        meanings.push_back(variable->description);
    }
    const std::vector<Column> columns{{"Name", "", names},
                                      {heading, "", exact},
                                      {"Unit", "", units},
                                      {"Range", "", spans},
                                      {"Meaning", "", meanings}};
    writer.table(caption, {{}, columns});
}

void writeTables(ReportWriter& writer, const Model& model) {
    const Equations& equations = model.equations();
    const Setting setting = model.setting();
    std::vector<TabledValue> values;
    values.reserve(equations.parameters.size() + equations.constants.size());
    for (const Parameter& parameter : equations.parameters) {
        values.push_back({&parameter, parameter.value, parameter.range.value_or(Range())});
    }
    for (const Variable& constant : equations.constants) {
        values.push_back({&constant, equations.graph[constant.node].value, {}});
    }
    writeValues(writer, equations.constants.empty() ? "Parameters" : "Parameters and constants", "Value", values);
    std::vector<TabledValue> states;
    for (int i = 0; i < model.stateCount(); ++i) {
        if (const State& state = model.states()[i]; isTabled(state)) {
            states.push_back({&state, setting.initial[i], setting.bounds[i]});
        }
    }
    writeValues(writer, "States", "Initial value", states);
}

} // namespace

std::string equationHtml(std::string_view line) {
    const std::vector<Token> all = tokenize(line);
    if (sizeOf(all) > mostTokensInLine || std::ranges::count(all, TokenKind::Invalid, &Token::kind) > 0) {
        return "<code>" + htmlEscaped(line) + "</code>";
    }
    std::string html;
    for (int indent = 0; indent < std::min(all.front().span.begin, 12); ++indent) {
        html += "&nbsp;&nbsp;";
    }
    const int first = all.front().is("let") && all[1].kind == TokenKind::Name ? 1 : 0;
    for (int i = first; i + 1 < sizeOf(all);) {
        const auto [piece, length] = nextPiece(Tokens(all).subspan(i, all.size() - 1 - i));
        html += i > first && all[i - 1].span.end < all[i].span.begin ? " " : "";
        html += piece;
        i += length;
    }
    return html;
}

void writeModel(ReportWriter& writer, const std::string& text, const Model* model) {
    const bool tablesAreWhole = model != nullptr &&
                                sizeOf(model->parameters()) + sizeOf(model->equations().constants) <= mostRows &&
                                std::ranges::count_if(model->states(), isTabled) <= mostRows;
    std::string remark;
    int written = 0;
    int matrixRows = 0;
    bool hasStatement = false; // A comment before the first statement is about the whole model.
    std::size_t start = 0;
    for (std::size_t end = 0; start <= text.size() && written < mostLines; start = end + 1) {
        end = std::min(text.size(), text.find('\n', start));
        const std::string_view line = std::string_view(text).substr(start, end - start);
        const std::vector<Token> tokens = tokenize(line);
        if (tokens.front().kind == TokenKind::Comment) {
            remark.append(remark.empty() ? "" : " ").append(tokens.front().text);
            continue;
        }
        if (!remark.empty() && hasStatement && tablesAreWhole) {
            remark.insert(0, subjectOfComment(text, start));
        }
        writer.paragraph(std::exchange(remark, {}), "aside");
        hasStatement = hasStatement || tokens.size() > 1;
        matrixRows = tokens.front().is("[") && sizeOf(tokens) > mostTokensInMatrixRow ? matrixRows + 1 : 0;
        if (matrixRows > 1) {
            writer.paragraph(matrixRows == 2 ? "The other rows are in the model's file." : "", "aside");
            continue;
        }
        if (tokens.size() > 1 && !(tablesAreWhole && isPlainDeclaration(tokens))) {
            writer.html("<p class=\"equation\">" + equationHtml(line) + "</p>");
            ++written;
        }
    }
    writer.paragraph(remark, "aside");
    if (start < text.size()) {
        writer.paragraph("The model's file goes on for " +
                             counted(std::ranges::count(text.substr(start), '\n'), "more line") + ".",
                         "aside");
    }
    if (model != nullptr) {
        writeTables(writer, *model);
    }
}

} // namespace retort
