#include "analyses/diagnosis/auxiliary.h"

#include "analyses/data/data_units.h"
#include "model/editing/text_edits.h"
#include "numerics/linear/matrix.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostProposed = 10;
constexpr int mostTermsTried = 300;
/// A term below this share of the largest in its equation is not worth a variable.
constexpr double negligibleShare = 0.01;

SharedColumn numbersNamed(const Dataset& data, const std::string& name) {
    const SharedColumn column = data.findQuantity(name);
    return column && column->isQuantity() ? column : nullptr;
}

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

Matrix valuesOf(const Request& request, const NameList& formulas, const Dataset& data) {
    const std::vector<SharedColumn> columns = AuxiliaryFormulas(request, numberedSet(formulas), "").on(data);
    Matrix values(data.rowCount(), sizeOf(columns));
    for (int j = 0; j < values.cols(); ++j) {
        values.col(j) = toVector(*columns[j]->numbers());
    }
    std::vector<int> rows;
    for (int row = 0; row < data.rowCount(); ++row) {
        if (!data.isExcluded[row] && values.row(row).allFinite()) {
            rows.push_back(row);
        }
    }
    return values(rows, Eigen::all);
}

/// Those that vary, and are neither near copies of earlier ones nor exact combinations of them.
AuxiliarySet independentOnes(const Request& request, const NameList& formulas, const Dataset& data) {
    const Matrix values = valuesOf(request, formulas, data);
    NameList kept;
    std::vector<Vector> directions;
    std::vector<Vector> basis;
    for (int j = 0; j < values.cols() && values.rows() > 1 && sizeOf(kept) < mostProposed; ++j) {
        const Vector centred = values.col(j).array() - values.col(j).mean();
        const Vector direction = centred.normalized();
        Vector left = direction;
        for (const Vector& earlier : basis) {
            left -= earlier.dot(left) * earlier;
        }
        const bool isCopy = std::ranges::any_of(
            directions, [&direction](const Vector& other) { return std::abs(other.dot(direction)) > 0.999; });
        if (centred.norm() > 1e-9 * values.col(j).norm() && !isCopy && left.norm() > 1e-5) {
            kept.push_back(formulas[j]);
            directions.push_back(direction);
            basis.push_back(left.normalized());
        }
    }
    return numberedSet(kept);
}

std::vector<AdditiveTerm> usableTerms(const Request& request, const Dataset& model, const Dataset& process) {
    std::vector<AdditiveTerm> all = additiveTerms(request.source);
    all.resize(std::min(sizeOf(all), mostTermsTried));
    NameList formulas(all.size());
    std::ranges::transform(all, formulas.begin(), &AdditiveTerm::formula);
    const AuxiliaryFormulas compiled(request, numberedSet(formulas), "");
    std::vector<AdditiveTerm> usable;
    formulas.clear();
    for (int i = 0; i < sizeOf(all); ++i) {
        if (compiled.lackOf(i, model).empty() && compiled.lackOf(i, process).empty()) {
            usable.push_back(all[i]);
            formulas.push_back(all[i].formula);
        }
    }
    const Vector sizes = valuesOf(request, formulas, model).colwise().norm();
    std::map<std::string, double> largest;
    for (int i = 0; i < sizeOf(usable); ++i) {
        largest[usable[i].owner] = std::max(largest[usable[i].owner], sizes[i]);
    }
    std::vector<AdditiveTerm> notable;
    for (int i = 0; i < sizeOf(usable); ++i) {
        if (sizes[i] > negligibleShare * largest[usable[i].owner]) {
            notable.push_back(usable[i]);
        }
    }
    return notable;
}

} // namespace

AuxiliarySet auxiliarySetOf(const NamedTexts& formulas) {
    AuxiliarySet set;
    for (const auto& [name, formula] : formulas) {
        set.push_back({name, formula});
    }
    std::ranges::stable_sort(set, {}, [](const AuxiliaryVariable& variable) {
        return std::pair(variable.name.substr(0, variable.name.find_last_not_of("0123456789") + 1),
                         variable.name.size());
    });
    return set;
}

AuxiliarySet numberedSet(const NameList& formulas) {
    AuxiliarySet set;
    for (const std::string& formula : formulas) {
        set.push_back({"x" + std::to_string(set.size() + 1), formula});
    }
    return set;
}

NamedTexts formulasOf(const AuxiliarySet& set) {
    NamedTexts formulas;
    for (const AuxiliaryVariable& variable : set) {
        formulas[variable.name] = variable.formula;
    }
    return formulas;
}

AuxiliaryFormulas::AuxiliaryFormulas(const Request& request, AuxiliarySet set, std::string option)
    : request_(request), set_(std::move(set)), option_(std::move(option)) {
    if (!request.model) {
        throw request.options.error(option_, "auxiliary variables need a 'model', whose names they use");
    }
    NameList formulas(set_.size());
    std::ranges::transform(set_, formulas.begin(), &AuxiliaryVariable::formula);
    try {
        model_ = Model::compile(withFormulas(request.source, formulas));
    } catch (const InputError& error) {
        // Alone, a formula tells whether it is the one at fault.
        for (const AuxiliaryVariable& variable : set_.size() > 1 ? set_ : AuxiliarySet()) {
            const AuxiliaryFormulas alone(request, {variable}, option_);
        }
        throw request.options.error(option_ + "." + set_.front().name, "in the formula for " +
                                                                           inQuotes(set_.front().name) + ": " +
                                                                           error.diagnostics().front().message);
    }
    for (int i = 0; i < sizeOf(set_); ++i) {
        nodes_.push_back(model_->outputs().at(indexOfName(model_->outputs(), formulaName(i))).node);
    }
}

NameList AuxiliaryFormulas::leavesOf(int variable) const {
    const Graph& graph = model_->equations().graph;
    NameList names;
    for (const NodeId id : graph.reachableFrom({&nodes_[variable], 1})) {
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

bool AuxiliaryFormulas::uses(int variable, const std::string& name) const {
    return std::ranges::count(leavesOf(variable), name) > 0;
}

std::string AuxiliaryFormulas::lackOf(int variable, const Dataset& data) const {
    for (const std::string& name : leavesOf(variable)) {
        if (indexOfName(model_->parameters(), name) < 0 && numbersNamed(data, name) == nullptr &&
            !request_.options.get<NamedValues>("set").contains(name)) {
            return name;
        }
    }
    return {};
}

std::vector<SharedColumn> AuxiliaryFormulas::on(const Dataset& data) const {
    for (int i = 0; i < sizeOf(set_); ++i) {
        if (const std::string lack = lackOf(i, data); !lack.empty()) {
            throw request_.options.error(option_ + "." + set_[i].name,
                                         inQuotes(set_[i].name) + " needs " + inQuotes(lack) + ", and " +
                                             inQuotes(data.name) + " has no column of that name");
        }
    }
    Setting setting = request_.setting;
    std::map<std::string, SharedColumn> read;
    for (int i = 0; i < sizeOf(set_); ++i) {
        for (const std::string& name : leavesOf(i)) {
            if (const SharedColumn column = read.contains(name) ? nullptr : numbersNamed(data, name)) {
                const MeasuredQuantity time{"t", request_.timeUnit, quantityOf(*column).extent};
                read[name] =
                    inUnitOf(request_, data, column, name == "t" ? time : quantityOfModel(request_, name), option_);
            }
        }
    }
    const auto parameters = columnsFor(model_->parameters(), read);
    const auto states = columnsFor(model_->states(), read);
    const Numbers* times = read.contains("t") ? read.at("t")->numbers() : nullptr;
    Evaluator evaluate(compileKernel(model_->equations().graph, nodes_), setting.parameters);
    Matrix values(sizeOf(set_), data.rowCount());
    for (int row = 0; row < data.rowCount(); ++row) {
        for (const auto& [index, column] : parameters) {
            setting.parameters[index] = (*column)[row];
        }
        for (const auto& [index, column] : states) {
            setting.initial[index] = (*column)[row];
        }
        evaluate.setParameters(setting.parameters);
        evaluate({times == nullptr ? 0 : (*times)[row], setting.initial}, {values.col(row).data(), set_.size()});
    }
    std::vector<SharedColumn> columns;
    for (int i = 0; i < sizeOf(set_); ++i) {
        const Vector finite = values.row(i).array().isFinite().select(values.row(i), notANumber);
        columns.push_back(std::make_shared<const Column>(Column{set_[i].name, "", toValues(finite), set_[i].formula}));
    }
    return columns;
}

std::map<std::string, AuxiliarySet> proposedSets(const Request& request, const Dataset& model, const Dataset& process) {
    NameList alone;
    NameList sums;
    std::map<std::pair<std::string, bool>, int> sumOf;
    for (const AdditiveTerm& term : usableTerms(request, model, process)) {
        alone.push_back(term.formula);
        const auto [entry, isNew] = sumOf.try_emplace({term.owner, term.isNegative}, sizeOf(sums));
        sums.resize(sums.size() + (isNew ? 1 : 0));
        sums[entry->second] += (isNew ? "" : " + ") + term.formula;
    }
    return {{"terms", independentOnes(request, alone, model)}, {"balances", independentOnes(request, sums, model)}};
}

} // namespace retort
