#include "analyses/multivariate/latent_study.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/data/data_options.h"
#include "analyses/data/data_preparation.h"
#include "analyses/data/data_units.h"
#include "analyses/multivariate/latent_figures.h"
#include "support/text.h"

namespace retort {
namespace {

/// This many consecutive alarms in the training data are worth pointing out.
constexpr int lastingRun = 6;

/// With fewer training rows than this for each variable, new rows leave far larger residuals than the training rows.
constexpr int rowsForReliableLimit = 3;

OptionSpec drawnComponentOption(const std::string& name, const std::string& axis, double usual) {
    return optionalSpec(name, "Component on " + axis + " axis", item::wholeNumber, briefNumber(usual),
                        "The score and loading plots show this component on their " + axis + " axis.",
                        OptionGroup::Method, {1, 1e6});
}

OptionSpec exclusionOption(const std::string& name, const std::string& help) {
    OptionSpec spec = preparationOption(name);
    spec.help = help;
    return spec;
}

int drawnComponent(const Options& options, const std::string& name, int usual, int count, Warnings& warnings) {
    const std::optional<double> given = options.find<double>(name);
    if (given && *given > count) {
        warnings.emplace_back("out-of-range", "there is no component " + briefNumber(*given) + " to plot");
    }
    return std::min(given && *given <= count ? static_cast<int>(*given) : usual, count) - 1;
}

/// The training set's variables, in their units, in the data that `option` names. Nothing if it is left out.
std::optional<ProjectedBlock> newDataOf(const Request& request, const std::string& option, const TrainingSet& training,
                                        Warnings& warnings) {
    const std::shared_ptr<const Dataset> data = request.dataOf(option);
    if (!data) {
        return std::nullopt;
    }
    SampleBlock block = blockOfColumns(data, training.samples.names());
    for (int j = 0; j < sizeOf(block.columns); ++j) {
        const Column& own = *training.samples.columns[j];
        const SharedColumn column = block.columns[j] ? block.columns[j] : data->findQuantity(own.name);
        if (!column || !column->isQuantity()) {
            throw request.options.error(option, "unknown-column",
                                        inQuotes(data->name) + " has no column of numbers " + inQuotes(own.name) +
                                            ", which the model needs" + suggestion(own.name, data->variableNames()));
        }
        block.columns[j] = inUnitOf(request, *data, column, quantityOf(own), option);
    }
    training.cleanNewData(block, warnings);
    if (block.rows.empty()) {
        throw request.options.error(option, "too-little-data",
                                    "every row of " + inQuotes(data->name) + " is incomplete or excluded");
    }
    return ProjectedBlock{std::move(block)};
}

void warnOfLimits(const LatentStudy& study, Warnings& warnings) {
    const int variables = sizeOf(*study.variables);
    if (study.validation && (1 - study.confidence) * sizeOf(study.validation->rows) < 1 - 1e-9) {
        warnings.emplace_back("too-little-data", counted(sizeOf(study.validation->rows), "row") + " of " +
                                                     inQuotes(study.validation->data->name) + " cannot set limits at " +
                                                     percent(study.confidence) + ", so their greatest values are used");
    }
    if (!study.monitored) {
        return;
    }
    if (!study.validation && study.model.sampleCount < rowsForReliableLimit * variables &&
        !std::isnan(study.speLimit)) {
        warnings.emplace_back(
            "limit-too-low",
            "with " + counted(study.model.sampleCount, "row") + " for " + counted(variables, "variable") +
                ", the theoretical SPE limit is too low for new data; set the limits from 'validation' data");
    }
    if (!study.fault && 2 * study.alarms(*study.monitored).count() > sizeOf(study.monitored->rows)) {
        warnings.emplace_back("inconclusive-alarms",
                              "most monitored rows raise an alarm, but the training data is too short or too "
                              "unsteady to rule out chance; use a longer normal run");
    }
}

Table sampleTable(const std::string& name, const LatentStudy& study, const ProjectedBlock& block) {
    const Projection& projection = block.projection;
    Table table{name,
                {columnOf("row", "", block.rows, [](int row) { return row + 1; }),
                 {"t2", "", toValues(projection.t2)},
                 {"spe", "", toValues(projection.spe)},
                 columnOf<Flags>("t2_alarm", "", projection.t2, [&](double t2) { return t2 > study.t2Limit; }),
                 columnOf<Flags>("spe_alarm", "", projection.spe, [&](double spe) { return spe > study.speLimit; })}};
    if (const SharedColumn time = block.data->time()) {
        table.columns.push_back(
            columnOf("time", time->unit, block.rows, [&time](int row) { return (*time->numbers())[row]; }));
        table.columns.back().isDate = time->isDate;
    }
    const std::vector<int> gaps = block.gapsInRows();
    table.columns.push_back({"missing", "", Numbers(gaps.begin(), gaps.end())});
    addComponentColumns(table, "score_", projection.scores);
    return table;
}

/// A sentence without its full stop.
std::string alarmCounts(const LatentStudy& study, const ProjectedBlock& block) {
    const long byT2 = (block.projection.t2.array() > study.t2Limit).count();
    const long bySpe = (block.projection.spe.array() > study.speLimit).count();
    return "Of " + counted(sizeOf(block.rows), "row") + " of " + inQuotes(block.data->name) + ", " +
           counted(byT2, "is", "are") + " above the " + percent(study.confidence) + " limit of T²" +
           (std::isnan(study.speLimit) ? "" : " and " + std::to_string(bySpe) + " above that of SPE") +
           (study.validation ? ", as set from " + inQuotes(study.validation->data->name) : "");
}

std::string trainingSentence(const LatentStudy& study) {
    const ProjectedBlock& block = study.training;
    const Eigen::ArrayX<bool> alarms = study.alarms(block);
    for (int i = 0, run = 0; i < alarms.size(); ++i) {
        run = alarms[i] ? run + 1 : 0;
        if (run == lastingRun) {
            return alarmCounts(study, block) + "; the first lasting alarm starts at " +
                   rowText(*block.data, block.rows[i + 1 - lastingRun]) + ".";
        }
    }
    return alarmCounts(study, block) + (alarms.any() ? "; these alarms are brief." : ".");
}

std::string faultSentence(const LatentStudy& study) {
    const std::string reference =
        "held-out stretches of " + inQuotes(study.training.data->name) +
        (study.validation ? " and the rows of " + inQuotes(study.validation->data->name) : "");
    if (!study.fault) {
        return "No fault is detected: " + reference + " vary as much.";
    }
    const ProjectedBlock& block = *study.monitored;
    const std::string one = study.fault->isInT2 ? "T² exceeds" : "SPE exceeds";
    return "A fault starts at " + rowText(*block.data, block.rows[study.fault->onset]) + ": " +
           (study.fault->isInT2 && study.fault->isInSpe ? "T² and SPE exceed" : one) + " the variation in " +
           reference + ".";
}

} // namespace

OptionSpecs latentOptions(ComponentRule usualRule) {
    return {
        optionalSpec("components", "Components", item::wholeNumber, "chosen by the rule",
                     "The model keeps this many components.", OptionGroup::Method, {1, 1e6}),
        {.name = "rule",
         .label = "Selection rule",
         .type = item::choice,
         .help = "The eigenvalue rule keeps the components with an eigenvalue above the average, or fewer if those "
                 "would hide outliers. The Q² rule keeps those that improve the cross-validated prediction.",
         .fallback = std::string(usualRule == ComponentRule::Q2 ? "q2" : "eigenvalue"),
         .words = {"eigenvalue", "q2"}},
        {.name = "monitor",
         .label = "Data to monitor",
         .type = item::data,
         .help = "This data set is projected on the model and checked for a fault.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .voids = {"explain"}},
        defaultedSpec("confidence", "Confidence level", item::number, 0.99,
                      "The control limits and the ellipse of the scores enclose this fraction of normal samples.",
                      OptionGroup::Method, {0.5, 0.999999}),
        optionalSpec("validation", "Validation data", item::data, "theoretical limits",
                     "The control limits become quantiles of this normal data, to which the model was not fitted.",
                     OptionGroup::Data),
        exclusionOption("exclude_rows", "These rows of the training data are left out of this model."),
        exclusionOption("exclude_times", "These periods of the training data are left out of this model."),
        {.name = "colour",
         .label = "Colour by",
         .type = item::column,
         .help = "The scores are coloured by this column, or by time.",
         .automatic = "by data set",
         .group = OptionGroup::Data,
         .words = {"time"}},
        drawnComponentOption("across", "x", 1),
        drawnComponentOption("up", "y", 2),
        optionalSpec("explain", "Rows to explain", item::rows, "the rows with an alarm",
                     "Contributions are reported for these rows of the monitored data, or else of the training data.",
                     OptionGroup::Advanced),
        defaultedSpec("autoscale", "Autoscale", item::flag, true,
                      "Each centred column is divided by its standard deviation.", OptionGroup::Advanced),
        defaultedSpec("most_missing", "Missing data limit", item::number, 0.5,
                      "A column or a row is left out if more than this fraction of its cells is missing.",
                      OptionGroup::Advanced, {0, 0.99}),
        defaultedSpec("folds", "Cross-validation folds", item::wholeNumber, static_cast<double>(Folds().count),
                      "Cross-validation divides the rows into this many folds. One for each row gives leave-one-out.",
                      OptionGroup::Advanced, {2, 10'000}),
        defaultedSpec("interleave", "Interleave folds", item::flag, false,
                      "Rows go to the folds in turn, and not in blocks. For a time series this overestimates Q².",
                      OptionGroup::Advanced)};
}

LatentFitOptions fitOptionsOf(const Options& options) {
    const std::optional<double> count = options.find<double>("components");
    return {.scale = options.get<bool>("autoscale") ? Scale::UnitVariance : Scale::Original,
            .components = count ? std::optional(static_cast<int>(*count)) : std::nullopt,
            .rule = options.get<std::string>("rule") == "q2" ? ComponentRule::Q2 : ComponentRule::ShowingOutliers,
            .folds = {static_cast<int>(options.get<double>("folds")), options.get<bool>("interleave")}};
}

TrainingSet trainingSetOf(const Request& request, const NameList& variables, const NameList& responses,
                          Warnings& warnings) {
    const std::shared_ptr<const Dataset>& data = request.data.at("data");
    const Flags isLeftOut = excludedRows(*data, request.options, warnings);
    TrainingSet set{blockOfColumns(data, variables, isLeftOut), blockOfColumns(data, responses, isLeftOut),
                    request.options.get<double>("most_missing")};
    set.clean(request.options.place("data"), request.options.place("y"), warnings);
    return set;
}

std::shared_ptr<const LatentStudy> studyOf(const LatentModel& model, const PartFitter& fitPart, const Vector& shares,
                                           const TrainingSet& training, const Request& request, Warnings& warnings) {
    const Options& options = request.options;
    const int count = model.components();
    if (options.find<double>("components").value_or(0) > count) {
        warnings.emplace_back("too-many-components", "the data holds only " + counted(count, "component"));
    }
    LatentStudy study{{model,
                       options.get<double>("confidence"),
                       {training.samples},
                       newDataOf(request, "monitor", training, warnings),
                       newDataOf(request, "validation", training, warnings)},
                      std::make_shared<const Texts>(training.samples.names()),
                      shares};
    study.xComponent = drawnComponent(options, "across", 1, count, warnings);
    study.yComponent = drawnComponent(options, "up", study.xComponent == 1 ? 1 : 2, count, warnings);
    study.projectAll(request.monitor);
    study.fault = study.detectFault(fitPart, request.monitor);
    warnOfLimits(study, warnings);
    if (study.model.filler && !study.model.filler->hasConverged()) {
        warnings.emplace_back("not-converged",
                              "the estimates of the missing cells did not converge; too many may be missing together");
    }
    return std::make_shared<const LatentStudy>(std::move(study));
}

std::string explainedVarianceText(const LatentStudy& study, const LatentFitOptions& options, double explained) {
    const int count = study.model.components();
    std::string reason = "chosen by the eigenvalue rule";
    if (options.components || options.rule == ComponentRule::Q2) {
        reason = options.components ? "as given" : "chosen by cross-validation";
    } else if (count < study.shares.size() && study.shares[count] * sizeOf(*study.variables) > 1 + 1e-9) {
        reason = "fewer than by the eigenvalue rule so that outliers show";
    }
    return counted(count, "component") + ", " + reason + (count == 1 ? ", explains " : ", explain ") +
           percent(explained) + " of the variance of ";
}

Table pcaComponentTable(const std::string& name, const Pca& pca, Eigen::Index count) {
    Table table{name,
                {{"component", "", *counting(static_cast<int>(count))},
                 {"eigenvalue", "", toValues(pca.eigenvalues.head(count))},
                 {"r2_cumulative", "", toValues(cumulativeSums(pca.shares()).head(count))}}};
    if (pca.q2.size() > 0) {
        table.columns.push_back({"q2_cumulative", "", toValues(pca.q2.head(std::min(count, pca.q2.size())))});
    }
    return table;
}

void addComponentColumns(Table& table, const std::string& prefix, const Matrix& values) {
    for (int a = 0; a < values.cols(); ++a) {
        table.columns.push_back({prefix + std::to_string(a + 1), "", toValues(values.col(a))});
    }
}

Table loadingTable(const LatentStudy& study) {
    const LatentModel& model = study.model;
    Table table{"loadings",
                {{"variable", "", *study.variables},
                 {"mean", "", toValues(model.scaling.centre)},
                 {"scale", "", toValues(model.scaling.divisor)}}};
    addComponentColumns(table, "loading_", model.loadings);
    return table;
}

void addStudy(Result& result, const std::shared_ptr<const LatentStudy>& study, const Request& request) {
    const std::shared_ptr<const Dataset>& fitted = study->training.data;
    if (const int unused = fitted->rowCount() - study->model.sampleCount; unused > 0) {
        result.summary +=
            " The fit leaves out " + counted(unused, "row") + " of " + std::to_string(fitted->rowCount()) + ".";
    }
    result.values.insert(result.values.end(), {{"components", static_cast<double>(study->model.components())},
                                               {"rows", static_cast<double>(study->model.sampleCount)},
                                               {"variables", static_cast<double>(study->variables->size())},
                                               {"t2_limit", study->t2Limit},
                                               {"spe_limit", study->speLimit}});
    Linkage& linkage = result.linkage.emplace(Linkage{.tables = {{"samples", fitted}}, .fitted = fitted});
    result.figures.insert(result.figures.begin(), scoreFigure(*study, request.options.find<std::string>("colour")));
    result.figures.push_back(chartFigure("charts", *study, study->training));
    result.tables.push_back(sampleTable("samples", *study, study->training));
    result.findings.push_back(trainingSentence(*study));
    if (study->monitored) {
        result.figures.push_back(chartFigure("monitoring", *study, *study->monitored));
        result.tables.push_back(sampleTable("monitored", *study, *study->monitored));
        linkage.tables["monitored"] = study->monitored->data;
        result.summary += " " + alarmCounts(*study, *study->monitored) + ". " + faultSentence(*study);
        result.values.push_back({"fault_detected", study->fault.has_value()});
        if (study->fault) {
            result.values.push_back({"fault_row", study->monitored->rows[study->fault->onset] + 1.0});
        }
    }
    Selection usual;
    if (const Dataset& data = *study->watched().data; request.options.has("explain")) {
        usual[data.name] = listedRows(data, request.options, "explain", result.warnings);
    }
    Result explanation = explain(*study, usual, request.monitor);
    result.findings.push_back(linkage.explanation = explanation.summary);
    std::ranges::move(explanation.figures, std::back_inserter(result.figures));
    std::ranges::move(explanation.tables, std::back_inserter(result.tables));
    linkage.explain = [study, usual](Selection selection, const Monitor& monitor) {
        if (selection.size() == selection.count(variableLink)) {
            selection.insert(usual.begin(), usual.end());
        }
        return explain(*study, selection, monitor);
    };
}

} // namespace retort
