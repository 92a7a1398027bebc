#include "analyses/multivariate/latent_study.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/data/data_finishing.h"
#include "analyses/data/data_options.h"
#include "analyses/multivariate/contributions.h"
#include "analyses/multivariate/latent_figures.h"
#include "support/text.h"

namespace retort {
namespace {

/// So many alarms in a row among the training rows are a stretch to look at.
constexpr int lastingRun = 6;

/// With fewer training rows than this for each variable, new rows leave far larger residuals than those did.
constexpr int rowsForSoundLimit = 3;

OptionSpec drawnComponentOption(const std::string& name, double usual) {
    return {.name = name,
            .label = "plot " + name,
            .type = item::wholeNumber,
            .help = "The component that runs " + name + " the plots of scores and loadings.",
            .automatic = briefNumber(usual),
            .limits = {1, 1e6}};
}

OptionSpec exclusionOption(const std::string& name, const std::string& help) {
    OptionSpec spec = finishingOption(name);
    spec.help = help;
    return spec;
}

int drawnComponent(const Options& options, const std::string& name, int usual, int count, Warnings& warnings) {
    const std::optional<double> given = options.find<double>(name);
    if (given && *given > count) {
        warnings.push_back("there is no component " + briefNumber(*given) + " to plot " + name);
    }
    return std::min(given && *given <= count ? static_cast<int>(*given) : usual, count) - 1;
}

ProjectedBlock projected(SampleBlock block, LatentModel& model, const TrainingSet& training, const Monitor& monitor) {
    if (!model.filler && block.view().hasGaps()) {
        model.filler.emplace(training.samples.matrix(), monitor);
    }
    Projection projection = project(model, block.view(), monitor);
    return {std::move(block), std::move(projection)};
}

/// Returns T2 and SPE of the validation data, if there is any.
Projection setLimits(LatentStudy& study, const TrainingSet& training, const Request& request, Warnings& warnings) {
    LatentModel& model = study.model;
    study.t2Limit = t2Limit(model.components(), model.sampleCount, study.confidence);
    study.speLimit = speLimit(model, study.confidence);
    if (!request.data.contains("validation")) {
        if (model.sampleCount < rowsForSoundLimit * sizeOf(*study.variables) && study.monitored &&
            !std::isnan(study.speLimit)) {
            warnings.push_back(
                "with " + counted(model.sampleCount, "row") + " for " + counted(sizeOf(*study.variables), "variable") +
                ", the theoretical SPE limit is too low for new data; set the limits from 'validation' data");
        }
        return {};
    }
    const ProjectedBlock normal =
        projected(blockLike(training, request, "validation", warnings), model, training, request.monitor);
    study.validation = normal.data->name;
    study.t2Limit = empiricalLimit(toValues(normal.projection.t2), study.confidence);
    study.speLimit =
        std::isnan(study.speLimit) ? notANumber : empiricalLimit(toValues(normal.projection.spe), study.confidence);
    if ((1 - study.confidence) * sizeOf(normal.rows) < 1 - 1e-9) {
        warnings.push_back(counted(sizeOf(normal.rows), "row") + " of " + inQuotes(normal.data->name) +
                           " cannot set limits at " + percent(study.confidence) + "; their greatest values stand in");
    }
    return normal.projection;
}

std::optional<DetectedFault> faultOf(const LatentStudy& study, const PartFitter& fitPart, const Projection& validation,
                                     const Monitor& monitor) {
    Projection normal = heldOutProjection(study.model, study.training.matrix(), fitPart, monitor);
    for (const auto statistic : {&Projection::t2, &Projection::spe}) {
        Vector& values = normal.*statistic;
        values.conservativeResize(values.size() + validation.t2.size());
        values.tail(validation.t2.size()) = validation.*statistic;
    }
    return firstFault(study.model, normal, study.monitored->projection);
}

bool mostlyAlarms(const LatentStudy& study) {
    const Projection& rows = study.monitored->projection;
    return 2 * (rows.t2.array() > study.t2Limit || rows.spe.array() > study.speLimit).count() > rows.t2.size();
}

Flags exceeding(const Vector& values, double limit) {
    Flags flags(values.size());
    std::transform(values.begin(), values.end(), flags.begin(), [limit](double value) { return value > limit; });
    return flags;
}

Table sampleTable(const std::string& name, const LatentStudy& study, const ProjectedBlock& block) {
    const Projection& projection = block.projection;
    Table table{name,
                {columnOf("row", "", block.rows, [](int row) { return row + 1; }),
                 {"t2", "", toValues(projection.t2)},
                 {"spe", "", toValues(projection.spe)},
                 {"t2_alarm", "", exceeding(projection.t2, study.t2Limit)},
                 {"spe_alarm", "", exceeding(projection.spe, study.speLimit)}}};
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

/// Without its full stop.
std::string alarmCounts(const LatentStudy& study, const ProjectedBlock& block) {
    const long byT2 = (block.projection.t2.array() > study.t2Limit).count();
    const long bySpe = (block.projection.spe.array() > study.speLimit).count();
    return "Of " + counted(sizeOf(block.rows), "row") + " of " + inQuotes(block.data->name) + ", " +
           counted(byT2, "is", "are") + " above the " + percent(study.confidence) + " limit of T²" +
           (std::isnan(study.speLimit) ? "" : " and " + std::to_string(bySpe) + " above that of SPE") +
           (study.validation.empty() ? "" : ", as set from " + inQuotes(study.validation));
}

std::string trainingSentence(const LatentStudy& study) {
    const ProjectedBlock& block = study.training;
    bool hasAlarm = false;
    for (int i = 0, run = 0; i < sizeOf(block.rows); ++i) {
        run = study.isAlarm(block, i) ? run + 1 : 0;
        hasAlarm = hasAlarm || run > 0;
        if (run == lastingRun) {
            return alarmCounts(study, block) + "; the first lasting alarm starts at " +
                   rowText(*block.data, block.rows[i + 1 - lastingRun]) + ".";
        }
    }
    return alarmCounts(study, block) + (hasAlarm ? "; these alarms are brief." : ".");
}

std::string faultSentence(const LatentStudy& study) {
    const std::string reference = "held-out stretches of " + inQuotes(study.training.data->name) +
                                  (study.validation.empty() ? "" : " and the rows of " + inQuotes(study.validation));
    if (!study.fault) {
        return "No fault is detected: " + reference + " allow for as much.";
    }
    const ProjectedBlock& block = *study.monitored;
    const std::string one = study.fault->isInT2 ? "T² goes" : "SPE goes";
    return "A fault starts at " + rowText(*block.data, block.rows[study.fault->onset]) + ": " +
           (study.fault->isInT2 && study.fault->isInSpe ? "T² and SPE go" : one) + " beyond what " + reference +
           " allow for.";
}

Selection rowsToExplain(const LatentStudy& study, const Options& options, Warnings& warnings) {
    const Dataset& data = *study.watched().data;
    return options.find<std::string>("explain") ? Selection{{data.name, listedRows(data, options, "explain", warnings)}}
                                                : Selection();
}

} // namespace

OptionSpecs latentOptions(ComponentRule usualRule) {
    return {
        {.name = "components",
         .type = item::wholeNumber,
         .help = "How many components the model has.",
         .automatic = "by the rule",
         .limits = {1, 1e6}},
        {.name = "rule",
         .type = item::choice,
         .help =
             "Keep the components with an eigenvalue above the average, or fewer if those would hide outliers; or keep "
             "those that raise the cross-validated Q2.",
         .fallback = std::string(usualRule == ComponentRule::Q2 ? "q2" : "eigenvalue"),
         .words = {"eigenvalue", "q2"}},
        {.name = "monitor",
         .type = item::data,
         .help = "New data to project on the model.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .voids = {"explain"}},
        {.name = "confidence", .help = "Of the limits and the ellipse.", .fallback = 0.99, .limits = {0.5, 0.999999}},
        {.name = "validation",
         .label = "limits from",
         .type = item::data,
         .help = "Normal data that the model has not seen, whose quantiles become the limits.",
         .automatic = "theory",
         .group = OptionGroup::Data},
        exclusionOption("exclude_rows", "Rows of `data` that this model does not learn from."),
        exclusionOption("exclude_times", "Stretches of time that it does not learn from, written as for data."),
        {.name = "colour",
         .label = "colour by",
         .type = item::column,
         .help = "The column by which scores are coloured, or time.",
         .automatic = "data set",
         .group = OptionGroup::Data,
         .words = {"time"}},
        drawnComponentOption("across", 1),
        drawnComponentOption("up", 2),
        {.name = "explain",
         .type = item::rows,
         .help = "The rows whose contributions are reported: of `monitor`, or else of `data`.",
         .automatic = "those with an alarm",
         .group = OptionGroup::Advanced},
        {.name = "autoscale",
         .type = item::flag,
         .help = "Divide each centred column by its standard deviation.",
         .fallback = true,
         .group = OptionGroup::Advanced},
        {.name = "most_missing",
         .label = "most missing",
         .help = "A column or a row with a greater share of its cells missing is left out.",
         .fallback = 0.5,
         .limits = {0, 0.99},
         .group = OptionGroup::Advanced},
        {.name = "folds",
         .type = item::wholeNumber,
         .help = "Of cross-validation; as many as there are rows leaves one out at a time.",
         .fallback = static_cast<double>(Folds().count),
         .limits = {2, 10'000},
         .group = OptionGroup::Advanced},
        {.name = "interleave",
         .type = item::flag,
         .help = "Deal the rows to the folds in turn, and not in runs. This flatters a model of a time series.",
         .fallback = false,
         .group = OptionGroup::Advanced}};
}

FitOptions fitOptionsOf(const Options& options) {
    const std::optional<double> count = options.find<double>("components");
    return {.scale = options.get<bool>("autoscale") ? Scale::UnitVariance : Scale::Original,
            .components = count ? std::optional(static_cast<int>(*count)) : std::nullopt,
            .rule = options.get<std::string>("rule") == "q2" ? ComponentRule::Q2 : ComponentRule::ShowingOutliers,
            .folds = {static_cast<int>(options.get<double>("folds")), options.get<bool>("interleave")}};
}

LatentStudy studyOf(LatentModel model, const PartFitter& fitPart, Vector shares, const TrainingSet& training,
                    const Request& request, Warnings& warnings) {
    const int count = model.components();
    if (request.options.find<double>("components").value_or(0) > count) {
        warnings.push_back("the data holds only " + counted(count, "component"));
    }
    LatentStudy study{.model = std::move(model),
                      .variables = std::make_shared<const Texts>(training.samples.names()),
                      .shares = std::move(shares),
                      .confidence = request.options.get<double>("confidence"),
                      .across = drawnComponent(request.options, "across", 1, count, warnings)};
    study.up = drawnComponent(request.options, "up", study.across == 1 ? 1 : 2, count, warnings);
    study.training = projected(training.samples, study.model, training, request.monitor);
    if (request.data.contains("monitor")) {
        study.monitored =
            projected(blockLike(training, request, "monitor", warnings), study.model, training, request.monitor);
    }
    const Projection validation = setLimits(study, training, request, warnings);
    if (study.monitored) {
        study.fault = faultOf(study, fitPart, validation, request.monitor);
    }
    if (study.monitored && !study.fault && mostlyAlarms(study)) {
        warnings.emplace_back("most monitored rows raise an alarm, but the training data is too short or too unsteady "
                              "to rule out chance; a longer normal run would tell");
    }
    if (study.model.filler && !study.model.filler->hasConverged()) {
        warnings.emplace_back("the estimates of the missing cells had not settled; too many may be missing together");
    }
    return study;
}

std::string reasonForCount(const FitOptions& options, double firstLeftOut) {
    if (options.components) {
        return "as given";
    }
    if (options.rule == ComponentRule::Q2) {
        return "by cross-validation";
    }
    return firstLeftOut > 1 + 1e-9 ? "fewer than by the eigenvalue rule so that outliers show"
                                   : "by the eigenvalue rule";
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
    const Selection usual = rowsToExplain(*study, request.options, result.warnings);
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
