#include "diagnosis/model_formulas.h"

namespace retort {
namespace {

constexpr double negligibleTermShare = 0.01;
constexpr double correlationOfCopy = 0.999;
/// A unit vector of which less than this is left after projection depends on the basis.
constexpr double leastIndependentPart = 1e-5;

/// For each of the variables that has a column, its position and that column.
template <class Variables>
std::vector<std::pair<int, const Numbers*>> columnsFor(const Variables& variables,
                                                       const std::map<std::string, SharedColumn>& columns) {
    std::vector<std::pair<int, const Numbers*>> found;
    for (int i = 0; i < sizeOf(variables); ++i) {
        if (columns.contains(variables[i].name)) {
            found.emplace_back(i, columns.at(variables[i].name)->numbers());
        }
    }
    return found;
}

} // namespace

ModelFormulas::ModelFormulas(const ModelSource& source, const std::vector<std::string>& formulas)
    : model_(Model::compile(withFormulas(source, formulas))) {
    for (int i = 0; i < sizeOf(formulas); ++i) {
        nodes_.push_back(model_->outputs().at(indexOfName(model_->outputs(), formulaName(i))).node);
    }
}

std::vector<std::string> ModelFormulas::argumentsOf(int formula) const {
    const Graph& graph = model_->equations().graph;
    std::vector<std::string> names;
    for (const NodeId id : graph.reachableFrom({&nodes_[formula], 1})) {
        const Node& node = graph[id];
        if (node.operation == Operation::State || node.operation == Operation::Parameter) {
            names.push_back(node.operation == Operation::State ? model_->states()[node.index].name
                                                               : model_->parameters()[node.index].name);
        } else if (node.operation == Operation::Time) {
            names.emplace_back("t");
        }
    }
    return names;
}

Matrix ModelFormulas::evaluate(Setting setting, const std::map<std::string, SharedColumn>& columns,
                               int rowCount) const {
    const auto parameters = columnsFor(model_->parameters(), columns);
    const auto states = columnsFor(model_->states(), columns);
    const Numbers* times = columns.contains("t") ? columns.at("t")->numbers() : nullptr;
    Evaluator evaluator(compileKernel(model_->equations().graph, nodes_), setting.parameters);
    Matrix values(sizeOf(nodes_), rowCount);
    for (int row = 0; row < rowCount; ++row) {
        for (const auto& [index, column] : parameters) {
            setting.parameters[index] = (*column)[row];
        }
        for (const auto& [index, column] : states) {
            setting.initial[index] = (*column)[row];
        }
        evaluator.setParameters(setting.parameters);
        evaluator({times == nullptr ? 0 : (*times)[row], setting.initial}, {values.col(row).data(), nodes_.size()});
    }
    return values.array().isFinite().select(values, notANumber).transpose();
}

std::vector<int> independentColumns(const Matrix& values, int most) {
    std::vector<int> kept;
    std::vector<Vector> directions;
    std::vector<Vector> basis;
    for (int j = 0; j < values.cols() && values.rows() > 1 && sizeOf(kept) < most; ++j) {
        const Vector centred = values.col(j).array() - values.col(j).mean();
        const Vector direction = centred.normalized();
        Vector left = direction;
        for (const Vector& earlier : basis) {
            left -= earlier.dot(left) * earlier;
        }
        const bool isCopy = std::ranges::any_of(
            directions, [&](const Vector& other) { return std::abs(other.dot(direction)) > correlationOfCopy; });
        if (centred.norm() > 1e-9 * values.col(j).norm() && !isCopy && left.norm() > leastIndependentPart) {
            kept.push_back(j);
            directions.push_back(direction);
            basis.push_back(left.normalized());
        }
    }
    return kept;
}

std::vector<AdditiveTerm> notableTerms(const std::vector<AdditiveTerm>& terms, const Matrix& values) {
    const Vector sizes = values.colwise().norm();
    std::map<std::string, double> largest;
    for (int i = 0; i < sizeOf(terms); ++i) {
        largest[terms[i].owner] = std::max(largest[terms[i].owner], sizes[i]);
    }
    std::vector<AdditiveTerm> notable;
    for (int i = 0; i < sizeOf(terms); ++i) {
        if (sizes[i] > negligibleTermShare * largest[terms[i].owner]) {
            notable.push_back(terms[i]);
        }
    }
    return notable;
}

} // namespace retort
