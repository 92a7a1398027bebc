#include "analyses/fitting/experiments.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
#include "analyses/simulation/campaign_plan.h"
#include "data/time_scale.h"
#include "data/time_series.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostDrawnOutputs = 6;

NameList outputsOf(const Request& request, const Dataset& data) {
    const Options& options = request.options;
    const auto lacksColumn = [&data](const std::string& name) {
        const SharedColumn column = data.findQuantity(name);
        return !column || !column->isQuantity();
    };
    NameList outputs = options.find<NameList>("outputs").value_or(namesOf(request.model->outputs()));
    if (const auto lacking = std::ranges::find_if(outputs, lacksColumn);
        lacking != outputs.end() && options.find<NameList>("outputs")) {
        throw options.error("outputs", inQuotes(data.name) + " has no column of numbers " + inQuotes(*lacking) +
                                           "; a formula of the data can give a tag the model's name");
    }
    std::erase_if(outputs, lacksColumn);
    if (outputs.empty()) {
        throw options.error(
            "outputs", "no column of " + inQuotes(data.name) +
                           " is named after a state or let; a formula of the data can give a tag the model's name");
    }
    return outputs;
}

/// The rows that count, in groups of one run each.
std::vector<std::vector<int>> groupsOf(const Request& request, const Dataset& data, const std::vector<int>& order,
                                       bool areTrajectories) {
    const SharedColumn batch = data.find(request.options.find<std::string>("batch").value_or(""));
    const SharedColumn repetition = data.find(request.options.find<std::string>("repetition").value_or(""));
    std::map<std::string, int> numbers;
    std::vector<std::vector<int>> groups;
    for (const int row : order) {
        if (repetition && repetition->text(row) != repetition->text(order.front())) {
            continue;
        }
        const std::string own = batch ? batch->text(row) : "";
        const auto [entry, isNew] = numbers.try_emplace(areTrajectories ? own : std::to_string(row), sizeOf(groups));
        groups.resize(groups.size() + (isNew ? 1 : 0));
        groups[entry->second].push_back(row);
    }
    return groups;
}

/// Nothing if an input has no reading. A parameter whose column changes within the run follows it.
std::optional<Batch> batchOf(const Request& request, const InputColumns& inputs, const std::vector<int>& rows,
                             const Numbers& times, NameList& driven) {
    Batch batch;
    for (const auto& [name, column] : inputs) {
        Drive drive = driveOf(*column, times, rows, false);
        if (drive.values.empty()) {
            return std::nullopt;
        }
        batch.values[name] = drive.values.front();
        drive.parameter = indexOfName(request.model->parameters(), name);
        if (drive.parameter >= 0 && std::ranges::count(drive.values, drive.values.front()) < sizeOf(drive.values)) {
            batch.drives.push_back(std::move(drive));
            if (std::ranges::count(driven, name) == 0) {
                driven.push_back(name);
            }
        }
    }
    for (const int row : rows) {
        batch.times.push_back(times[row]);
    }
    return batch;
}

/// Each run starts at its own first row, whether or not that is excluded.
void startRunsAtFirstRows(Numbers& times, const Column& batch) {
    std::map<std::string, double> starts;
    for (int row = 0; row < sizeOf(times); ++row) {
        double& start = starts.try_emplace(batch.text(row), infinity).first->second;
        start = std::fmin(start, times[row]);
    }
    for (int row = 0; row < sizeOf(times); ++row) {
        times[row] -= starts[batch.text(row)];
    }
}

void addRuns(Experiments& experiments, const Request& request, NameList& driven, Warnings& warnings) {
    const Dataset& data = *request.data.at("data");
    const Options& options = request.options;
    Numbers times = experiments.areTrajectories ? modelTimes(request, data)
                                                : Numbers(data.rowCount(), options.get<double>("until"));
    const std::vector<int> order = rowsInTimeOrder(data, times);
    if (const SharedColumn labels = data.find(options.find<std::string>("batch").value_or(""));
        labels && experiments.areTrajectories && countsFromFirstRow(timeColumnOf(options, data))) {
        startRunsAtFirstRows(times, *labels);
    }
    const InputColumns inputs = inputColumnsOf(request);
    std::vector<Batch>& batches = experiments.campaign.batches;
    std::map<NamedValues, int> known;
    long lacking = 0;
    for (const std::vector<int>& rows : groupsOf(request, data, order, experiments.areTrajectories)) {
        if (times[rows.front()] < 0) {
            throw options.error("time", "row " + std::to_string(rows.front() + 1) + " is at t = " +
                                            briefNumber(times[rows.front()]) + ", before the run starts");
        }
        const std::optional<Batch> batch = batchOf(request, inputs, rows, times, driven);
        if (!batch) {
            lacking += sizeOf(rows);
            continue;
        }
        // Repetitions of the same inputs share one run.
        const int index = experiments.areTrajectories ? sizeOf(batches)
                                                      : known.try_emplace(batch->values, sizeOf(batches)).first->second;
        if (index == sizeOf(batches)) {
            batches.push_back(*batch);
        }
        for (int i = 0; i < sizeOf(rows); ++i) {
            experiments.rows.push_back(rows[i]);
            experiments.times.push_back(times[rows[i]]);
            experiments.places.emplace_back(index, i);
        }
    }
    if (lacking > 0) {
        warnings.push_back("left out, for lack of an input: " + counted(lacking, "row"));
    }
}

/// Columns that look as if they were meant to count.
void warnOfUnusedColumns(const Request& request, const Experiments& experiments, Warnings& warnings) {
    const Dataset& data = *request.data.at("data");
    const auto differs = [&data](const std::string& name, double value) {
        const SharedColumn column = data.findQuantity(name);
        return column && column->isQuantity() &&
               std::ranges::any_of(data.includedValues(*column),
                                   [value](double cell) { return std::abs(cell - value) > 1e-9 * std::abs(value); });
    };
    const NamedTexts inputs = request.options.find<NamedTexts>("inputs").value_or(NamedTexts());
    for (const std::string& input : request.model->inputNames()) {
        if (const std::string column = inputColumnName(*request.model, input);
            !inputs.contains(input) && differs(column, inputValue(*request.model, request.setting, input))) {
            warnings.push_back("the column " + inQuotes(column) +
                               " is not among the 'inputs', so every run has the model's own " + inQuotes(input));
        }
    }
    if (!experiments.areTrajectories && differs("t", experiments.times.front())) {
        warnings.emplace_back("the column 't' is not used, since 'until' is given: every row counts as measured then; "
                              "for a time series, leave 'until' out");
    }
    const auto isSameLetter = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
    const NameList known = request.model->settableNames();
    for (const std::string& column : request.options.find<NameList>("outputs") ? NameList() : data.variableNames()) {
        for (const Variable& output :
             std::ranges::count(known, column) > 0 ? std::vector<Variable>() : request.model->outputs()) {
            if (!data.find(output.name) && indexOfName(request.model->outputs(), column) < 0 &&
                std::ranges::equal(column, output.name, isSameLetter)) {
                warnings.push_back("the column " + inQuotes(column) + " is not compared with " + inQuotes(output.name) +
                                   ", since names are case-sensitive");
            }
        }
    }
}

Axis outputAxis(const Experiments& experiments, int k) {
    return axisOf(experiments.campaign.model->outputs()[experiments.campaign.outputs[k]]);
}

Figure figureAlongRows(const Experiments& experiments, std::string name, std::string title,
                       const std::string& timeUnit) {
    return {std::move(name), std::move(title),
            experiments.areTrajectories ? Axis{"t", timeUnit} : Axis{.name = "row", .isWhole = true}};
}

Samples positionsOfRows(const Experiments& experiments) {
    Numbers numbers(experiments.rows.begin(), experiments.rows.end());
    std::ranges::for_each(numbers, [](double& row) { ++row; });
    return share(experiments.areTrajectories ? experiments.times : numbers);
}

void addPrediction(Panel& panel, const Experiments& experiments, const Vector& values, Series look) {
    const Samples x = positionsOfRows(experiments);
    const std::vector<bool> followsOn = experiments.followsOn();
    SeriesBuilder points;
    for (int i = 0; i < values.size(); ++i) {
        if (experiments.areTrajectories && i > 0 && !followsOn[i]) {
            points.add(notANumber, notANumber);
        }
        points.add((*x)[i], values[i]);
    }
    points.moveInto(panel, std::move(look));
}

} // namespace

OptionSpecs experimentOptions() {
    OptionSpec until = untilOption();
    until.first = measuringTimeOfUntimedRows;
    until.help = "Each row is then a run that was measured at this time.";
    until.automatic = "rows have times";
    const OptionSpecs timing = inputOptions();
    return {
        setOption(),
        {.name = "data",
         .type = item::data,
         .help = "The measurements.",
         .group = OptionGroup::Data,
         .voids = {"time"}},
        until,
        {.name = "inputs",
         .type = tableOf(NameSource::Inputs, item::numericColumn),
         .help = "The column for each parameter or initial state that differs from run to run.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .first = inputsByName},
        {.name = "outputs",
         .type = listOf(item::output),
         .help = "What was measured, each in the column of its name.",
         .automatic = "all with a column"},
        {.name = "batch",
         .type = item::column,
         .help = "For trajectories, the column that tells the runs apart.",
         .automatic = "one run",
         .group = OptionGroup::Advanced},
        {.name = "time",
         .type = item::column,
         .help = "For trajectories, the column that gives t. Dates and times of day count from each run's first row.",
         .automatic = "the data's own",
         .group = OptionGroup::Advanced},
        timing[indexOfName(timing, "time_unit")],
        {.name = "repetition",
         .type = item::column,
         .help = "Only the rows of this column's first value are used.",
         .automatic = "all rows",
         .group = OptionGroup::Advanced}};
}

Experiments experimentsOf(const Request& request, ModelSource source, double relativeTolerance, Warnings& warnings) {
    const Dataset& data = *request.data.at("data");
    const Options& options = request.options;
    Experiments experiments{
        .campaign = {.values = options.get<NamedValues>("set"), .relativeTolerance = relativeTolerance},
        .outputs = outputsOf(request, data),
        .areTrajectories = options.find<std::string>("time") || !options.find<double>("until")};
    if (experiments.areTrajectories && !options.find<std::string>("time") && !data.time()) {
        throw options.error("", "give 'until', the time at which each row was measured, or 'time', a column of times");
    }
    addRuns(experiments, request, source.driven, warnings);
    experiments.campaign.model = Model::compile(source);
    experiments.observed.resize(sizeOf(experiments.rows), sizeOf(experiments.outputs));
    for (int k = 0; k < sizeOf(experiments.outputs); ++k) {
        experiments.campaign.outputs.push_back(
            indexOfName(experiments.campaign.model->outputs(), experiments.outputs[k]));
        const std::string& output = experiments.outputs[k];
        const SharedColumn readings = inModelUnit(request, data, data.findQuantity(output), output, "outputs");
        experiments.observed.col(k) = toVector(*readings->numbers())(experiments.rows);
    }
    if (experiments.observed.array().isNaN().all()) {
        throw options.error("data", inQuotes(data.name) + " has no row with all inputs and a measurement");
    }
    warnOfUnusedColumns(request, experiments, warnings);
    return experiments;
}

Matrix Experiments::gathered(const std::vector<BatchResult>& results) const {
    Matrix predictions(observed.rows(), observed.cols());
    for (int i = 0; i < predictions.rows(); ++i) {
        predictions.row(i) = results[places[i].first].outputs.row(places[i].second);
    }
    return predictions;
}

Matrix Experiments::predicted(const Variation& variation, const Monitor& monitor) const {
    const std::vector<BatchResult> results = runCampaign(campaign, variation, monitor);
    monitor.throwIfCancelled();
    return gathered(results);
}

Matrix Experiments::start(const Monitor& monitor, Warnings& warnings) {
    const std::vector<BatchResult> results = runCampaign(campaign, {}, monitor);
    monitor.throwIfCancelled();
    Matrix predictions = gathered(results);
    const long lost = (predictions.array().isNaN() && !observed.array().isNaN()).count();
    const auto failed = std::ranges::find_if(results, [](const BatchResult& run) { return run.failure.has_value(); });
    const Diagnostic cause = failed == results.end() ? Diagnostic{{}, "an output has no value"} : *failed->failure;
    observed = predictions.array().isNaN().select(notANumber, observed);
    if (observed.array().isNaN().all()) {
        throw InputError(cause.place, "the model predicts none of the measurements: " + cause.message);
    }
    if (lost > 0) {
        warnings.push_back("left out, since the model does not reach them: " + counted(lost, "measurement") + "; " +
                           cause.message);
    }
    return predictions;
}

std::string Experiments::description(const std::string& timeUnit) const {
    return counted((!observed.array().isNaN()).count(), "measurement") + " of " + listed(outputs) +
           (areTrajectories ? " along " + counted(sizeOf(campaign.batches), "run")
                            : " at " + quantityText("t", times.front(), timeUnit));
}

std::vector<bool> Experiments::followsOn() const {
    std::vector<bool> follows(places.size());
    std::transform(places.begin(), places.end(), follows.begin(), [](const auto& place) { return place.second > 0; });
    return follows;
}

Table Experiments::table(const std::string& name, const Matrix& predictions) const {
    Table result{name, {columnOf("row", "", rows, [](int row) { return row + 1; }), {"t", "", times}}};
    for (int k = 0; k < sizeOf(outputs); ++k) {
        const std::string unit = outputAxis(*this, k).unit;
        result.columns.push_back({outputs[k], unit, toValues(observed.col(k))});
        result.columns.push_back({outputs[k] + "_predicted", unit, toValues(predictions.col(k))});
    }
    return result;
}

Figure residualFigure(const Experiments& experiments, const std::string& timeUnit, const Matrix& before,
                      const Matrix& after, const std::string& afterLabel) {
    Figure figure = figureAlongRows(experiments, "residuals", "Residuals", timeUnit);
    const Samples x = positionsOfRows(experiments);
    for (int k = 0; k < std::min(sizeOf(experiments.outputs), mostDrawnOutputs); ++k) {
        Panel& panel = figure.panels.emplace_back(Panel{outputAxis(experiments, k)});
        if (before.size() > 0) {
            panel.series.push_back({.label = "unchanged",
                                    .style = Style::NewSample,
                                    .x = x,
                                    .y = share(toValues(experiments.observed.col(k) - before.col(k)))});
        }
        panel.series.push_back({.label = afterLabel,
                                .style = Style::Sample,
                                .x = x,
                                .y = share(toValues(experiments.observed.col(k) - after.col(k)))});
        panel.series.push_back({.style = Style::Level, .x = share({notANumber}), .y = share({0})});
    }
    return figure;
}

Figure matchFigure(const Experiments& experiments, const std::string& timeUnit, const Matrix& before,
                   const Matrix& after, const std::string& afterLabel) {
    Figure figure = figureAlongRows(experiments, "match", "Data and model", timeUnit);
    for (int k = 0; k < std::min(sizeOf(experiments.outputs), mostDrawnOutputs); ++k) {
        Panel& panel = figure.panels.emplace_back(Panel{outputAxis(experiments, k)});
        addPrediction(panel, experiments, before.col(k), {.label = "unchanged", .style = Style::ExcludedTrend});
        addPrediction(panel, experiments, experiments.observed.col(k), {.label = "measured", .style = Style::Sample});
        addPrediction(panel, experiments, after.col(k), {.label = afterLabel, .style = Style::Trend, .colour = 1});
    }
    return figure;
}

} // namespace retort
