#include "model/language/array_expander.h"

#include "model/language/arrays.h"
#include "model/language/builtins.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <numbers>
#include <utility>

namespace retort {
namespace {

constexpr double wholeNumberTolerance = 1e-9;

/// Limits the depth to which constants and functions are evaluated through each other.
class EvaluationDepth {
public:
    EvaluationDepth(int& depth, const SourceText& source, const Term& term) : depth_(depth) {
        if (depth_ == limits::callDepth) {
            throw source.error(term.token, "circular-definition",
                               inQuotes(term.text) +
                                   " is needed for an index, but is defined through itself, or through more than " +
                                   counted(limits::callDepth, "other"));
        }
        ++depth_;
    }
    EvaluationDepth(const EvaluationDepth&) = delete;
    EvaluationDepth& operator=(const EvaluationDepth&) = delete;
    ~EvaluationDepth() { --depth_; }

private:
    int& depth_;
};

std::string elementName(const std::string& array, const std::vector<int>& indices) {
    std::vector<std::string> parts(indices.size());
    std::ranges::transform(indices, parts.begin(), [](int index) { return std::to_string(index); });
    return array + "[" + joined(parts, ",") + "]";
}

} // namespace

struct ArrayExpander::Layout {
    const Expression& terms;
    std::vector<int> starts;

    /// The last term of each operand.
    std::vector<int> operandsOf(int last) const {
        std::vector<int> ends(terms[last].operands);
        for (int i = sizeOf(ends) - 1, end = last - 1; i >= 0; end = starts[end] - 1, --i) {
            ends[i] = end;
        }
        return ends;
    }
};

ArrayExpander::ArrayExpander(const SourceText& source, const std::vector<Statement>& statements,
                             const NamedValues& given)
    : source_(source), written_(statements), given_(given) {
    std::map<std::string, bool> isArray;
    for (const Statement& statement : statements) {
        const Identifier& subject = statement.subject();
        if (const auto* function = statement.as<FunctionStatement>()) {
            functions_.emplace(subject.name, function);
        } else if (statement.is<Declaration>()) {
            declared_.insert(subject.name);
            if (isArray.try_emplace(subject.name, !subject.indices.empty()).first->second == subject.indices.empty()) {
                throw source.error(subject.span, "inconsistent-indices",
                                   inQuotes(subject.name) + " is declared both with an index and without");
            }
        }
        if (statement.is<ConstantStatement>()) {
            unreadConstants_.emplace(subject.name, &statement);
        }
    }
}

std::vector<Statement> ArrayExpander::statements() {
    std::vector<Statement> out;
    for (const Statement& statement : written_) {
        Counters counters;
        repeat(statement, 0, counters, out);
    }
    return out;
}

void ArrayExpander::count(Span span, int terms) {
    terms_ += terms;
    if (terms_ > limits::expandedTerms) {
        throw source_.limitError(span, "with its loops and sums written out, the model", limits::expandedTerms, "term");
    }
}

void ArrayExpander::requireFreeName(const std::string& name, Span span, const Counters& counters) const {
    if (declared_.contains(name) || counters.contains(name)) {
        throw source_.error(span, "named-twice",
                            inQuotes(name) + " is in use already; choose another name to count with");
    }
}

void ArrayExpander::repeat(const Statement& statement, int loop, Counters& counters, std::vector<Statement>& out) {
    if (loop == sizeOf(statement.loops)) {
        addElements(statement, counters, out);
        return;
    }
    const auto& [counter, range, header] = statement.loops[loop];
    requireFreeName(counter.name, counter.span, counters);
    const int first = indexOf(range.first, counters);
    const int last = indexOf(range.last, counters);
    for (int value = first; value <= last; ++value) {
        count(header, 1);
        counters[counter.name] = value;
        repeat(statement, loop + 1, counters, out);
    }
    counters.erase(counter.name);
}

std::vector<std::string> ArrayExpander::namesFor(const Identifier& identifier, const Counters& counters) {
    if (identifier.indices.empty()) {
        return {identifier.name};
    }
    std::vector<int> firsts;
    std::vector<int> lasts;
    double size = 1;
    for (const auto& [first, last] : identifier.indices) {
        firsts.push_back(indexOf(first, counters));
        lasts.push_back(last.empty() ? firsts.back() : indexOf(last, counters));
        if (lasts.back() < firsts.back()) {
            throw source_.error(identifier.span, "empty-range",
                                "an array's indices must rise, but these go from " + std::to_string(firsts.back()) +
                                    " to " + std::to_string(lasts.back()));
        }
        size *= 1.0 + lasts.back() - firsts.back();
    }
    if (size > limits::statements) {
        throw source_.limitError(identifier.span, "this array", limits::statements, "element");
    }
    std::vector<std::string> names;
    names.reserve(static_cast<std::size_t>(size));
    for (std::vector<int> indices = firsts; sizeOf(names) < size;) {
        names.push_back(elementName(identifier.name, indices));
        for (int k = sizeOf(indices) - 1; k >= 0 && ++indices[k] > lasts[k]; --k) {
            indices[k] = firsts[k];
        }
    }
    return names;
}

void ArrayExpander::addElements(const Statement& statement, const Counters& counters, std::vector<Statement>& out) {
    const Identifier& subject = statement.subject();
    const bool isRepeated = !statement.loops.empty() || subject.hasRange();
    Statement pattern{statement.form, statement.description, statement.whole, statement.body, {}, counters, isRepeated};
    std::vector<std::string> names = namesFor(subject, counters);
    std::vector<Expression> items;
    if (auto* declaration = pattern.as<ValueDeclaration>(); declaration != nullptr && !pattern.is<FieldStatement>()) {
        items = std::exchange(declaration->items, {});
        if (!items.empty() && items.size() != names.size()) {
            throw source_.error(declaration->list, "list-length",
                                "the list has " + counted(sizeOf(items), "value") + ", but " +
                                    inQuotes(source_.text(subject.span)) + " has " + counted(sizeOf(names), "element"));
        }
    }
    statementCount_ += isRepeated ? sizeOf(names) : 0;
    if (statementCount_ > limits::statements) {
        throw source_.limitError(statement.body, "with its loops and arrays written out, the model", limits::statements,
                                 "statement");
    }
    for (int i = 0; i < sizeOf(names); ++i) {
        Statement& element = out.emplace_back(pattern);
        if (auto* named = element.as<NamedStatement>()) {
            named->subject = {std::move(names[i]), subject.span};
        }
        if (auto* declaration = element.as<ValueDeclaration>()) {
            if (!items.empty()) {
                declaration->value = std::move(items[i]);
            }
            declaration->valueText = declaration->value.empty() ? declaration->list : declaration->value.back().whole;
        }
        expandParts(element, counters);
    }
}

void ArrayExpander::expandParts(Statement& statement, const Counters& counters) {
    const auto expandNames = [&](std::vector<Identifier>& identifiers) {
        for (const Identifier& written : std::exchange(identifiers, {})) {
            for (std::string& element : namesFor(written, counters)) {
                identifiers.push_back({std::move(element), written.span});
            }
        }
    };
    statement.changeEachPart([&](Expression& part) { part = expand(part, counters); }, expandNames);
}

Expression ArrayExpander::expand(const Expression& written, const Counters& counters) {
    Expression out;
    if (!written.empty()) {
        append({written, startsOf(written)}, sizeOf(written) - 1, counters, out);
    }
    return out;
}

/// Only elements, sums and `if` recurse, and the parser limits how deeply those nest.
void ArrayExpander::append(const Layout& layout, int last, const Counters& counters, Expression& out) {
    const auto isConditional = [&counters](const Term& term) {
        return !counters.empty() && term.kind == TermKind::Call && term.text == "if" && term.operands == 3;
    };
    std::vector<int> outermost;
    for (int i = last; i >= layout.starts[last]; --i) {
        const Term& term = layout.terms[outermost.emplace_back(i)];
        i = term.kind == TermKind::Element || term.kind == TermKind::Reduction || isConditional(term) ? layout.starts[i]
                                                                                                      : i;
    }
    count(layout.terms[last].whole, sizeOf(outermost));
    std::for_each(outermost.rbegin(), outermost.rend(), [&](int i) {
        const Term& term = layout.terms[i];
        if (term.kind == TermKind::Element) {
            appendElement(layout, i, counters, out);
        } else if (term.kind == TermKind::Reduction) {
            appendReduction(layout, i, counters, out);
        } else if (isConditional(term)) {
            appendConditional(layout, i, counters, out);
        } else if (term.kind == TermKind::Name && counters.contains(term.text)) {
            out.push_back(
                {.number = static_cast<double>(counters.at(term.text)), .token = term.token, .whole = term.whole});
        } else {
            out.push_back(term);
        }
    });
}

void ArrayExpander::appendElement(const Layout& layout, int last, const Counters& counters, Expression& out) {
    const Term& term = layout.terms[last];
    std::vector<int> indices = layout.operandsOf(last);
    std::ranges::transform(indices, indices.begin(), [&](int end) { return indexAt(layout, end, counters); });
    out.push_back(
        {.kind = TermKind::Name, .text = elementName(term.text, indices), .token = term.whole, .whole = term.whole});
}

void ArrayExpander::appendReduction(const Layout& layout, int last, Counters counters, Expression& out) {
    const Term& term = layout.terms[last];
    const std::vector<int> ends = layout.operandsOf(last);
    const Term& counter = layout.terms[ends[0]];
    requireFreeName(counter.text, counter.token, counters);
    const std::array range{indexAt(layout, ends[1], counters), indexAt(layout, ends[2], counters)};
    const bool isSum = term.text == "sum";
    if (range[1] < range[0]) {
        if (!isSum) {
            throw source_.error(term.whole, "empty-range", inQuotes(term.text) + " over an empty range has no value");
        }
        out.push_back({.token = term.token, .whole = term.whole});
        return;
    }
    const Term join{isSum ? TermKind::Operator : TermKind::Call, isSum ? "+" : term.text, 0, 2, term.token, term.whole};
    // The terms are joined as a balanced tree, for the reason given at sumOf.
    const std::function<void(int, int)> appendFrom = [&](int first, int end) {
        if (first == end) {
            counters[counter.text] = first;
            append(layout, ends[3], counters, out);
            return;
        }
        const int middle = first + (end - first) / 2;
        appendFrom(first, middle);
        appendFrom(middle + 1, end);
        out.push_back(join);
    };
    appendFrom(range[0], range[1]);
}

/// If counters and constants decide an `if`, the other branch is dropped: it may name an element that does not exist.
void ArrayExpander::appendConditional(const Layout& layout, int last, const Counters& counters, Expression& out) {
    const std::vector<int> ends = layout.operandsOf(last);
    Expression condition;
    append(layout, ends[0], counters, condition);
    if (const std::optional<double> value = valueOf(condition, {})) {
        append(layout, ends[*value != 0 ? 1 : 2], counters, out);
        return;
    }
    std::ranges::move(condition, std::back_inserter(out));
    append(layout, ends[1], counters, out);
    append(layout, ends[2], counters, out);
    out.push_back(layout.terms[last]);
}

int ArrayExpander::indexOf(const Expression& written, const Counters& counters) {
    return indexAt({written, startsOf(written)}, sizeOf(written) - 1, counters);
}

/// The value of the subexpression that ends at the term `last`, which must be a whole number.
int ArrayExpander::indexAt(const Layout& layout, int last, const Counters& counters) {
    Expression expanded;
    append(layout, last, counters, expanded);
    const Span span = layout.terms[last].whole;
    const std::optional<double> value = valueOf(expanded, {});
    const std::string written = inQuotes(source_.text(span));
    if (!value) {
        const auto unknown = std::ranges::find_if(expanded, [this](const Term& term) {
            return term.kind == TermKind::Name && !declared_.contains(arrayOf(term.text)) && term.text != "t";
        });
        throw source_.error(span, "not-constant",
                            written + " must be a whole number from constants and counters alone" +
                                (unknown == expanded.end() ? "" : ", and " + inQuotes(unknown->text) + " is neither"));
    }
    if (std::abs(*value - std::round(*value)) > wholeNumberTolerance || std::abs(*value) > limits::index) {
        throw source_.error(span, "out-of-range",
                            written + " is " + briefNumber(*value, 12) + ", but an index is a whole number up to " +
                                briefNumber(limits::index) + " in size");
    }
    return static_cast<int>(std::lround(*value));
}

/// Empty if the value depends on anything but constants, or is not finite.
std::optional<double> ArrayExpander::valueOf(const Expression& expanded, const NamedValues& arguments) {
    std::vector<double> stack;
    for (const Term& term : expanded) {
        std::optional<double> value = term.number;
        if (term.kind == TermKind::Name) {
            value = arguments.contains(term.text) ? arguments.at(term.text) : valueOfConstant(term);
        } else if (term.kind != TermKind::Number) {
            value = valueOfCall(term, std::span(stack).last(term.operands));
        }
        if (!value) {
            return std::nullopt;
        }
        stack.resize(stack.size() - term.operands);
        stack.push_back(*value);
    }
    return stack.back();
}

std::optional<double> ArrayExpander::valueOfCall(const Term& term, std::span<const double> operands) {
    if (term.kind == TermKind::Call && functions_.contains(term.text)) {
        const FunctionStatement& function = *functions_.at(term.text);
        if (function.arguments.size() != operands.size()) {
            return std::nullopt;
        }
        NamedValues arguments;
        for (int i = 0; i < sizeOf(operands); ++i) {
            arguments[function.arguments[i].name] = operands[i];
        }
        const EvaluationDepth depth(depth_, source_, term);
        return function.table ? (*function.table)(operands.front()) : valueOf(expand(function.body, {}), arguments);
    }
    std::vector<Formula> formulas(operands.size());
    std::ranges::transform(operands, formulas.begin(),
                           [this](double value) { return Formula{&scratch_}.number(value); });
    const Builtin* builtin = term.kind == TermKind::Call ? findBuiltin(term.text) : nullptr;
    if (term.kind == TermKind::Call && (builtin == nullptr || builtin->argumentCountError(term.operands))) {
        return std::nullopt;
    }
    const Node& node =
        scratch_[(builtin != nullptr ? builtin->build(formulas) : applyOperator(term.text, formulas)).id];
    return node.operation == Operation::Constant ? std::optional(node.value) : std::nullopt;
}

std::optional<double> ArrayExpander::valueOfConstant(const Term& term) {
    if (known_.contains(term.text)) {
        return known_.at(term.text);
    }
    const EvaluationDepth depth(depth_, source_, term);
    while (const auto unread = unreadConstants_.extract(arrayOf(term.text))) {
        std::vector<Statement> elements;
        Counters counters;
        repeat(*unread.mapped(), 0, counters, elements);
        for (const Statement& element : elements) {
            constants_.emplace(element.subject().name, element.rightSide());
        }
    }
    if (!constants_.contains(term.text)) {
        return term.text == "pi" && !declared_.contains("pi") ? std::optional(std::numbers::pi) : std::nullopt;
    }
    const std::optional<double> value =
        given_.contains(term.text) ? given_.at(term.text) : valueOf(constants_.at(term.text), {});
    if (value) {
        known_[term.text] = *value;
    }
    return value;
}

} // namespace retort
