#include "model/language/arrays.h"

#include "model/language/scope.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

/// Counts how deep constants and functions are being looked into.
class Depth {
public:
    Depth(int& depth, const SourceText& source, const Term& term) : depth_(depth) {
        if (depth_ == limits::callDepth) {
            throw source.error(term.token,
                               inQuotes(term.text) +
                                   " is needed for an index, but is defined through itself, or through more than " +
                                   counted(limits::callDepth, "other"));
        }
        ++depth_;
    }
    Depth(const Depth&) = delete;
    Depth& operator=(const Depth&) = delete;
    ~Depth() { --depth_; }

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
        const Identifier& subject = statement.subject;
        if (statement.kind == StatementKind::Function) {
            functions_.emplace(subject.name, &statement);
        } else if (statement.isDeclaration()) {
            declared_.insert(subject.name);
            if (isArray.try_emplace(subject.name, !subject.indices.empty()).first->second == subject.indices.empty()) {
                throw source.error(subject.span,
                                   inQuotes(subject.name) + " is declared both with an index and without");
            }
        }
        if (statement.kind == StatementKind::Constant) {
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

Expression ArrayExpander::expression(const Expression& written) {
    return expand(written, {});
}

void ArrayExpander::count(Span span, int terms) {
    terms_ += terms;
    if (terms_ > limits::expandedTerms) {
        throw source_.error(span, "with its loops and sums written out, the model exceeds the limit of " +
                                      counted(limits::expandedTerms, "term"));
    }
}

void ArrayExpander::requireFreeName(const std::string& name, Span span, const Counters& counters) const {
    if (declared_.contains(name) || counters.contains(name)) {
        throw source_.error(span, inQuotes(name) + " is in use already; choose another name to count with");
    }
}

void ArrayExpander::repeat(const Statement& statement, int loop, Counters& counters, std::vector<Statement>& out) {
    if (loop == sizeOf(statement.loops)) {
        addElements(statement, counters, out);
        return;
    }
    const auto& [counter, range, header] = statement.loops[loop];
    requireFreeName(counter.name, counter.span, counters);
    const int first = wholeNumberOf(expand(range.first, counters), range.first.back().whole);
    const int last = wholeNumberOf(expand(range.last, counters), range.last.back().whole);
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
        firsts.push_back(wholeNumberOf(expand(first, counters), first.back().whole));
        lasts.push_back(last.empty() ? firsts.back() : wholeNumberOf(expand(last, counters), last.back().whole));
        if (lasts.back() < firsts.back()) {
            throw source_.error(identifier.span, "an array's indices must rise, but these go from " +
                                                     std::to_string(firsts.back()) + " to " +
                                                     std::to_string(lasts.back()));
        }
        size *= 1.0 + lasts.back() - firsts.back();
    }
    if (size > limits::statements) {
        throw source_.error(identifier.span, "an array has a limit of " + counted(limits::statements, "element"));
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
    if (statement.kind == StatementKind::Field) {
        Statement field = instance(statement, counters, statement.subject.name, statement.value);
        std::ranges::transform(statement.items, std::back_inserter(field.items),
                               [&](const Expression& item) { return expand(item, counters); });
        out.push_back(std::move(field));
        return;
    }
    std::vector<std::string> names = namesFor(statement.subject, counters);
    if (!statement.items.empty() && statement.items.size() != names.size()) {
        throw source_.error(statement.list, "the list has " + counted(sizeOf(statement.items), "value") + ", but " +
                                                inQuotes(source_.text(statement.subject.span)) + " has " +
                                                counted(sizeOf(names), "element"));
    }
    statementCount_ += statement.isRepeated() ? sizeOf(names) : 0;
    if (statementCount_ > limits::statements) {
        throw source_.error(statement.body, "with its loops and arrays written out, the model exceeds the limit of " +
                                                counted(limits::statements, "statement"));
    }
    for (int i = 0; i < sizeOf(names); ++i) {
        out.push_back(instance(statement, counters, std::move(names[i]),
                               statement.items.empty() ? statement.value : statement.items[i]));
    }
}

Statement ArrayExpander::instance(const Statement& statement, const Counters& counters, std::string name,
                                  const Expression& value) {
    Statement flat{.kind = statement.kind,
                   .subject = {std::move(name), statement.subject.span},
                   .qualifier = statement.qualifier,
                   .value = expand(value, counters),
                   .unit = statement.unit,
                   .low = expand(statement.low, counters),
                   .high = expand(statement.high, counters),
                   .description = statement.description,
                   .arguments = statement.arguments,
                   .rows = statement.rows,
                   .table = statement.table,
                   .whole = statement.whole,
                   .body = statement.body,
                   .list = statement.list,
                   .written = value.empty() ? statement.list : value.back().whole,
                   .counters = counters,
                   .isInstance = statement.isRepeated()};
    for (const auto& [target, assigned] : statement.assignments) {
        for (std::string& element : namesFor(target, counters)) {
            flat.assignments.push_back({{std::move(element), target.span}, expand(assigned, counters)});
        }
    }
    return flat;
}

Expression ArrayExpander::expand(const Expression& written, const Counters& counters) {
    Expression out;
    if (!written.empty()) {
        append({written, startsOf(written)}, sizeOf(written) - 1, counters, out);
    }
    return out;
}

/// Only elements, sums and choices recurse, and the parser limits how deep those nest.
void ArrayExpander::append(const Layout& layout, int last, const Counters& counters, Expression& out) {
    const auto isChoice = [&counters](const Term& term) {
        return !counters.empty() && term.kind == TermKind::Call && term.text == "if" && term.operands == 3;
    };
    std::vector<int> outermost;
    for (int i = last; i >= layout.starts[last]; --i) {
        const Term& term = layout.terms[outermost.emplace_back(i)];
        i = term.kind == TermKind::Element || term.kind == TermKind::Reduction || isChoice(term) ? layout.starts[i] : i;
    }
    count(layout.terms[last].whole, sizeOf(outermost));
    std::for_each(outermost.rbegin(), outermost.rend(), [&](int i) {
        const Term& term = layout.terms[i];
        if (term.kind == TermKind::Element) {
            appendElement(layout, i, counters, out);
        } else if (term.kind == TermKind::Reduction) {
            appendReduction(layout, i, counters, out);
        } else if (isChoice(term)) {
            appendChoice(layout, i, counters, out);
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
    std::vector<int> indices;
    for (const int end : layout.operandsOf(last)) {
        Expression index;
        append(layout, end, counters, index);
        indices.push_back(wholeNumberOf(index, layout.terms[end].whole));
    }
    out.push_back(
        {.kind = TermKind::Name, .text = elementName(term.text, indices), .token = term.whole, .whole = term.whole});
}

void ArrayExpander::appendReduction(const Layout& layout, int last, Counters counters, Expression& out) {
    const Term& term = layout.terms[last];
    const std::vector<int> ends = layout.operandsOf(last);
    const Term& counter = layout.terms[ends[0]];
    requireFreeName(counter.text, counter.token, counters);
    std::array<int, 2> range{};
    for (const int side : {0, 1}) {
        Expression end;
        append(layout, ends[1 + side], counters, end);
        range.at(side) = wholeNumberOf(end, layout.terms[ends[1 + side]].whole);
    }
    const bool isSum = term.text == "sum";
    if (range[1] < range[0]) {
        if (!isSum) {
            throw source_.error(term.whole, inQuotes(term.text) + " over an empty range has no value");
        }
        out.push_back({.token = term.token, .whole = term.whole});
        return;
    }
    const Term join{isSum ? TermKind::Operator : TermKind::Call, isSum ? "+" : term.text, 0, 2, term.token, term.whole};
    // In halves: along a chain, the derivative by each of n states would take n steps.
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

/// Where the counters decide, the other side is left out: it may name an element that does not exist.
void ArrayExpander::appendChoice(const Layout& layout, int last, const Counters& counters, Expression& out) {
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

int ArrayExpander::wholeNumberOf(const Expression& expanded, Span span) {
    const std::optional<double> value = valueOf(expanded, {});
    const std::string written = inQuotes(source_.text(span));
    if (!value) {
        const auto unknown = std::ranges::find_if(expanded, [this](const Term& term) {
            return term.kind == TermKind::Name && !declared_.contains(arrayOf(term.text)) && term.text != "t";
        });
        throw source_.error(span,
                            written + " must be a whole number from constants and counters alone" +
                                (unknown == expanded.end() ? "" : ", and " + inQuotes(unknown->text) + " is neither"));
    }
    if (std::abs(*value - std::round(*value)) > 1e-9 || std::abs(*value) > limits::index) {
        throw source_.error(span, written + " is " + briefNumber(*value, 12) +
                                      ", but an index is a whole number up to " + briefNumber(limits::index) +
                                      " in size");
    }
    return static_cast<int>(std::lround(*value));
}

/// Nothing if it needs more than constants, or is not finite.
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
        const Statement& function = *functions_.at(term.text);
        if (function.arguments.size() != operands.size()) {
            return std::nullopt;
        }
        NamedValues arguments;
        for (int i = 0; i < sizeOf(operands); ++i) {
            arguments[function.arguments[i].name] = operands[i];
        }
        const Depth depth(depth_, source_, term);
        return function.table ? (*function.table)(operands.front()) : valueOf(expand(function.value, {}), arguments);
    }
    std::vector<Formula> formulas(operands.size());
    std::ranges::transform(operands, formulas.begin(),
                           [this](double value) { return Formula{&scratch_}.number(value); });
    const Builtin* builtin = term.kind == TermKind::Call ? Scope::findBuiltin(term.text) : nullptr;
    if (term.kind == TermKind::Call && (builtin == nullptr || !builtin->faultOfCount(term.operands).empty())) {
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
    const Depth depth(depth_, source_, term);
    while (const auto unread = unreadConstants_.extract(arrayOf(term.text))) {
        std::vector<Statement> elements;
        Counters counters;
        repeat(*unread.mapped(), 0, counters, elements);
        for (Statement& element : elements) {
            constants_.emplace(element.subject.name, std::move(element.value));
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

std::vector<int> startsOf(const Expression& expression) {
    std::vector<int> starts(expression.size());
    for (int i = 0; i < sizeOf(expression); ++i) {
        starts[i] = i;
        for (int operand = 0; operand < expression[i].operands; ++operand) {
            starts[i] = starts[starts[i] - 1];
        }
    }
    return starts;
}

bool hasArrays(const Equations& equations) {
    const auto isElement = [](const Variable& variable) { return variable.name.ends_with(']'); };
    return std::ranges::any_of(equations.states, isElement) || std::ranges::any_of(equations.parameters, isElement) ||
           std::ranges::any_of(equations.lets, isElement);
}

std::string arrayOf(const std::string& name) {
    return name.substr(0, name.find('['));
}

} // namespace retort
