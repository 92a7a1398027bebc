#include "model/column_formula.h"

#include "model/evaluation/tape.h"
#include "model/language/builtins.h"
#include "model/language/lexer.h"
#include "model/language/parser.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

bool continuesTag(char byte) {
    const auto code = static_cast<unsigned char>(byte);
    return code >= 0x80U || byte == '.' || byte == '_' || (byte >= '0' && byte <= '9') ||
           ((code | 0x20U) >= 'a' && (code | 0x20U) <= 'z');
}

/// Puts quotes around historian tags such as TI101.PV, which the language would split.
std::string withTagsQuoted(std::string_view text, const std::vector<std::string>& columns) {
    std::string result;
    bool isInQuotes = false;
    while (!text.empty()) {
        const std::string word(text.begin(), std::max(std::ranges::find_if_not(text, continuesTag), text.begin() + 1));
        const bool isTag = !isInQuotes && word.find('.') != std::string::npos && !parseNumber(word) &&
                           std::ranges::count(columns, word) > 0;
        result += isTag ? '"' + word + '"' : word;
        isInQuotes = isInQuotes != (word == "\"");
        text.remove_prefix(word.size());
    }
    return result;
}

class FormulaCompiler {
public:
    FormulaCompiler(const std::vector<std::string>& columns, const Place& place) : columns_(columns), place_(place) {}

    ColumnFormula compile(const Expression& expression) {
        std::vector<Formula> stack;
        for (const Term& term : expression) {
            const NodeId node = valueOf(term, std::span(stack).last(term.operands));
            stack.resize(stack.size() - term.operands);
            stack.push_back({&graph_, node});
        }
        return {operands_, graph_.dependence(stack.back().id).time, compileKernel(graph_, {stack.back().id})};
    }

private:
    NodeId valueOf(const Term& term, std::span<const Formula> operands) {
        switch (term.kind) {
        case TermKind::Number: return graph_.constant(term.number);
        case TermKind::Name: return valueOfName(term.text);
        case TermKind::Operator: return applyOperator(term.text, operands).id;
        case TermKind::Element:
        case TermKind::Reduction:
            throw InputError(
                place_, "syntax",
                R"(a formula on data has no arrays; write a column's name such as "u[1]" in double quotes)");
        case TermKind::Call: break;
        }
        const Builtin* function = findBuiltin(term.text);
        if (function == nullptr) {
            throw InputError(place_, "unknown-function",
                             "unknown function " + inQuotes(term.text) + suggestion(term.text, namesOf(builtins())));
        }
        if (const std::optional<Message> error = function->argumentCountError(term.operands)) {
            throw InputError(place_, *error);
        }
        return function->build(operands).id;
    }

    NodeId valueOfName(const std::string& name) {
        if (std::ranges::count(columns_, name) > 0) {
            if (std::ranges::count(operands_, name) == 0) {
                operands_.push_back(name);
            }
            return graph_.input(Operation::State,
                                static_cast<int>(std::ranges::find(operands_, name) - operands_.begin()));
        }
        if (name == "t" || name == "pi") {
            return name == "t" ? graph_.input(Operation::Time) : graph_.constant(std::numbers::pi);
        }
        throw InputError(place_, "unknown-column",
                         "there is no column of numbers " + inQuotes(name) + suggestionOrChoices(name, columns_));
    }

    const std::vector<std::string>& columns_;
    const Place& place_;
    Graph graph_;
    std::vector<std::string> operands_;
};

Expression parsed(const std::string& text, const std::vector<std::string>& columns, const Place& place) {
    try {
        SourceText source;
        return parseExpression(source, source.addExcerpt(place, withTagsQuoted(text, columns)), Quoted::Name);
    } catch (const InputError& error) {
        const auto unquoted = std::ranges::find_if(columns, [&text](const std::string& name) {
            return text.find(name) != std::string::npos && text.find(nameInFormula(name)) == std::string::npos &&
                   !std::ranges::all_of(name, continuesTag);
        });
        throw InputError(place, unquoted == columns.end()
                                    ? error.diagnostics().front().cause()
                                    : Message{"unquoted-name",
                                              "write the column's name in double quotes: " + nameInFormula(*unquoted)});
    }
}

} // namespace

ColumnFormula compileColumnFormula(const std::string& text, const std::vector<std::string>& columns,
                                   const Place& place) {
    try {
        return FormulaCompiler(columns, place).compile(parsed(text, columns, place));
    } catch (const GraphTooLarge& error) {
        throw InputError(place, "size-limit", error.what());
    }
}

std::string nameInFormula(const std::string& column) {
    const Token first = tokenize(column).front();
    return first.kind == TokenKind::Name && first.text == column ? column : '"' + column + '"';
}

} // namespace retort
