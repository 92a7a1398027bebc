#include "exchange/xppaut/events.h"

#include "support/text.h"

namespace retort::xpp {
namespace {

/// "global 0 t {...}" is XPPAUT's way to compute initial values.
bool actsAtStart(const Global& global) {
    return global.direction == 0 && global.condition.kind == ExpressionKind::Name && global.condition.name.key() == "t";
}

/// Whether `expression` itself has a comparison or a function that changes in steps.
bool hasSteps(const Expression& expression) {
    const std::string key = expression.name.key();
    const auto compares = [](std::string_view symbol) { return symbol.find_first_of("<>=") != std::string_view::npos; };
    return (expression.kind == ExpressionKind::Call && (key == "heav" || key == "sign" || key == "flr")) ||
           std::ranges::any_of(expression.operators, compares) || std::ranges::any_of(expression.operands, hasSteps);
}

/// The two sides to compare: "v >= 1" reads better than "v - 1 >= 0".
std::pair<Expression, Expression> sidesOf(Expression condition) {
    Expression right{.name = condition.name};
    if (condition.kind == ExpressionKind::Chain && condition.operators.back() == "-") {
        right = std::move(condition.operands.back());
        condition.operands.pop_back();
        condition.operators.pop_back();
    }
    return {std::move(condition), std::move(right)};
}

} // namespace

Replacements EventWriter::initialValues(const OdeFile& file) {
    Replacements values;
    for (const Definition& definition : file.definitions) {
        if (definition.kind == DefinitionKind::Rate) {
            values.try_emplace(definition.subject.key(), writtenNumber(0));
        } else if (definition.kind == DefinitionKind::Initial) {
            values[stateNamed(definition.subject).subject.key()] = writtenNumber(definition.value.number);
        } else if (formulas_.isSwitched(definition)) {
            values[definition.subject.key()] = writtenNumber(definition.value.number);
        }
    }
    // XPPAUT evaluates the formulas of arrays after all plain values, and at t = 0 whatever the starting time.
    values["t"] = writtenNumber(0);
    for (const Definition& definition : file.definitions) {
        if (definition.kind == DefinitionKind::InitialFormula) {
            values[stateNamed(definition.subject).subject.key()] = formulas_.withValues(definition.value, values);
        }
    }
    for (const Global& global : file.globals) {
        if (!actsAtStart(global)) {
            continue;
        }
        if (file.startTime != 0) {
            throw unsupported(global.position, "'global 0 t' in a run that does not start at t = 0");
        }
        notes_.addLine("initial-global", "'global 0 t' is applied once, to the initial values", global.position);
        assign(global, values);
    }
    return values;
}

std::vector<std::string> EventWriter::eventsFor(const Global& global) {
    if (actsAtStart(global)) {
        return {};
    }
    Replacements values;
    std::vector<std::string> assignments;
    for (const Definition* target : assign(global, values)) {
        assignments.push_back(symbols_.modelName(*target) + " = " + values.at(target->subject.key()).text);
    }
    const auto [leftSide, rightSide] = sidesOf(global.condition);
    const Written left = formulas_.withValues(leftSide, {});
    const Written right = formulas_.withValues(rightSide, {});
    if (assignments.empty()) {
        return {};
    }
    if (global.direction == 0) {
        checkCrossingBothWays(global, values);
    } else if (hasSteps(global.condition)) {
        notes_.addLine("discontinuous-condition",
                       "a global whose condition jumps to exactly zero fires, which it may not in XPPAUT",
                       global.position);
    }
    std::vector<std::string> events;
    for (const int direction : {1, -1}) {
        if (global.direction != -direction) {
            events.push_back("when " + writtenInfix(left, direction > 0 ? ">=" : "<=", right).text + ": " +
                             joined(assignments, ", "));
        }
    }
    return events;
}

const Definition& EventWriter::stateNamed(const Name& name) const {
    const Definition& declaration = symbols_.require(name, "state");
    if (declaration.kind != DefinitionKind::Rate) {
        throw errorAt(name.position, "not-a-state",
                      inQuotes(name.spelling) + " has no differential equation, so it is not a state");
    }
    return declaration;
}

/// Retort assigns all at once. In XPPAUT a formula sees the states set before it, but still the old parameters and
/// fixed quantities. So the earlier formulas are substituted into the later ones. Returns the targets.
std::vector<const Definition*> EventWriter::assign(const Global& global, Replacements& values) {
    std::vector<const Definition*> targets;
    Replacements parameters;
    for (const auto& [name, formula] : global.assignments) {
        const std::string key = name.key();
        const Definition* declared = symbols_.find(key);
        if (declared == nullptr && key == "arret") {
            throw unsupported(name.position, "a global that stops the run ('arret')");
        }
        if (declared == nullptr && (key == "out_put" || key == "no_interp")) {
            notes_.add("ignored-flags", "output and interpolation flags of globals are ignored", key);
            continue;
        }
        const bool isParameter = declared != nullptr && formulas_.isSwitched(*declared);
        const Definition* target = isParameter ? declared : &stateNamed(name);
        (isParameter ? parameters : values)[key] = formulas_.withValues(formula, values);
        if (std::ranges::count(targets, target) == 0) {
            targets.push_back(target);
        }
    }
    for (auto& [key, value] : parameters) {
        values[key] = std::move(value);
    }
    return targets;
}

/// Sign 0 becomes one event for each direction. If one of them changed the condition, it could trigger the other.
void EventWriter::checkCrossingBothWays(const Global& global, const Replacements& values) {
    for (const std::string& key : formulas_.usedBy(
             global.condition, {DefinitionKind::Function, DefinitionKind::Fixed, DefinitionKind::Derived})) {
        if (values.contains(key)) {
            throw errorAt(global.position, "unsupported",
                          "a global of sign 0 that changes its own condition cannot be "
                          "converted; give it the sign 1 or -1");
        }
    }
    notes_.addLine("crossing-both-ways",
                   "a global of sign 0 fires whenever its condition crosses zero after the start; in XPPAUT it fires "
                   "only at steps where the condition is exactly zero",
                   global.position);
}

} // namespace retort::xpp
