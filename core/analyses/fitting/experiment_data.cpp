#include "analyses/fitting/experiment_data.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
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
    const std::string advice = "; a formula of the data can give a tag the model's name";
    if (const auto lacking = std::ranges::find_if(outputs, lacksColumn);
        lacking != outputs.end() && options.has("outputs")) {
        throw options.error("outputs", "unknown-column",
                            inQuotes(data.name) + " has no column of numbers " + inQuotes(*lacking) + advice);
    }
    std::erase_if(outputs, lacksColumn);
    if (outputs.empty()) {
        throw options.error("outputs", "unknown-column",
                            "no column of " + inQuotes(data.name) + " is named after an output" + advice);
    }
    return outputs;
}

/// The rows that are used, in one group for each run.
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

/// Nothing if an input has no reading. A parameter whose column changes within the run becomes a time-varying input,
/// and is added to `driven`.
std::optional<Batch> batchOf(const Request& request, const InputColumns& inputs, const std::vector<int>& rows,
                             const Numbers& times, NameList& driven) {
    Batch batch;
    for (const auto& [name, column] : inputs) {
        SampledInput drive = driveOf(*column, times, rows, false);
        if (drive.values.empty()) {
            return std::nullopt;
        }
        batch.values[name] = drive.values.front();
        drive.parameter = indexOfName(request.model->parameters(), name);
        if (drive.parameter >= 0 && std::ranges::count(drive.values, drive.values.front()) < sizeOf(drive.values)) {
            batch.sampledInputs.push_back(std::move(drive));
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

void addRuns(ExperimentData& experiments, const Request& request, NameList& driven, Warnings& warnings) {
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
    std::vector<Batch>& batches = experiments.study.batches;
    std::map<NamedValues, int> known;
    long lacking = 0;
    for (const std::vector<int>& rows : groupsOf(request, data, order, experiments.areTrajectories)) {
        if (times[rows.front()] < 0) {
            throw options.error("time", "out-of-range",
                                "row " + std::to_string(rows.front() + 1) +
                                    " is at t = " + briefNumber(times[rows.front()]) + ", before the run starts");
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
            experiments.origins.push_back({index, i});
        }
    }
    if (lacking > 0) {
        warnings.emplace_back(
            "rows-left-out", counted(lacking, "row lacks an input and is", "rows lack an input and are") + " left out");
    }
}

/// Warns of columns that the user probably meant as inputs, as the time or as outputs.
void warnOfUnusedColumns(const Request& request, const ExperimentData& experiments, Warnings& warnings) {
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
            warnings.emplace_back("unused-input-column",
                                  "the column " + inQuotes(column) +
                                      " is not among the 'inputs', so every run has the model's own " +
                                      inQuotes(input));
        }
    }
    if (!experiments.areTrajectories && differs("t", experiments.times.front())) {
        warnings.emplace_back("unused-time-column", "the column 't' is not used, since 'until' gives the time of every "
                                                    "row; for a time series, leave 'until' out");
    }
    const NameList known = request.model->settableNames();
    for (const std::string& column : request.options.has("outputs") ? NameList() : data.variableNames()) {
        for (const Variable& output :
             std::ranges::count(known, column) > 0 ? std::vector<Variable>() : request.model->outputs()) {
            if (!data.find(output.name) && indexOfName(request.model->outputs(), column) < 0 &&
                inLowerCase(column) == inLowerCase(output.name)) {
                warnings.emplace_back("case-mismatch", "the column " + inQuotes(column) + " is not compared with " +
                                                           inQuotes(output.name) + ", since names are case-sensitive");
            }
        }
    }
}

/// A figure along time or the rows, with an empty panel for each output that is drawn.
Figure figureOfOutputs(const ExperimentData& experiments, std::string name, std::string title) {
    Figure figure{std::move(name), std::move(title),
                  experiments.areTrajectories ? Axis{"t", experiments.timeUnit} : Axis{.name = "row", .isWhole = true}};
    for (int k = 0; k < std::min(sizeOf(experiments.outputs), mostDrawnOutputs); ++k) {
        figure.panels.push_back({axisOf(experiments.output(k))});
    }
    return figure;
}

Samples positionsOfRows(const ExperimentData& experiments) {
    Numbers numbers(experiments.rows.begin(), experiments.rows.end());
    std::ranges::for_each(numbers, [](double& row) { ++row; });
    return share(experiments.areTrajectories ? experiments.times : numbers);
}

void addPrediction(Panel& panel, const ExperimentData& experiments, const Vector& values, Series look) {
    const Samples x = positionsOfRows(experiments);
    const std::vector<bool> continuesRun = experiments.continuesRun();
    SeriesBuilder points;
    for (int i = 0; i < values.size(); ++i) {
        if (experiments.areTrajectories && i > 0 && !continuesRun[i]) {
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
    until.label = "Measurement time";
    until.help = "Each row is a separate run, which was measured at this time.";
    until.automatic = "the rows have their own times";
    const OptionSpecs timing = inputOptions();
    return {
        setOption(),
        {.name = "data",
         .label = "Measurements",
         .type = item::data,
         .help = "The model is compared with this data set.",
         .group = OptionGroup::Data,
         .voids = {"time"}},
        until,
        {.name = "inputs",
         .label = "Input columns",
         .type = tableOf(NameSource::Inputs, item::numericColumn),
         .help = "Each parameter or initial state that differs between runs is read from its column.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .first = inputsByName},
        optionalSpec("outputs", "Measured outputs", listOf(item::output), "all that have a column",
                     "Each of these outputs is compared with the column of the same name.", OptionGroup::Data),
        optionalSpec("batch", "Batch column", item::column, "one run",
                     "Rows with the same value in this column form one trajectory.", OptionGroup::Advanced),
        optionalSpec("time", "Time column", item::column, "the time column of the data",
                     "This column gives t along a trajectory. Dates and times of day count from each run's first row.",
                     OptionGroup::Advanced),
        timing[indexOfName(timing, "time_unit")],
        optionalSpec("repetition", "Repetition column", item::column, "all rows are used",
                     "Only the rows that have the first value of this column are used.", OptionGroup::Advanced)};
}

ExperimentData experimentsOf(const Request& request, ModelSource source, Warnings& warnings) {
    const Dataset& data = *request.data.at("data");
    const Options& options = request.options;
    ExperimentData experiments;
    experiments.study = {.values = options.get<NamedValues>("set"), .relativeTolerance = options.get<double>("rtol")};
    experiments.outputs = outputsOf(request, data);
    experiments.timeUnit = request.timeUnit;
    experiments.areTrajectories = options.has("time") || !options.has("until");
    if (experiments.areTrajectories && !options.has("time") && !data.time()) {
        throw options.error("", "missing-option",
                            "give 'until', the time at which each row was measured, or 'time', a column of times");
    }
    addRuns(experiments, request, source.driven, warnings);
    experiments.study.model = Model::compile(source);
    experiments.observed.resize(sizeOf(experiments.rows), sizeOf(experiments.outputs));
    for (int k = 0; k < sizeOf(experiments.outputs); ++k) {
        const std::string& output = experiments.outputs[k];
        experiments.study.outputs.push_back(indexOfName(experiments.study.model->outputs(), output));
        const SharedColumn readings = inModelUnit(request, data, data.findQuantity(output), output, "outputs");
        experiments.observed.col(k) = toVector(*readings->numbers())(experiments.rows);
    }
    if (experiments.measurementCount() == 0) {
        throw options.error("data", "too-little-data",
                            inQuotes(data.name) + " has no row with all inputs and a measurement");
    }
    warnOfUnusedColumns(request, experiments, warnings);
    return experiments;
}

std::string ExperimentData::description() const {
    return counted(measurementCount(), "measurement") + " of " + listed(outputs) +
           (areTrajectories ? " along " + counted(sizeOf(study.batches), "run")
                            : " at " + quantityText("t", times.front(), timeUnit));
}

Table ExperimentData::predictionTable(const Matrix& predictions) const {
    Table result{"predictions", {columnOf("row", "", rows, [](int row) { return row + 1; }), {"t", "", times}}};
    for (int k = 0; k < sizeOf(outputs); ++k) {
        const std::string unit = axisOf(output(k)).unit;
        result.columns.push_back({outputs[k], unit, toValues(observed.col(k))});
        result.columns.push_back({outputs[k] + "_predicted", unit, toValues(predictions.col(k))});
    }
    return result;
}

Figure ExperimentData::residualFigure(const Matrix& changed, const std::string& label) const {
    Figure figure = figureOfOutputs(*this, "residuals", "Residuals");
    const Samples x = positionsOfRows(*this);
    for (int k = 0; k < sizeOf(figure.panels); ++k) {
        const auto residualsOf = [&](const Matrix& model) { return share(toValues(observed.col(k) - model.col(k))); };
        std::vector<Series>& series = figure.panels[k].series;
        if (!label.empty()) {
            series.push_back({.label = "nominal", .style = Style::NewSample, .x = x, .y = residualsOf(nominal)});
        }
        series.push_back({.label = label, .style = Style::Sample, .x = x, .y = residualsOf(changed)});
        series.push_back({.style = Style::Level, .x = share({notANumber}), .y = share({0})});
    }
    return figure;
}

Figure ExperimentData::matchFigure(const Matrix& changed, const std::string& label) const {
    Figure figure = figureOfOutputs(*this, "match", "Data and model");
    for (int k = 0; k < sizeOf(figure.panels); ++k) {
        Panel& panel = figure.panels[k];
        addPrediction(panel, *this, nominal.col(k), {.label = "nominal", .style = Style::ExcludedTrend});
        addPrediction(panel, *this, observed.col(k), {.label = "measured", .style = Style::Sample});
        addPrediction(panel, *this, changed.col(k), {.label = label, .style = Style::Trend, .colour = 1});
    }
    return figure;
}

} // namespace retort
