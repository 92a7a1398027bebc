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

void appendNames(const Declarations& declarations, std::vector<std::string>& names) {
    for (const auto& [name, statement] : declarations) {
        names.push_back(name);
    }
}

bool isDefinition(const Statement& statement) {
    return statement.kind == StatementKind::Constant || statement.kind == StatementKind::Let ||
           statement.kind == StatementKind::Function;
}

bool hasRoom(const std::vector<Diagnostic>& errors) {
    return sizeOf(errors) < limits::reportedErrors;
}

/// A loop would report one fault once for each round.
bool isNews(const std::vector<Diagnostic>& errors, const SourceText& source, Span span) {
    return hasRoom(errors) &&
           (errors.empty() || std::ranges::count(errors, source.place(span), &Diagnostic::place) == 0);
}

/// What is wrong with a name that is not declared, if that has to do with arrays.
std::string faultOfElement(const Declarations& values, const std::string& name) {
    const std::string array = arrayOf(name);
    if (values.contains(array) && values.at(array)->kind == StatementKind::Field) {
        return inQuotes(array) + " is a field; its value at a position is written with round brackets";
    }
    if (values.contains(array)) {
        return inQuotes(array) + " is no array, and takes no index";
    }
    std::vector<const Statement*> elements;
    for (auto entry = values.lower_bound(array + "["); entry != values.end() && arrayOf(entry->first) == array;
         ++entry) {
        elements.push_back(entry->second);
    }
    if (elements.empty()) {
        return {};
    }
    // The statements lie in one list, in the order of their declaration.
    std::ranges::sort(elements);
    const std::string extent = "from " + elements.front()->subject.name + " to " + elements.back()->subject.name;
    return name == array ? inQuotes(name) + " is an array, " + extent + ", and needs an index"
                         : "there is no " + inQuotes(name) + "; the array is declared " + extent;
}

/// A definition on the path of a depth-first search, and how far its terms have been looked at.
struct Visit {
    const Statement* statement = nullptr;
    int nextTerm = 0;
};

std::string describeCircle(const std::vector<Visit>& path, const Statement& repeated) {
    std::vector<std::string> names;
    for (auto visit = std::ranges::find(path, &repeated, &Visit::statement); visit != path.end(); ++visit) {
        names.push_back(inQuotes(visit->statement->subject.name));
    }
    return listed(names) + (names.size() == 1 ? " is defined through itself" : " are defined through each other") +
           (repeated.kind == StatementKind::Function ? "; a function cannot be recursive" : "");
}

} // namespace

std::string nounFor(StatementKind kind) {
    switch (kind) {
    case StatementKind::Constant: return "constant";
    case StatementKind::Parameter: return "parameter";
    case StatementKind::State: return "state";
    case StatementKind::Let: return "let";
    case StatementKind::Function: return "function";
    case StatementKind::Equation: return "equation";
    case StatementKind::Event: return "event";
    case StatementKind::Grid: return "grid";
    case StatementKind::Field: return "field";
    case StatementKind::Condition: return "boundary condition";
    case StatementKind::Steady: return "list of steady states";
    case StatementKind::Projection: return "projection";
    case StatementKind::Var: return "var";
    case StatementKind::Balance: return "balance";
    case StatementKind::Unit: return "unit";
    case StatementKind::Components: return "list of components";
    }
    return {};
}

Scope::Scope(const SourceText& source, const std::vector<Statement>& statements)
    : source_(source), statements_(statements) {
    std::vector<Diagnostic> errors;
    for (const Statement& statement : statements) {
        declare(statement, errors);
    }
    // Without its grid, each derivative of a field would be an unknown name.
    for (const Statement& statement : statements) {
        const Identifier& grid = statement.qualifier;
        if (statement.kind != StatementKind::Grid && statement.kind != StatementKind::Unit && !grid.name.empty() &&
            std::ranges::count(grids_, findValue(grid.name)) == 0) {
            throw source_.error(grid.span, inQuotes(grid.name) + " is no grid; declare it as grid " + grid.name +
                                               " = collocation(20) in [0, 1]");
        }
    }
    for (const Statement& statement : statements) {
        checkTargets(statement, errors);
        for (const Expression* expression : {&statement.value, &statement.low, &statement.high}) {
            checkNames(*expression, statement.arguments, errors);
        }
        for (const Expression& item : statement.items) {
            checkNames(item, {}, errors);
        }
        for (const Assignment& assignment : statement.assignments) {
            checkNames(assignment.value, {}, errors);
        }
    }
    if (!errors.empty()) {
        throw InputError(std::move(errors));
    }
}

const Statement* Scope::findValue(const std::string& name) const {
    return lookUp(values_, name);
}

const Statement* Scope::findFunction(const std::string& name) const {
    return lookUp(functions_, name);
}

const Builtin* Scope::findBuiltin(const std::string& name) {
    const int index = indexOfName(builtins(), name);
    return index < 0 ? nullptr : &builtins()[index];
}

Meaning Scope::meaningOf(const std::string& name) const {
    if (const Statement* declaration = findValue(name)) {
        return {declaration};
    }
    for (const Statement* grid : grids_) {
        std::string suffix = "_";
        for (const int order : {1, 2}) {
            suffix += grid->subject.name;
            const Statement* stem =
                name.ends_with(suffix) ? findValue(name.substr(0, name.size() - suffix.size())) : nullptr;
            if (stem != nullptr && (stem->kind == StatementKind::Field || stem->kind == StatementKind::Let)) {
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
    if (value != nullptr && value->kind == StatementKind::Field) {
        return Callee::Position;
    }
    if (call.text == "diff" || call.text == "integral" ||
        ((call.text == "min" || call.text == "max") && call.operands == 1)) {
        return Callee::OverGrid;
    }
    if (isBuiltin) {
        return Callee::Builtin;
    }
    return value != nullptr && value->kind == StatementKind::Let ? Callee::Position : Callee::Unknown;
}

void Scope::check(const Expression& expression) const {
    std::vector<Diagnostic> errors;
    checkNames(expression, {}, errors);
    if (!errors.empty()) {
        throw InputError(std::move(errors));
    }
}

void Scope::declare(const Statement& statement, std::vector<Diagnostic>& errors) {
    if (!statement.isDeclaration() && statement.kind != StatementKind::Function) {
        return;
    }
    if (statement.kind == StatementKind::Grid) {
        grids_.push_back(&statement);
    }
    Declarations& declarations = statement.kind == StatementKind::Function ? functions_ : values_;
    const auto [entry, isNew] = declarations.try_emplace(statement.subject.name, &statement);
    if (!isNew && isNews(errors, source_, statement.subject.span)) {
        errors.push_back({source_.place(statement.subject.span),
                          inQuotes(statement.subject.name) + " is already declared on line " +
                              std::to_string(source_.place(entry->second->subject.span).line)});
    }
}

void Scope::checkTargets(const Statement& statement, std::vector<Diagnostic>& errors) const {
    const auto requireState = [&](const Identifier& target, const std::string& rule) {
        const Statement* declaration = findValue(target.name);
        if ((declaration != nullptr &&
             (declaration->kind == StatementKind::State || declaration->kind == StatementKind::Field)) ||
            !isNews(errors, source_, target.span)) {
            return;
        }
        if (const std::string fault = declaration == nullptr ? faultOfElement(values_, target.name) : "";
            !fault.empty()) {
            errors.push_back({source_.place(target.span), fault});
            return;
        }
        std::string cause = " is a " + (declaration == nullptr ? "" : nounFor(declaration->kind)) + ", and " + rule;
        if (declaration == nullptr) {
            std::vector<std::string> names;
            appendNames(values_, names);
            const std::string nearest = suggestion(target.name, names);
            cause = " is not a state" + (nearest.empty() ? "; declare it as state " + target.name + " = 0" : nearest);
        }
        errors.push_back({source_.place(target.span), inQuotes(target.name) + cause});
    };
    if (statement.kind == StatementKind::Equation) {
        requireState(statement.subject, "only a state has a rate of change");
    }
    for (const Assignment& assignment : statement.assignments) {
        if (statement.kind == StatementKind::Event) {
            requireState(assignment.target, "an event can only set states");
        }
    }
}

void Scope::checkNames(const Expression& expression, const std::vector<Identifier>& arguments,
                       std::vector<Diagnostic>& errors) const {
    for (const Term& term : expression) {
        if ((term.kind == TermKind::Name || term.kind == TermKind::Call) && isNews(errors, source_, term.token)) {
            const std::string fault = term.kind == TermKind::Name ? faultOfName(term, arguments) : faultOfCall(term);
            if (!fault.empty()) {
                errors.push_back({source_.place(term.token), fault});
            }
        }
    }
}

std::string Scope::faultOfName(const Term& term, const std::vector<Identifier>& arguments) const {
    const std::string& name = term.text;
    if (name == "t" || name == "pi" || name == "inf" || meaningOf(name).declaration != nullptr ||
        indexOfName(arguments, name) >= 0) {
        return {};
    }
    if (functions_.contains(name) || findBuiltin(name) != nullptr) {
        return inQuotes(name) + " is a function and needs its arguments in brackets";
    }
    if (std::string fault = faultOfElement(values_, name); !fault.empty()) {
        return fault;
    }
    if (const Statement* owner = name.ends_with("_t") ? findValue(name.substr(0, name.size() - 2)) : nullptr) {
        return "a rate of change stands only at the start of its own equation, as " + owner->subject.name + "' = ...";
    }
    const std::string stem =
        name.starts_with('d') && values_.contains(name.substr(1)) ? name.substr(1) : name.substr(0, name.rfind('_'));
    if (const Statement* field = findValue(stem); field != nullptr && field->kind == StatementKind::Field) {
        const std::string slope = stem + "_" + field->qualifier.name;
        return "unknown name " + inQuotes(name) + "; the derivatives of " + inQuotes(stem) + " are " + slope + " and " +
               slope + field->qualifier.name;
    }
    std::vector<std::string> names = namesOf(arguments);
    appendNames(values_, names);
    names.insert(names.end(), {"t", "pi"});
    return "unknown name " + inQuotes(name) + suggestion(name, names);
}

std::string Scope::faultOfCall(const Term& term) const {
    if (calleeOf(term) == Callee::Position) {
        return term.operands == 1 ? "" : inQuotes(term.text) + " takes one position";
    }
    if (calleeOf(term) == Callee::OverGrid) {
        return term.operands == 1 || term.operands == 2
                   ? ""
                   : inQuotes(term.text) + " takes an expression, and may name the grid after it";
    }
    Builtin callee{.name = term.text};
    if (const Statement* function = findFunction(term.text)) {
        callee.arguments = namesOf(function->arguments);
    } else if (const Builtin* builtin = findBuiltin(term.text)) {
        callee = *builtin;
    } else if (const Statement* value = findValue(term.text)) {
        return inQuotes(term.text) + " is a " + nounFor(value->kind) + ", not a function; a product needs '*'";
    } else if (!faultOfElement(values_, term.text).empty()) {
        return inQuotes(term.text) + " is an array, and its index goes in square brackets";
    } else {
        std::vector<std::string> names = namesOf(builtins());
        appendNames(functions_, names);
        return "unknown function " + inQuotes(term.text) +
               (term.text == "sum" ? "; write a sum as sum(i in 1..N: u[i])" : suggestion(term.text, names));
    }
    return callee.faultOfCount(term.operands);
}

const Statement* Scope::usedBy(const Term& term, const Statement& user) const {
    if (term.kind == TermKind::Call) {
        return calleeOf(term) == Callee::Position ? meaningOf(term.text).declaration : findFunction(term.text);
    }
    return term.kind == TermKind::Name && indexOfName(user.arguments, term.text) < 0 ? meaningOf(term.text).declaration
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
            if (path.back().nextTerm == sizeOf(user.value)) {
                finished.insert(&user);
                order.push_back(&user);
                path.pop_back();
                continue;
            }
            const Statement* used = usedBy(user.value[path.back().nextTerm++], user);
            if (used == nullptr || !isDefinition(*used) || finished.contains(used)) {
                continue;
            }
            if (!started.insert(used).second) {
                throw source_.error(used->subject.span, describeCircle(path, *used));
            }
            path.push_back({used});
        }
    }
    return order;
}

} // namespace retort
