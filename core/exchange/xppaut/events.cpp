#include "exchange/xppaut/events.h"

#include "exchange/xppaut/functions.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

/// "global 0 t {...}" is XPPAUT's way to compute initial values.
bool actsAtStart(const Statement& statement) {
    return statement.kind == StatementKind::Global && statement.direction == 0 &&
           statement.value.kind == ExpressionKind::Name && statement.value.name.key() == "t";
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
    for (const Statement& statement : file.statements) {
        if (statement.kind == StatementKind::Rate) {
            values.try_emplace(statement.subject.key(), writtenNumber(0));
        } else if (statement.kind == StatementKind::Initial) {
            values[stateNamed(statement.subject).subject.key()] = writtenNumber(statement.value.number);
        } else if (formulas_.isSwitched(statement)) {
            values[statement.subject.key()] = writtenNumber(statement.value.number);
        }
    }
    // XPPAUT evaluates the formulas of arrays after all plain values, and at t = 0 whatever the starting time.
    values["t"] = writtenNumber(0);
    for (const Statement& statement : file.statements) {
        if (statement.kind == StatementKind::InitialFormula) {
            values[stateNamed(statement.subject).subject.key()] = formulas_.withValues(statement.value, values);
        }
    }
    for (const Statement& statement : file.statements) {
        if (!actsAtStart(statement)) {
            continue;
        }
        if (file.startTime != 0) {
            throw unsupported(statement.subject.position, "'global 0 t' in a run that does not start at t = 0");
        }
        notes_.addLine("'global 0 t' is applied once, to the initial values", statement.subject.position);
        assign(statement, values);
    }
    return values;
}

std::vector<std::string> EventWriter::eventsFor(const Statement& global) {
    if (actsAtStart(global)) {
        return {};
    }
    Replacements values;
    std::vector<std::string> assignments;
    for (const Statement* target : assign(global, values)) {
        assignments.push_back(symbols_.modelName(*target) + " = " + values.at(target->subject.key()).text);
    }
    const auto [leftSide, rightSide] = sidesOf(global.value);
    const Written left = formulas_.withValues(leftSide, {});
    const Written right = formulas_.withValues(rightSide, {});
    if (assignments.empty()) {
        return {};
    }
    if (global.direction == 0) {
        checkCrossingBothWays(global, values);
    } else if (hasSteps(global.value)) {
        notes_.addLine("a global whose condition jumps to exactly zero fires, which it may not in XPPAUT",
                       global.subject.position);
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

const Statement& EventWriter::stateNamed(const Name& name) const {
    const Statement& declaration = symbols_.require(name, "state");
    if (declaration.kind != StatementKind::Rate) {
        throw errorAt(name.position, inQuotes(name.spelling) + " has no differential equation, so it is not a state");
    }
    return declaration;
}

/// Retort assigns all at once. In XPPAUT a formula sees the states set before it, but still the old parameters and
/// fixed quantities; so the earlier formulas are put into the later ones. Returns what is set.
std::vector<const Statement*> EventWriter::assign(const Statement& global, Replacements& values) {
    std::vector<const Statement*> targets;
    Replacements parameters;
    for (const auto& [name, formula] : global.assignments) {
        const std::string key = name.key();
        const Statement* declared = symbols_.find(key);
        if (declared == nullptr && key == "arret") {
            throw unsupported(name.position, "a global that stops the run ('arret')");
        }
        if (declared == nullptr && (key == "out_put" || key == "no_interp")) {
            notes_.add("output and interpolation flags of globals are passed over", key);
            continue;
        }
        const bool isParameter = declared != nullptr && formulas_.isSwitched(*declared);
        const Statement* target = isParameter ? declared : &stateNamed(name);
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

/// Sign 0 becomes one event a direction. If one of them moved the condition, it could set off the other.
void EventWriter::checkCrossingBothWays(const Statement& global, const Replacements& values) {
    formulas_.define(global);
    for (const std::string& key :
         formulas_.usedBy(global, {StatementKind::Function, StatementKind::Fixed, StatementKind::Derived})) {
        if (values.contains(key)) {
            throw errorAt(global.subject.position, "a global of sign 0 that changes its own condition cannot be "
                                                   "converted; give it the sign 1 or -1");
        }
    }
    notes_.addLine("a global of sign 0 fires whenever its condition crosses zero after the start; in XPPAUT it fires "
                   "only at steps where the condition is exactly zero",
                   global.subject.position);
}

} // namespace retort::xpp
