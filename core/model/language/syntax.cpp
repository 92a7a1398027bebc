#include "model/language/syntax.h"

#include "support/basics.h"

namespace retort {
namespace {

template <class Part, class OnExpression, class OnNames>
void visitPart(Part& part, const OnExpression& onExpression, const OnNames& onNames) {
    if constexpr (std::is_same_v<const Part, const Expression>) {
        onExpression(part);
    } else if constexpr (std::is_same_v<const Part, const std::vector<Identifier>>) {
        onNames(part);
    } else if constexpr (requires { Part::parts; }) {
        std::apply([&](auto... member) { (visitPart(part.*member, onExpression, onNames), ...); }, Part::parts);
    } else {
        std::ranges::for_each(part, [&](auto& item) { visitPart(item, onExpression, onNames); });
    }
}

} // namespace

bool Identifier::hasRange() const {
    return std::ranges::any_of(indices, [](const IndexRange& index) { return !index.last.empty(); });
}

StatementTraits Statement::traits() const {
    return std::visit([]<class Type>(const Type& /*form*/) { return Type::traits; }, form);
}

const Identifier& Statement::subject() const {
    static const Identifier none;
    return is<NamedStatement>() ? as<NamedStatement>()->subject : none;
}

std::span<const Identifier> Statement::arguments() const {
    return is<FunctionStatement>() ? as<FunctionStatement>()->arguments : std::span<const Identifier>();
}

const Expression& Statement::rightSide() const {
    static const Expression none;
    if (const auto* declaration = as<ValueDeclaration>()) {
        return declaration->value;
    }
    if (const auto* function = as<FunctionStatement>()) {
        return function->body;
    }
    return is<EquationStatement>() ? as<EquationStatement>()->rate : none;
}

void Statement::forEachPart(const std::function<void(const Expression&)>& onExpression,
                            const std::function<void(const std::vector<Identifier>&)>& onNames) const {
    std::visit([&](const auto& own) { visitPart(own, onExpression, onNames); }, form);
}

void Statement::changeEachPart(const std::function<void(Expression&)>& onExpression,
                               const std::function<void(std::vector<Identifier>&)>& onNames) {
    std::visit([&](auto& own) { visitPart(own, onExpression, onNames); }, form);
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

} // namespace retort
