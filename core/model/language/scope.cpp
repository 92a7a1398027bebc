#include "model/language/scope.h"

#include "model/language/arrays.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

using Declarations = std::map<std::string, const Statement*>;

const Statement* lookUp(const Declarations& declarations, const std::string& name) {
    const auto found = declarations.find(name);
    return found == declarations.end() ? nullptr : found->second;
}

std::vector<std::string> withNamesOf(const Declarations& declarations, std::vector<std::string> names = {}) {
    std::ranges::transform(declarations, std::back_inserter(names), [](const auto& entry) { return entry.first; });
    return names;
}

bool isDefinition(const Statement& statement) {
    return statement.is<ConstantStatement, LetStatement, FunctionStatement>();
}

/// The error for an undeclared name whose stem is declared, with or without an index. Empty for any other name.
std::optional<Message> errorInElement(const Declarations& values, const std::string& name) {
    const std::string array = arrayOf(name);
    if (values.contains(array)) {
        return Message{"not-an-array",
                       inQuotes(array) + (values.at(array)->is<FieldStatement>()
                                              ? " is a field; its value at a position is written with round brackets"
                                              : " is not an array, and takes no index")};
    }
    std::vector<const Statement*> elements;
    for (auto entry = values.lower_bound(array + "["); entry != values.end() && arrayOf(entry->first) == array;
         ++entry) {
        elements.push_back(entry->second);
    }
    if (elements.empty()) {
        return std::nullopt;
    }
    // The statements lie in one vector, so their addresses give the order of their declaration.
    const auto [first, last] = std::ranges::minmax(elements);
    const std::string extent = "from " + first->subject().name + " to " + last->subject().name;
    return name == array
               ? Message{"missing-index", inQuotes(name) + " is an array, " + extent + ", and needs an index"}
               : Message{"unknown-element", "there is no " + inQuotes(name) + "; the array is declared " + extent};
}

/// A definition on the path of a depth-first search, and how far its terms have been looked at.
struct Visit {
    const Statement* statement = nullptr;
    int nextTerm = 0;
};

std::string describeCycle(const std::vector<Visit>& path, const Statement& repeated) {
    std::vector<std::string> names;
    for (auto visit = std::ranges::find(path, &repeated, &Visit::statement); visit != path.end(); ++visit) {
        names.push_back(inQuotes(visit->statement->subject().name));
    }
    return listed(names) + (names.size() == 1 ? " is defined through itself" : " are defined through each other") +
           (repeated.is<FunctionStatement>() ? "; a function cannot be recursive" : "");
}

} // namespace

/// Collects errors up to the limit. It takes one for each place, since a loop would repeat it in every iteration.
class Scope::ErrorList {
public:
    explicit ErrorList(const SourceText& source) : source_(source) {}

    /// `findError` returns an optional Message. It is called only if that could be reported, since suggestions are
    /// slow.
    template <class FindError>
    void check(Span span, const FindError& findError) {
        if (sizeOf(errors_) < limits::reportedErrors &&
            (errors_.empty() || std::ranges::count(errors_, source_.place(span), &Diagnostic::place) == 0)) {
            if (std::optional<Message> error = findError()) {
                errors_.emplace_back(source_.place(span), std::move(*error));
            }
        }
    }

    void throwIfAny() const {
        if (!errors_.empty()) {
            throw InputError(errors_);
        }
    }

private:
    const SourceText& source_;
    std::vector<Diagnostic> errors_;
};

Scope::Scope(const SourceText& source, const std::vector<Statement>& statements)
    : source_(source), statements_(statements) {
    ErrorList errors(source);
    for (const Statement& statement : statements) {
        declare(statement, errors);
    }
    // Grids are checked first: without its grid, each derivative of a field would be an unknown name.
    for (const Statement& statement : statements) {
        const Identifier grid = statement.is<StatementOnGrid>() ? statement.as<StatementOnGrid>()->grid : Identifier();
        if (!grid.name.empty() && std::ranges::count(grids_, findValue(grid.name)) == 0) {
            throw source_.error(grid.span, "unknown-grid",
                                inQuotes(grid.name) + " is not a grid; declare it as grid " + grid.name +
                                    " = collocation(20) in [0, 1]");
        }
    }
    for (const Statement& statement : statements) {
        checkTargets(statement, errors);
        statement.forEachPart([&](const Expression& part) { checkNames(part, statement.arguments(), errors); },
                              [](const auto& /*names*/) {});
    }
    errors.throwIfAny();
}

const Statement* Scope::findValue(const std::string& name) const {
    return lookUp(values_, name);
}

const Statement* Scope::findFunction(const std::string& name) const {
    return lookUp(functions_, name);
}

Meaning Scope::meaningOf(const std::string& name) const {
    if (const Statement* declaration = findValue(name)) {
        return {declaration};
    }
    for (const Statement* grid : grids_) {
        std::string suffix = "_";
        for (const int order : {1, 2}) {
            suffix += grid->subject().name;
            const Statement* stem =
                name.ends_with(suffix) ? findValue(name.substr(0, name.size() - suffix.size())) : nullptr;
            if (stem != nullptr && stem->is<FieldStatement, LetStatement>()) {
                return {stem, grid, order};
            }
        }
    }
    return {};
}

Callee Scope::calleeOf(const Term& call) const {
    if (functions_.contains(call.text)) {
        return Callee::Function;
    }
    const bool isBuiltin = findBuiltin(call.text) != nullptr;
    if (grids_.empty()) {
        return isBuiltin ? Callee::Builtin : Callee::Unknown;
    }
    const Statement* value = meaningOf(call.text).declaration;
    if (value != nullptr && value->is<FieldStatement>()) {
        return Callee::Position;
    }
    if (call.text == "diff" || call.text == "integral" ||
        ((call.text == "min" || call.text == "max") && call.operands == 1)) {
        return Callee::OverGrid;
    }
    if (isBuiltin) {
        return Callee::Builtin;
    }
    return value != nullptr && value->is<LetStatement>() ? Callee::Position : Callee::Unknown;
}

void Scope::check(const Expression& expression) const {
    ErrorList errors(source_);
    checkNames(expression, {}, errors);
    errors.throwIfAny();
}

void Scope::declare(const Statement& statement, ErrorList& errors) {
    if (!statement.is<Declaration, FunctionStatement>()) {
        return;
    }
    if (statement.is<GridStatement>()) {
        grids_.push_back(&statement);
    }
    const Identifier& subject = statement.subject();
    Declarations& declarations = statement.is<FunctionStatement>() ? functions_ : values_;
    if (const Statement* first = declarations.try_emplace(subject.name, &statement).first->second;
        first != &statement) {
        errors.check(subject.span, [&] {
            return Message{"named-twice", inQuotes(subject.name) + " is already declared on line " +
                                              std::to_string(source_.place(first->subject().span).line)};
        });
    }
}

void Scope::checkTargets(const Statement& statement, ErrorList& errors) const {
    if (const auto* equation = statement.as<EquationStatement>()) {
        errors.check(equation->subject.span,
                     [&] { return errorInTarget(equation->subject.name, "only a state has a rate of change"); });
    } else if (const auto* event = statement.as<EventStatement>()) {
        for (const Assignment& assignment : event->assignments) {
            for (const Identifier& target : assignment.targets) {
                errors.check(target.span, [&] { return errorInTarget(target.name, "an event can only set states"); });
            }
        }
    }
}

std::optional<Message> Scope::errorInTarget(const std::string& name, const std::string& rule) const {
    if (const Statement* declaration = findValue(name)) {
        if (declaration->is<StateStatement, FieldStatement>()) {
            return std::nullopt;
        }
        return Message{"not-a-state",
                       inQuotes(name) + " is " + std::string(declaration->traits().noun) + ", and " + rule};
    }
    if (std::optional<Message> error = errorInElement(values_, name)) {
        return error;
    }
    const std::string nearest = suggestion(name, withNamesOf(values_));
    return Message{"unknown-name", inQuotes(name) + " is not a state" +
                                       (nearest.empty() ? "; declare it as state " + name + " = 0" : nearest)};
}

void Scope::checkNames(const Expression& expression, std::span<const Identifier> arguments, ErrorList& errors) const {
    for (const Term& term : expression) {
        if (term.kind == TermKind::Name) {
            errors.check(term.token, [&] { return errorInName(term.text, arguments); });
        } else if (term.kind == TermKind::Call) {
            errors.check(term.token, [&] { return errorInCall(term); });
        }
    }
}

std::optional<Message> Scope::errorInName(const std::string& name, std::span<const Identifier> arguments) const {
    if (name == "t" || name == "pi" || name == "inf" || meaningOf(name).declaration != nullptr ||
        indexOfName(arguments, name) >= 0) {
        return std::nullopt;
    }
    if (functions_.contains(name) || findBuiltin(name) != nullptr) {
        return Message{"argument-count", inQuotes(name) + " is a function and needs its arguments in brackets"};
    }
    if (std::optional<Message> error = errorInElement(values_, name)) {
        return error;
    }
    if (const Statement* owner = name.ends_with("_t") ? findValue(name.substr(0, name.size() - 2)) : nullptr) {
        return Message{"syntax", "a rate of change stands only at the start of its own equation, as " +
                                     owner->subject().name + "' = ..."};
    }
    const std::string unknown = "unknown name " + inQuotes(name);
    const std::string stem =
        name.starts_with('d') && values_.contains(name.substr(1)) ? name.substr(1) : name.substr(0, name.rfind('_'));
    if (const Statement* field = findValue(stem); field != nullptr && field->is<FieldStatement>()) {
        const std::string& grid = field->as<FieldStatement>()->grid.name;
        const std::string first = stem + "_" + grid;
        return Message{"unknown-name",
                       unknown + "; the derivatives of " + inQuotes(stem) + " are " + first + " and " + first + grid};
    }
    std::vector<std::string> names = withNamesOf(values_, namesOf(arguments));
    names.insert(names.end(), {"t", "pi"});
    return Message{"unknown-name", unknown + suggestion(name, names)};
}

std::optional<Message> Scope::errorInCall(const Term& term) const {
    const std::string& name = term.text;
    const Callee callee = calleeOf(term);
    if (callee == Callee::Function) {
        return Builtin{name, namesOf(findFunction(name)->arguments())}.argumentCountError(term.operands);
    }
    if (callee == Callee::Builtin) {
        return findBuiltin(name)->argumentCountError(term.operands);
    }
    if (callee != Callee::Unknown) {
        if (term.operands == 1 || (term.operands == 2 && callee == Callee::OverGrid)) {
            return std::nullopt;
        }
        return Message{"argument-count",
                       inQuotes(name) + (callee == Callee::Position
                                             ? " takes one position"
                                             : " takes an expression, and may name the grid after it")};
    }
    if (const Statement* value = findValue(name)) {
        return Message{"not-a-function", inQuotes(name) + " is " + std::string(value->traits().noun) +
                                             ", not a function; a product needs '*'"};
    }
    if (errorInElement(values_, name)) {
        return Message{"not-a-function", inQuotes(name) + " is an array, and its index goes in square brackets"};
    }
    return Message{"unknown-function",
                   "unknown function " + inQuotes(name) +
                       (name == "sum" ? "; write a sum as sum(i in 1..N: u[i])"
                                      : suggestion(name, withNamesOf(functions_, namesOf(builtins()))))};
}

const Statement* Scope::usedBy(const Term& term, const Statement& user) const {
    if (term.kind == TermKind::Call) {
        return calleeOf(term) == Callee::Position ? meaningOf(term.text).declaration : findFunction(term.text);
    }
    return term.kind == TermKind::Name && indexOfName(user.arguments(), term.text) < 0
               ? meaningOf(term.text).declaration
               : nullptr;
}

std::vector<const Statement*> Scope::definitionsInOrder() const {
    std::vector<const Statement*> order;
    std::set<const Statement*> started;
    std::set<const Statement*> finished;
    for (const Statement& root : statements_) {
        if (!isDefinition(root) || !started.insert(&root).second) {
            continue;
        }
        for (std::vector<Visit> path{{&root}}; !path.empty();) {
            const Statement& user = *path.back().statement;
            if (path.back().nextTerm == sizeOf(user.rightSide())) {
                finished.insert(&user);
                order.push_back(&user);
                path.pop_back();
                continue;
            }
            const Statement* used = usedBy(user.rightSide()[path.back().nextTerm++], user);
            if (used == nullptr || !isDefinition(*used) || finished.contains(used)) {
                continue;
            }
            if (!started.insert(used).second) {
                throw source_.error(used->subject().span, "circular-definition", describeCycle(path, *used));
            }
            path.push_back({used});
        }
    }
    return order;
}

} // namespace retort
