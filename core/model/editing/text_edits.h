#pragma once

#include "model/graph/equations.h"

// Functions that analyse the text of a valid model, and write variants of it.
namespace retort {

/// One additive term of a differential equation. A term that merely names an algebraic variable which is itself a sum
/// is replaced by the terms of that sum.
struct AdditiveTerm {
    std::string name;    ///< "S': mu*X/Yxs".
    std::string owner;   ///< The state or algebraic variable in whose statement it stands.
    std::string formula; ///< On one line, without its sign.
    bool isNegative = false;
    Span span; ///< In the model's text.
    Place place;
};

std::vector<AdditiveTerm> additiveTerms(const ModelSource& source);

/// The name of the parameter that withMultipliers gives the term of this number.
std::string multiplierName(int term);

/// The source with a parameter of value 1 in front of each term. Lines keep their numbers.
ModelSource withMultipliers(ModelSource source, const std::vector<AdditiveTerm>& terms);

/// The name of the algebraic variable that withFormulas gives the formula of this number.
std::string formulaName(int formula);
bool isFormulaName(const std::string& name);

/// Adds each formula as an algebraic variable. Throws InputError, without a place, if one is not an expression.
ModelSource withFormulas(ModelSource source, const std::vector<std::string>& formulas);

/// An expression without its line ends and comments.
std::string onOneLine(std::string_view text);

/// The text with each span replaced. The spans must not overlap.
std::string withReplacements(const std::string& text, std::vector<std::pair<Span, std::string>> replacements);

/// The text with these numbers as the values of its parameters, constants and states.
std::string textWithValues(const ModelSource& source, const NamedValues& values);

} // namespace retort
