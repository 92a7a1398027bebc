#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retort::xpp {

/// How tightly the outermost operator of a formula binds in the model language.
enum class Binding { Or, And, Not, Comparison, Sum, Product, Sign, Power, Atom };

/// A formula in the model language, with only the brackets that it needs.
struct Written {
    std::string text;
    Binding binding = Binding::Atom;
    std::optional<double> value; ///< Its value at the file's parameter values, if that is known before the run.
    bool followsParameters = false;
};

Written writtenNumber(double value);
Written writtenPrefix(std::string_view symbol, const Written& operand);
Written writtenInfix(Written left, std::string_view symbol, const Written& right);

/// A call whose value is not worked out.
Written writtenCall(std::string_view function, const std::vector<Written>& arguments);

/// A call of a built-in function of the model language.
Written writtenBuiltin(std::string_view function, const std::vector<Written>& arguments);

} // namespace retort::xpp
