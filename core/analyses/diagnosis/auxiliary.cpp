#include "analyses/diagnosis/auxiliary.h"

#include "analyses/data/data_units.h"
#include "diagnosis/model_formulas.h"
#include "multivariate/scaling.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostProposed = 10;
constexpr int mostTermsTried = 300;

SharedColumn numbersNamed(const Dataset& data, const std::string& name) {
    const SharedColumn column = data.findQuantity(name);
    return column && column->isQuantity() ? column : nullptr;
}

ModelFormulas compiledSet(const Request& request, const AuxiliarySet& set, const std::string& option) {
    if (!request.model) {
        throw request.options.error(option, "missing-option", "auxiliary variables need a 'model'");
    }
    try {
        return {request.source, set.formulas};
    } catch (const InputError& error) {
        // Compiling each formula alone finds the one that is at fault.
        for (int i = 0; i < sizeOf(set.names) && set.names.size() > 1; ++i) {
            compiledSet(request, {{set.names[i]}, {set.formulas[i]}}, option);
        }
        const Diagnostic& cause = error.diagnostics().front();
        throw request.options.error(option + "." + set.names.front(), cause.kind,
                                    "in the formula for " + inQuotes(set.names.front()) + ": " + cause.message);
    }
}

/// The first state, or t, among a formula's arguments that the data lacks; empty if there is none.
std::string missingArgument(const Request& request, const NameList& arguments, const Dataset& data) {
    const auto missing = std::ranges::find_if(arguments, [&](const std::string& name) {
        return indexOfName(request.model->parameters(), name) < 0 && numbersNamed(data, name) == nullptr &&
               !request.options.get<NamedValues>("set").contains(name);
    });
    return missing == arguments.end() ? "" : *missing;
}

Matrix auxiliaryValues(const Request& request, const AuxiliarySet& set, const std::string& option,
                       const Dataset& data) {
    const ModelFormulas formulas = compiledSet(request, set, option);
    std::map<std::string, SharedColumn> read;
    for (int i = 0; i < sizeOf(set.names); ++i) {
        const NameList arguments = formulas.argumentsOf(i);
        if (const std::string missing = missingArgument(request, arguments, data); !missing.empty()) {
            throw request.options.error(option + "." + set.names[i], "unknown-column",
                                        inQuotes(set.names[i]) + " needs " + inQuotes(missing) + ", and " +
                                            inQuotes(data.name) + " has no column of that name");
        }
        for (const std::string& name : arguments) {
            if (const SharedColumn column = read.contains(name) ? nullptr : numbersNamed(data, name)) {
                const MeasuredQuantity time{"t", request.timeUnit, quantityOf(*column).extent};
                read[name] =
                    inUnitOf(request, data, column, name == "t" ? time : quantityOfModel(request, name), option);
            }
        }
    }
    return formulas.evaluate(request.setting, read, data.rowCount());
}

/// The values of the formulas in the complete rows of the model's data.
Matrix valuesInModelData(const Request& request, const NameList& formulas) {
    const Dataset& data = *request.data.at("model_data");
    const Matrix values = auxiliaryValues(request, numberedSet(formulas), "", data);
    std::vector<int> rows = positionsWhere(values.array().isFinite().rowwise().all());
    std::erase_if(rows, [&data](int row) { return data.isExcluded[row]; });
    return values(rows, Eigen::all);
}

AuxiliarySet independentSet(const Request& request, const NameList& formulas) {
    const std::vector<int> columns = independentColumns(valuesInModelData(request, formulas), mostProposed);
    NameList kept(columns.size());
    std::ranges::transform(columns, kept.begin(), [&formulas](int j) { return formulas[j]; });
    return numberedSet(kept);
}

NameList formulasOfTerms(const std::vector<AdditiveTerm>& terms) {
    NameList formulas(terms.size());
    std::ranges::transform(terms, formulas.begin(), &AdditiveTerm::formula);
    return formulas;
}

/// The notable terms that can be evaluated on both tables.
std::vector<AdditiveTerm> usableTerms(const Request& request) {
    std::vector<AdditiveTerm> all = additiveTerms(request.source);
    all.resize(std::min(sizeOf(all), mostTermsTried));
    const ModelFormulas compiled = compiledSet(request, numberedSet(formulasOfTerms(all)), "");
    std::vector<AdditiveTerm> usable;
    for (int i = 0; i < sizeOf(all); ++i) {
        if (missingArgument(request, compiled.argumentsOf(i), *request.data.at("model_data")).empty() &&
            missingArgument(request, compiled.argumentsOf(i), *request.data.at("process_data")).empty()) {
            usable.push_back(all[i]);
        }
    }
    return notableTerms(usable, valuesInModelData(request, formulasOfTerms(usable)));
}

} // namespace

NamedTexts AuxiliarySet::asOption() const {
    NamedTexts option;
    for (int i = 0; i < sizeOf(formulas); ++i) {
        option[names[i]] = formulas[i];
    }
    return option;
}

AuxiliarySet auxiliarySetOf(const NamedTexts& formulas) {
    AuxiliarySet set{namesIn(formulas), NameList(formulas.size())};
    std::ranges::stable_sort(set.names, {}, [](const std::string& name) {
        return std::pair(name.substr(0, name.find_last_not_of("0123456789") + 1), name.size());
    });
    std::ranges::transform(set.names, set.formulas.begin(), [&](const std::string& name) { return formulas.at(name); });
    return set;
}

AuxiliarySet numberedSet(const NameList& formulas) {
    AuxiliarySet set{NameList(formulas.size()), formulas};
    std::ranges::generate(set.names, [number = 0]() mutable { return "x" + std::to_string(++number); });
    return set;
}

std::vector<SharedColumn> auxiliaryColumns(const Request& request, const AuxiliarySet& set, const std::string& option,
                                           const Dataset& data) {
    const Matrix values = auxiliaryValues(request, set, option, data);
    std::vector<SharedColumn> columns(set.names.size());
    for (int i = 0; i < sizeOf(columns); ++i) {
        columns[i] = std::make_shared<const Column>(Column{set.names[i], "", toValues(values.col(i)), set.formulas[i]});
    }
    return columns;
}

std::map<std::string, AuxiliarySet> proposedSets(const Request& request) {
    const std::vector<AdditiveTerm> terms = usableTerms(request);
    NameList sums;
    std::map<std::pair<std::string, bool>, int> sumOf;
    for (const AdditiveTerm& term : terms) {
        const auto [entry, isNew] = sumOf.try_emplace({term.owner, term.isNegative}, sizeOf(sums));
        sums.resize(sums.size() + (isNew ? 1 : 0));
        sums[entry->second] += (isNew ? "" : " + ") + term.formula;
    }
    return {{"terms", independentSet(request, formulasOfTerms(terms))}, {"balances", independentSet(request, sums)}};
}

} // namespace retort
