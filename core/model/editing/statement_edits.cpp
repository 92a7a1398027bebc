#include "model/editing/statement_edits.h"

#include "model/editing/text_edits.h"
#include "model/language/arrays.h"
#include "model/language/lexer.h"
#include "model/language/parser.h"
#include "model/model.h"
#include "support/text.h"

namespace retort {
namespace {

bool holds(Span outer, Span inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

} // namespace

StatementEdits::StatementEdits(const ModelSource& source, const NamedValues& constants)
    : text_(source.text), source_{source.fileName, source.text, constants} {
    SourceText whole;
    const std::vector<Statement> written = parseModel(whole, whole.addFile(source.fileName, source.text));
    source_.constants.insert(source.constants.begin(), source.constants.end());
    statements_ = ArrayExpander(whole, written, source_.constants).statements();
    for (int i = 0; i < sizeOf(statements_); ++i) {
        const StatementKind kind = statements_[i].kind;
        if (kind == StatementKind::Constant || kind == StatementKind::Parameter || kind == StatementKind::State ||
            kind == StatementKind::Field) {
            declarations_.emplace(statements_[i].subject.name, i);
        }
    }
}

int StatementEdits::statementOf(const std::string& name) const {
    const auto found = declarations_.find(declarations_.contains(name) ? name : arrayOf(name));
    return found == declarations_.end() ? -1 : found->second;
}

const Statement* StatementEdits::declarationOf(const std::string& name) const {
    return statementOf(name) < 0 ? nullptr : &statements_[statementOf(name)];
}

void StatementEdits::replace(const std::string& name, Span span, std::string text) {
    const int statement = statementOf(name);
    if (statements_.at(statement).kind == StatementKind::Field && span.begin == statements_[statement].written.begin) {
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
        std::string list;
        for (int i = 0, count = 0; i < model->stateCount(); ++i) {
            if (const std::string& name = model->states()[i].name;
                arrayOf(name) == statements_[statement].subject.name) {
                list += count++ % 4 == 0 ? ",\n    " : ", ";
                list += values.contains(name) ? values.at(name) : exactNumber(setting.initial[i]);
            }
        }
        lists.emplace_back(statements_[statement].written,
                           "[" + list.substr(std::min<std::size_t>(1, list.size())) + "]");
    }
    return lists;
}

/// One element's own declaration: its changes, and where these leave room its name, its value from a list, and its
/// counters.
std::string StatementEdits::lineOf(int statement) const {
    const Statement& element = statements_[statement];
    const auto textOf = [this](Span span) { return text_.substr(span.begin, span.end - span.begin); };
    std::vector<std::pair<Span, std::string>> replacements;
    const auto offer = [&](Span span, const std::string& text) {
        if (std::ranges::none_of(replacements, [span](const auto& taken) { return holds(taken.first, span); })) {
            replacements.emplace_back(span, text);
        }
    };
    const Span value = element.written;
    const bool isListed = !element.list.isEmpty();
    for (const auto& [begin, change] : changes_.contains(statement) ? changes_.at(statement) : Changes()) {
        offer(isListed && holds(element.list, change.first) ? element.list : change.first, change.second);
    }
    offer(element.subject.span, element.subject.name);
    if (isListed) {
        offer(element.list, textOf(value));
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
    for (int first = 0, end = 0; first < sizeOf(statements_); first = end) {
        const Statement& leader = statements_[first];
        while (end < sizeOf(statements_) && statements_[end].whole.begin == leader.whole.begin) {
            ++end;
        }
        std::vector<std::pair<Span, std::string>> own;
        for (auto changed = changes_.lower_bound(first); changed != changes_.lower_bound(end); ++changed) {
            std::ranges::transform(changed->second, std::back_inserter(own),
                                   [](const auto& one) { return one.second; });
        }
        const auto fitsInPlace = [&leader](const auto& change) {
            return !leader.isInstance || (!leader.list.isEmpty() && holds(leader.list, change.first));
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
    return withReplacements(text_, std::move(replacements));
}

} // namespace retort
