#include "exchange/xppaut/formulas.h"

#include <array>
#include <cmath>
#include <numbers>

namespace retort::xpp {
namespace {

struct Function {
    std::string_view name;
    std::string_view counterpart;
    int arguments = 1;
};

constexpr auto functions = std::to_array<Function>(
    {{"sin", "sin"},        {"cos", "cos"},    {"tan", "tan"},     {"asin", "asin"},      {"acos", "acos"},
     {"atan", "atan"},      {"sinh", "sinh"},  {"cosh", "cosh"},   {"tanh", "tanh"},      {"exp", "exp"},
     {"ln", "ln"},          {"log", "log"},    {"log10", "log10"}, {"sqrt", "sqrt"},      {"abs", "abs"},
     {"sign", "sign"},      {"flr", "floor"},  {"ceil", "ceil"},   {"erf", "erf"},        {"erfc", "erfc"},
     {"heav", "heaviside"}, {"min", "min", 2}, {"max", "max", 2},  {"atan2", "atan2", 2}, {"mod", "mod", 2},
     {"if", "if", 3}});

struct Refusal {
    std::string_view name;
    std::string_view feature;
};

constexpr auto refusals = std::to_array<Refusal>({{"delay", "a delay"},
                                                  {"del_shft", "a delay"},
                                                  {"ran", "noise"},
                                                  {"normal", "noise"},
                                                  {"poisson", "noise"},
                                                  {"besselj", "a Bessel function"},
                                                  {"bessely", "a Bessel function"},
                                                  {"besseli", "a Bessel function"},
                                                  {"lgamma", "the gamma function"},
                                                  {"hom_bcs", "a boundary condition in a formula"}});

void requireArguments(const Expression& call, int count) {
    if (sizeOf(call.operands) != count) {
        throw errorAt(call.name.position, "argument-count",
                      inQuotes(call.name.spelling) + " takes " + counted(count, "argument") + ", not " +
                          std::to_string(call.operands.size()));
    }
}

/// The model language's name for the function that `call` uses; empty if XPPAUT has no such function. Throws if it has
/// no counterpart, or if the number of arguments is wrong.
std::string_view counterpartOf(const Expression& call) {
    const std::string key = call.name.key();
    if (const int index = indexOfName(refusals, key); index >= 0) {
        throw unsupported(call.name.position, std::string(refusals[index].feature) + " (" + inQuotes(key) + ")");
    }
    const int index = indexOfName(functions, key);
    if (index < 0) {
        return {};
    }
    requireArguments(call, functions[index].arguments);
    return functions[index].counterpart;
}

void requireShort(std::size_t bytes, Position position) {
    if (bytes > mostFormulaBytes) {
        throw limitError(position, "written out, this formula", mostFormulaBytes, "character");
    }
}

bool hasSum(const Expression& expression) {
    return (expression.kind == ExpressionKind::Call && expression.name.key() == "sum") ||
           std::ranges::any_of(expression.operands, hasSum);
}

} // namespace

FormulaWriter::FormulaWriter(const OdeFile& file, Symbols& symbols, Notes& notes)
    : symbols_(symbols), notes_(notes), startTime_(file.startTime) {
    if (startTime_ != 0) {
        startTimeName_ = symbols.freshName("t0");
        notes.add("start-time", "XPPAUT starts at t = " + exactNumber(startTime_) +
                                    " and Retort at 0, so XPPAUT's time is t + " + startTimeName_);
    }
    for (const Definition& definition : file.definitions) {
        if (definition.kind == DefinitionKind::Function && hasSum(definition.value)) {
            summingFunctions_.insert(&definition);
        }
    }
    for (const Global& global : file.globals) {
        for (const Assignment& assignment : global.assignments) {
            const Definition* target = symbols.find(assignment.target.key());
            if (target != nullptr && target->kind == DefinitionKind::Parameter) {
                switched_.insert(target);
                notes.add("parameter-as-state", "parameters that a global sets become states with zero rate",
                          symbols.modelName(*target));
            }
        }
    }
}

Written FormulaWriter::define(const Definition& definition, const Replacements& arguments) {
    return definitions_[&definition] = write(definition.value, {arguments, {}, std::nullopt, uses_[&definition]});
}

Written FormulaWriter::withValues(const Expression& expression, const Replacements& current) {
    std::set<std::string> uses;
    return write(expression, {{}, current, std::nullopt, uses});
}

std::set<std::string> FormulaWriter::usedBy(const Definition& definition, const std::set<DefinitionKind>& through) {
    return closureOf(uses_[&definition], through, definition.subject.position);
}

std::set<std::string> FormulaWriter::usedBy(const Expression& expression, const std::set<DefinitionKind>& through) {
    std::set<std::string> direct;
    write(expression, {{}, {}, std::nullopt, direct});
    return closureOf(direct, through, expression.name.position);
}

std::set<std::string> FormulaWriter::closureOf(const std::set<std::string>& direct,
                                               const std::set<DefinitionKind>& through, Position position) {
    std::set<std::string> keys;
    for (std::vector pending{&direct}; !pending.empty();) {
        const std::set<std::string>& uses = *pending.back();
        pending.pop_back();
        countTerms(sizeOf(uses), position);
        for (const std::string& key : uses) {
            const Definition* used = symbols_.find(key);
            if (keys.insert(key).second && used != nullptr && through.contains(used->kind)) {
                pending.push_back(&uses_[used]);
            }
        }
    }
    return keys;
}

std::vector<std::string> FormulaWriter::helpers() const {
    std::vector<std::string> lines;
    if (!startTimeName_.empty()) {
        lines.push_back("const " + startTimeName_ + " = " + exactNumber(startTime_) + "  # XPPAUT's starting time");
    }
    if (!remainderName_.empty()) {
        lines.push_back("fn " + remainderName_ + "(a, b) = mod(a, abs(b)) + " +
                        "if(b < 0 and a < 0, 2*b*ceil(mod(a, b)/b), 0)  # XPPAUT's mod, for a divisor of either sign");
    }
    return lines;
}

Written FormulaWriter::write(const Expression& expression, const Context& context) {
    const Position position = expression.name.position;
    if (++depth_ > mostExpandedDepth) {
        throw limitError(position, "with its functions written out, the nesting of this formula", mostExpandedDepth,
                         "level");
    }
    Written result = writeByKind(expression, context);
    --depth_;
    requireShort(result.text.size(), position);
    // Long text counts towards the limit too, since every level above copies it.
    countTerms(1 + sizeOf(result.text) / 100, position);
    return result;
}

Written FormulaWriter::writeByKind(const Expression& expression, const Context& context) {
    switch (expression.kind) {
    case ExpressionKind::Number: return writtenNumber(expression.number);
    case ExpressionKind::Name: return writeName(expression.name, context);
    case ExpressionKind::Prefix: return writtenPrefix(expression.operators[0], write(expression.operands[0], context));
    case ExpressionKind::Chain: return writeChain(expression, context);
    case ExpressionKind::Call: return writeCall(expression, context);
    case ExpressionKind::SumIndex: break;
    }
    if (!context.sumIndex) {
        throw unsupported(expression.name.position, "the index i' outside sum(...)of(...)");
    }
    return writtenNumber(*context.sumIndex);
}

Written FormulaWriter::writeName(const Name& name, const Context& context) {
    const std::string key = name.key();
    if (context.arguments.contains(key)) {
        return context.arguments.at(key);
    }
    if (key == "pi") {
        return {.text = key, .value = std::numbers::pi};
    }
    if (key == "t") {
        context.uses.insert(key);
        if (context.current.contains(key)) {
            return context.current.at(key);
        }
        return startTimeName_.empty() ? Written{key} : writtenInfix({key}, "+", {startTimeName_});
    }
    const Definition& declaration = symbols_.require(name, "name");
    if (declaration.kind == DefinitionKind::Function) {
        throw errorAt(name.position, "argument-count",
                      inQuotes(name.spelling) + " is a function and needs its arguments in brackets");
    }
    return writeQuantity(declaration, context);
}

Written FormulaWriter::writeQuantity(const Definition& declaration, const Context& context) {
    const std::string key = declaration.subject.key();
    context.uses.insert(key);
    if (context.current.contains(key)) {
        return context.current.at(key);
    }
    Written result{symbols_.modelName(declaration)};
    const bool isParameter = declaration.kind == DefinitionKind::Parameter && !isSwitched(declaration);
    if (isParameter || declaration.kind == DefinitionKind::Number) {
        result.value = declaration.value.number;
    } else if (declaration.kind != DefinitionKind::Rate && definitions_.contains(&declaration)) {
        result.value = definitions_.at(&declaration).value;
    }
    // A run may give even a constant another value.
    result.followsParameters = true;
    return result;
}

Written FormulaWriter::writeChain(const Expression& chain, const Context& context) {
    Written result = write(chain.operands[0], context);
    for (int i = 0; i < sizeOf(chain.operators); ++i) {
        result = writtenInfix(std::move(result), chain.operators[i], write(chain.operands[i + 1], context));
        requireShort(result.text.size(), chain.name.position);
    }
    return result;
}

Written FormulaWriter::writeCall(const Expression& call, const Context& context) {
    const std::string key = call.name.key();
    if (key == "sum" || key == "shift") {
        return key == "sum" ? writeSum(call, context) : writeShift(call, context);
    }
    const Definition* own = symbols_.find(key);
    if (own != nullptr && own->kind == DefinitionKind::Function) {
        return writeOwnCall(call, *own, context);
    }
    const std::string_view counterpart = counterpartOf(call);
    if (counterpart.empty()) {
        const std::string spelling = symbols_.require(call.name, "function").subject.spelling;
        throw errorAt(call.name.position, "not-a-function",
                      inQuotes(spelling) + " is not a function; a product needs '*'");
    }
    // In a sum, a test of the index often guards a shift past the end, so the branch not taken must be left out.
    if (key == "if" && context.sumIndex) {
        const Written condition = write(call.operands[0], context);
        if (condition.value && !condition.followsParameters) {
            return write(call.operands[*condition.value != 0 ? 1 : 2], context);
        }
    }
    const std::vector<Written> operands = writeOperands(call, context);
    return key == "mod" ? writeRemainder(operands) : writtenBuiltin(counterpart, operands);
}

Written FormulaWriter::writeOwnCall(const Expression& call, const Definition& function, const Context& context) {
    requireArguments(call, sizeOf(function.arguments));
    if (context.sumIndex && summingFunctions_.contains(&function)) {
        throw unsupported(call.name.position, "a sum inside a sum");
    }
    context.uses.insert(function.subject.key());
    const std::vector<Written> operands = writeOperands(call, context);
    const auto isReplaced = [&context](const std::string& key) { return context.current.contains(key); };
    if (context.current.empty() || std::ranges::none_of(usedBy(function, {DefinitionKind::Function}), isReplaced)) {
        return writtenCall(symbols_.modelName(function), operands);
    }
    Replacements arguments;
    for (int i = 0; i < sizeOf(operands); ++i) {
        arguments[function.arguments[i].key()] = operands[i];
    }
    return write(function.value, {arguments, context.current, std::nullopt, context.uses});
}

Written FormulaWriter::writeSum(const Expression& sum, const Context& context) {
    const Position position = sum.name.position;
    if (context.sumIndex) {
        throw unsupported(position, "a sum inside a sum");
    }
    const double first = wholeValue(sum.operands[0], context, "the start of a sum");
    const double last = wholeValue(sum.operands[1], context, "the end of a sum");
    if (last - first >= mostSumTerms) {
        throw limitError(position, "this sum", mostSumTerms, "term");
    }
    Written result = writtenNumber(0);
    for (auto index = static_cast<int>(first); index <= last; ++index) {
        Written term = write(sum.operands[2], {context.arguments, context.current, index, context.uses});
        result = index == first ? std::move(term) : writtenInfix(std::move(result), "+", term);
        requireShort(result.text.size(), position);
    }
    return result;
}

Written FormulaWriter::writeShift(const Expression& shift, const Context& context) {
    requireArguments(shift, 2);
    const Name& name = shift.operands[0].name;
    if (shift.operands[0].kind != ExpressionKind::Name || context.arguments.contains(name.key()) ||
        symbols_.require(name, "name").kind == DefinitionKind::Function) {
        throw errorAt(name.position, "syntax",
                      "a shift starts from the name of a state, a fixed quantity or a parameter");
    }
    const double offset = wholeValue(shift.operands[1], context, "the offset of a shift");
    const Definition* target = symbols_.shifted(symbols_.require(name, "name"), offset);
    if (target == nullptr) {
        throw errorAt(shift.name.position, "out-of-range",
                      "nothing is declared at an offset of " + exactNumber(offset) + " from " +
                          inQuotes(name.spelling));
    }
    if (context.arguments.contains(target->subject.key())) {
        throw errorAt(shift.name.position, "unsupported",
                      "this shift reaches " + inQuotes(target->subject.spelling) +
                          ", which an argument hides; rename the argument");
    }
    return writeQuantity(*target, context);
}

/// The two languages agree on mod only for a positive divisor.
Written FormulaWriter::writeRemainder(const std::vector<Written>& operands) {
    if (operands[1].value.value_or(0) > 0) {
        return writtenBuiltin("mod", operands);
    }
    if (remainderName_.empty()) {
        remainderName_ = symbols_.freshName("xpp_mod");
    }
    return writtenCall(remainderName_, operands);
}

std::vector<Written> FormulaWriter::writeOperands(const Expression& expression, const Context& context) {
    std::vector<Written> operands;
    std::size_t bytes = 0;
    for (const Expression& operand : expression.operands) {
        operands.push_back(write(operand, context));
        bytes += operands.back().text.size();
        requireShort(bytes, expression.name.position);
    }
    return operands;
}

/// A bound of a sum or the offset of a shift, truncated to a whole number as in XPPAUT.
double FormulaWriter::wholeValue(const Expression& expression, const Context& context, const std::string& what) {
    const Position position = expression.name.position;
    const Written written = write(expression, context);
    if (!written.value) {
        throw errorAt(position, "not-constant", what + " must be known before the run, from numbers and parameters");
    }
    if (std::abs(*written.value) > 1e9) {
        throw errorAt(position, "size-limit", what + " exceeds the limit of 1e9 in size");
    }
    if (written.followsParameters) {
        notes_.addLine("fixed-sums",
                       "sums and shifts are written out for the file's parameter values and do not follow a change",
                       position);
    }
    return std::trunc(*written.value);
}

void FormulaWriter::countTerms(int terms, Position position) {
    terms_ += terms;
    if (terms_ > mostExpandedTerms) {
        throw limitError(position, "written out, the file", mostExpandedTerms, "term");
    }
}

} // namespace retort::xpp
