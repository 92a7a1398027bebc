#include "model/editing/statement_edits.h"

#include "model/editing/text_edits.h"
#include "model/language/array_expander.h"
#include "model/language/arrays.h"
#include "model/language/lexer.h"
#include "model/language/parser.h"
#include "model/model.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int valuesPerLine = 4;

bool encloses(Span outer, Span inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

} // namespace

StatementEdits::StatementEdits(const ModelSource& source, const NamedValues& constants)
    : source_{source.fileName, source.text, constants} {
    SourceText whole;
    const std::vector<Statement> written = parseModel(whole, whole.addFile(source.fileName, source.text));
    source_.constants.insert(source.constants.begin(), source.constants.end());
    statements_ =
        std::make_shared<const std::vector<Statement>>(ArrayExpander(whole, written, source_.constants).statements());
    for (int i = 0; i < sizeOf(statements()); ++i) {
        if (statements()[i].is<ConstantStatement, ParameterStatement, StateStatement, FieldStatement>()) {
            declarations_.emplace(statements()[i].subject().name, i);
        }
    }
}

int StatementEdits::statementOf(const std::string& name) const {
    const auto found = declarations_.find(declarations_.contains(name) ? name : arrayOf(name));
    return found == declarations_.end() ? -1 : found->second;
}

const Statement* StatementEdits::declarationOf(const std::string& name) const {
    return statementOf(name) < 0 ? nullptr : &statements()[statementOf(name)];
}

void StatementEdits::replace(const std::string& name, Span span, std::string text) {
    const int statement = statementOf(name);
    const auto* field = statements().at(statement).as<FieldStatement>();
    if (field != nullptr && span.begin == field->valueText.begin) {
        pointValues_[statement][name] = std::move(text);
    } else {
        changes_[statement][span.begin] = {span, std::move(text)};
    }
}

std::vector<std::pair<Span, std::string>> StatementEdits::listsOfFields() const {
    std::vector<std::pair<Span, std::string>> lists;
    if (pointValues_.empty()) {
        return lists;
    }
    const std::shared_ptr<const Model> model = Model::compile(source_);
    const Setting setting = model->setting(source_.constants);
    for (const auto& [statement, values] : pointValues_) {
        const FieldStatement& field = *statements()[statement].as<FieldStatement>();
        std::string list;
        for (int i = 0, count = 0; i < model->stateCount(); ++i) {
            if (const std::string& name = model->states()[i].name; arrayOf(name) == field.subject.name) {
                list += count++ % valuesPerLine == 0 ? ",\n    " : ", ";
                list += values.contains(name) ? values.at(name) : exactNumber(setting.initial[i]);
            }
        }
        lists.emplace_back(field.valueText, "[" + list.substr(std::min<std::size_t>(1, list.size())) + "]");
    }
    return lists;
}

/// A declaration of one element alone. Its changes are applied first. Where they do not overlap, the element's name,
/// its value from a list and the values of its counters are put in too.
std::string StatementEdits::lineOf(int statement) const {
    const Statement& element = statements()[statement];
    const auto textOf = [this](Span span) { return source_.text.substr(span.begin, span.end - span.begin); };
    std::vector<std::pair<Span, std::string>> replacements;
    const auto offer = [&](Span span, const std::string& text) {
        if (std::ranges::none_of(replacements, [span](const auto& taken) { return encloses(taken.first, span); })) {
            replacements.emplace_back(span, text);
        }
    };
    const ValueDeclaration& declaration = *element.as<ValueDeclaration>();
    const bool isListed = !declaration.list.isEmpty();
    for (const auto& [begin, change] : changes_.contains(statement) ? changes_.at(statement) : Changes()) {
        offer(isListed && encloses(declaration.list, change.first) ? declaration.list : change.first, change.second);
    }
    offer(declaration.subject.span, declaration.subject.name);
    if (isListed) {
        offer(declaration.list, textOf(declaration.valueText));
    }
    const std::string body = textOf(element.body);
    const std::vector<Token> tokens = tokenize(body, element.body.begin);
    for (int i = 1; i + 1 < sizeOf(tokens); ++i) {
        const auto counter = element.counters.find(std::string(tokens[i].text));
        if (tokens[i].kind == TokenKind::Name && counter != element.counters.end() && !tokens[i + 1].is("(")) {
            const std::string number = std::to_string(counter->second);
            offer(tokens[i].span, counter->second < 0 ? joined({"(", number, ")"}, "") : number);
        }
    }
    for (auto& [span, text] : replacements) {
        span = {span.begin - element.body.begin, span.end - element.body.begin};
    }
    return withReplacements(body, std::move(replacements));
}

std::string StatementEdits::text() const {
    std::vector<std::pair<Span, std::string>> replacements = listsOfFields();
    for (int first = 0, end = 0; first < sizeOf(statements()); first = end) {
        const Statement& leader = statements()[first];
        while (end < sizeOf(statements()) && statements()[end].whole.begin == leader.whole.begin) {
            ++end;
        }
        std::vector<std::pair<Span, std::string>> own;
        for (auto changed = changes_.lower_bound(first); changed != changes_.lower_bound(end); ++changed) {
            std::ranges::transform(changed->second, std::back_inserter(own),
                                   [](const auto& one) { return one.second; });
        }
        const auto fitsInPlace = [&leader](const auto& change) {
            const Span list = leader.as<ValueDeclaration>()->list;
            return !leader.isInstance || (!list.isEmpty() && encloses(list, change.first));
        };
        if (std::ranges::all_of(own, fitsInPlace)) {
            std::ranges::move(own, std::back_inserter(replacements));
            continue;
        }
        std::vector<std::string> lines(end - first);
        for (int i = first; i < end; ++i) {
            lines[i - first] = lineOf(i);
        }
        // The statement's own comment stays behind the last line.
        replacements.emplace_back(
            leader.whole, joined(lines, leader.description.empty() ? "\n" : "  # " + leader.description + "\n"));
    }
    return withReplacements(source_.text, std::move(replacements));
}

} // namespace retort
