#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/sensor/sensor_trial.h"
#include "sensor/regression.h"
#include "support/text.h"

#include <array>

namespace retort {
namespace {

constexpr std::array<const char*, 3> predictorNames{"network", "linear", "persistence"};

struct Predictions {
    std::array<Vector, predictorNames.size()> by;
    Flags isOutside;
    Texts outsideInputs; ///< The first that is, in each place.
};

Predictions predictionsOf(const SensorTrial& trial) {
    const SoftSensor& sensor = trial.sensor;
    Predictions predictions{
        {sensor(trial.values), linearValuesOf(sensor.linear, trial.values), trial.history.lastTargets(sensor.labDelay)},
        Flags(trial.history.size()),
        Texts(trial.history.size())};
    for (int i = sensor.inputCount() - 1; i >= 0; --i) {
        const std::string name = sensor.inputs[i].name();
        for (int place = 0; place < trial.history.size(); ++place) {
            if (sensor.isOutside(i, trial.values(place, i)) && !std::isnan(predictions.by[0][place])) {
                predictions.isOutside[place] = true;
                predictions.outsideInputs[place] = name;
            }
        }
    }
    return predictions;
}

Numbers historyPositions(const ProcessHistory& history, const RowAxis& axis) {
    return *columnOf("", "", history.rows(), [&axis](int row) { return (*axis.positions)[row]; }).numbers();
}

Table predictionTable(const SensorTrial& trial, const Predictions& predictions) {
    const ProcessHistory& history = trial.history;
    Table table{"predictions", {columnOf("row", "", history.rows(), [](int row) { return row + 1; })}};
    if (const SharedColumn time = history.data().time()) {
        table.columns.push_back(
            {time->name, time->unit, historyPositions(history, RowAxis(history.data())), {}, time->isDate});
    }
    Texts parts(history.size());
    for (const SamplePart& part : trial.parts) {
        std::ranges::for_each(part.places, [&](int place) { parts[place] = part.name; });
    }
    std::ranges::for_each(trial.outliers, [&parts](int place) { parts[place] = "outlier"; });
    table.columns.insert(table.columns.end(),
                         {{"part", "", parts}, {"measured", trial.sensor.unit, toValues(history.targets())}});
    for (int k = 0; k < sizeOf(predictorNames); ++k) {
        table.columns.push_back({predictorNames.at(k), trial.sensor.unit, toValues(predictions.by.at(k))});
    }
    table.columns.insert(table.columns.end(),
                         {{"outside", "", predictions.isOutside}, {"outside_input", "", predictions.outsideInputs}});
    return table;
}

Table scoreTable(const SensorTrial& trial, const Predictions& predictions) {
    Texts parts;
    Texts predictors;
    std::vector<Accuracy> scores;
    for (auto part = trial.parts.rbegin(); part != trial.parts.rend(); ++part) {
        parts.insert(parts.end(), predictorNames.size(), part->name);
        predictors.insert(predictors.end(), predictorNames.begin(), predictorNames.end());
        std::ranges::transform(predictions.by, std::back_inserter(scores), [&](const Vector& predicted) {
            return accuracyOf(predicted, trial.history.targets(), part->places);
        });
    }
    return {"scores",
            {{"part", "", parts},
             {"predictor", "", predictors},
             columnOf("samples", "", scores, &Accuracy::count),
             columnOf("rmse", trial.sensor.unit, scores, &Accuracy::rmse),
             columnOf("r2", "", scores, &Accuracy::r2),
             columnOf("mean_percent_error", "%", scores, &Accuracy::meanPercent)}};
}

/// From the place `first` on.
Figure trendFigure(std::string name, std::string title, const SensorTrial& trial, const Predictions& predictions,
                   int first) {
    const RowAxis axis(trial.history.data());
    const Numbers positions = historyPositions(trial.history, axis);
    const Samples along = share({positions.begin() + first, positions.end()});
    const auto rest = [first](const Vector& values) { return share({values.begin() + first, values.end()}); };
    Panel panel{{trial.sensor.target, trial.sensor.unit}};
    if (first > 0 || trial.parts.size() < 2) {
        panel.series.push_back({.label = "linear",
                                .style = Style::Trend,
                                .colour = 4,
                                .x = along,
                                .y = rest(predictions.by[1]),
                                .isAscending = true});
    }
    panel.series.push_back(
        {.label = "network", .style = Style::Trend, .x = along, .y = rest(predictions.by[0]), .isAscending = true});
    std::array<SeriesBuilder, 4> marks;
    auto& [measured, outside, outliers, borders] = marks;
    for (int place = first; place < trial.history.size(); ++place) {
        if (const double target = trial.history.targets()[place]; !std::isnan(target)) {
            (std::ranges::binary_search(trial.outliers, place) ? outliers : measured).add(positions[place], target);
        }
        if (predictions.isOutside[place]) {
            outside.add(positions[place], predictions.by[0][place]);
        }
    }
    for (int k = 1; first == 0 && k < sizeOf(trial.parts); ++k) {
        borders.add(positions[trial.parts[k].places.front()], notANumber);
    }
    // What a broken instrument makes of the prediction would flatten all else; its mark stays at the edge.
    const Range usual = trial.sensor.targetRange().unitedWith(extentOf(measured.y));
    const Range room{usual.at(-0.15), usual.at(1.15)};
    if (const Range drawn = extentOf(*panel.series.front().y).unitedWith(extentOf(outside.y));
        drawn.unitedWith(room) != room) {
        panel.y.range = room;
        std::ranges::for_each(outside.y,
                              [&room](double& value) { value = std::clamp(value, room.at(0.02), room.at(0.98)); });
    }
    measured.moveInto(panel, {.label = "measured", .style = Style::Reading, .colour = 2});
    outside.moveInto(panel, {.label = "input out of range", .style = Style::Alarm});
    outliers.moveInto(panel, {.label = "outlier", .style = Style::SpecialPoint, .colour = 7});
    borders.moveInto(panel, {.label = joined(namesOf(trial.parts), " | "), .style = Style::Event});
    return {std::move(name), std::move(title), axis.axis, {panel}};
}

Figure parityFigure(const SensorTrial& trial, const Predictions& predictions) {
    const SoftSensor& sensor = trial.sensor;
    Panel panel{{"predicted", sensor.unit}};
    std::array<SeriesBuilder, 3> points;
    auto& [known, judged, outside] = points;
    Range extent = emptyRange;
    for (const SamplePart& part : trial.parts) {
        for (const int place : part.places) {
            const auto [low, high] = std::minmax(trial.history.targets()[place], predictions.by[0][place]);
            SeriesBuilder& own = predictions.isOutside[place] ? outside : judged;
            (&part == &trial.parts.back() ? own : known).add(trial.history.targets()[place], predictions.by[0][place]);
            extent = extent.unitedWith({low, high});
        }
    }
    known.moveInto(panel, {.label = "trained on", .style = Style::Reading, .colour = 2});
    judged.moveInto(panel, {.label = trial.parts.back().name, .style = Style::Sample});
    outside.moveInto(panel, {.label = "out of range", .style = Style::Alarm});
    panel.series.push_back(
        {.style = Style::Limit, .x = share({extent.low, extent.high}), .y = share({extent.low, extent.high})});
    return {"parity", "Parity", {"measured " + sensor.target, sensor.unit}, {panel}};
}

std::string outsideText(const SensorTrial& trial, const Predictions& predictions, int first) {
    std::map<std::string, int> counts;
    int total = 0;
    for (int place = first; place < trial.history.size(); ++place) {
        if (predictions.isOutside[place]) {
            ++counts[predictions.outsideInputs[place]];
            ++total;
        }
    }
    const auto most = std::ranges::max_element(counts, {}, &std::pair<const std::string, int>::second);
    return total == 0 ? ""
                      : "in " + counted(total, first > 0 ? "test row" : "row") + " (" +
                            percent(static_cast<double>(total) / (trial.history.size() - first), 2) +
                            ") an input is outside its training range, most often " + inQuotes(most->first) +
                            (trial.sensor.fade ? "; the sensor extrapolates there, and leans on the linear fit"
                                               : "; the sensor extrapolates there");
}

/// For a score that one sample, or targets of zero, may leave undefined.
std::string scoreText(double score) {
    return std::isnan(score) ? "(undefined)" : briefNumber(score, 3);
}

void addScores(Result& result, const SensorTrial& trial, const Predictions& predictions) {
    const SamplePart& judged = trial.parts.back();
    std::array<Accuracy, predictorNames.size()> scores;
    Texts bars;
    Numbers errors;
    for (int k = 0; k < sizeOf(scores); ++k) {
        const Accuracy& score = scores.at(k) = accuracyOf(predictions.by.at(k), trial.history.targets(), judged.places);
        const std::string name = predictorNames.at(k);
        result.values.insert(result.values.end(), {{name + "_r2", score.r2},
                                                   {name + "_rmse", score.rmse},
                                                   {name + "_mean_percent_error", score.meanPercent}});
        if (score.count > 0) {
            bars.push_back(name + ": R² " + scoreText(score.r2));
            errors.push_back(score.rmse);
        }
    }
    result.values.push_back({judged.name + "_samples", static_cast<double>(judged.places.size())});
    result.figures.push_back(rankingFigure("scores", "Beside the baselines",
                                           {"RMSE on the " + judged.name + " samples", trial.sensor.unit}, bars, errors,
                                           1));
    std::vector<int> inside = judged.places;
    if (std::erase_if(inside, [&predictions](int place) { return predictions.isOutside[place]; }) > 0 &&
        !inside.empty()) {
        result.findings.push_back("On the " + counted(sizeOf(inside), "sample") +
                                  " with all inputs inside the training range, the network's RMSE is " +
                                  briefNumber(accuracyOf(predictions.by[0], trial.history.targets(), inside).rmse, 3) +
                                  ".");
    }
    const auto& [network, linear, persistence] = scores;
    const SoftSensor& sensor = trial.sensor;
    result.summary = "On " + counted(sizeOf(judged.places), judged.name + " sample") + " the " +
                     std::to_string(sensor.inputCount()) + "-" + std::to_string(sensor.network.neuronCount()) +
                     "-1 network predicts " + sensor.target + " with R² = " + scoreText(network.r2) + ", an RMSE of " +
                     amountText(network.rmse, sensor.unit, 3) + " and a mean error of " +
                     scoreText(network.meanPercent) + " %. The linear fit has R² = " + scoreText(linear.r2) +
                     ", persistence " + scoreText(persistence.r2) + ".";
    if (std::min(linear.rmse, persistence.count > 0 ? persistence.rmse : infinity) < network.rmse) {
        result.summary += persistence.rmse < linear.rmse ? " Repeating the last measured value does best."
                                                         : " The linear fit does best.";
    }
}

} // namespace

void addTrial(Result& result, const SensorTrial& trial) {
    const Predictions predictions = predictionsOf(trial);
    const int first = trial.parts.size() > 1 ? trial.parts.back().places.front() : 0;
    result.figures.push_back(trendFigure("trend", first > 0 ? "Test rows" : "Trend", trial, predictions, first));
    if (first > 0) {
        result.figures.push_back(trendFigure("history", "All rows", trial, predictions, 0));
    }
    if (trial.parts.empty()) {
        const long count = predictions.by[0].array().isFinite().count();
        result.summary = "The sensor gives " + trial.sensor.target + " in " + counted(count, "row") +
                         ". There is no measured value to judge it by.";
    } else {
        result.figures.push_back(parityFigure(trial, predictions));
        addScores(result, trial, predictions);
        result.tables.push_back(scoreTable(trial, predictions));
    }
    result.tables.push_back(predictionTable(trial, predictions));
    result.values.push_back({"rows_outside", static_cast<double>(std::count(predictions.isOutside.begin() + first,
                                                                            predictions.isOutside.end(), true))});
    if (const std::string text = outsideText(trial, predictions, first); !text.empty()) {
        result.warnings.push_back(text);
    }
}

std::string inputsText(const SoftSensor& sensor) {
    Texts columns;
    int deepest = 0;

    std::string last;
    for (const SensorInput& input : sensor.inputs) {
        if (input.column == sensor.target) {
            last = "the last measured " + sensor.target + " that is " + counted(input.lag, "row") + " old or more";
        } else {
            if (std::ranges::count(columns, input.column) == 0) {
                columns.push_back(input.column);
            }
            deepest = std::max(deepest, input.lag);
        }
    }
    const std::string reach = deepest == 0 ? "" : ", up to " + counted(deepest, "row") + " back";
    return "Inputs: " + listed(columns) + reach + (last.empty() || columns.empty() ? "" : "; ") + last + ".";
}

void addExports(Result& result, const SoftSensor& sensor) {

    result.files = {{"sensor.model", modelTextOf(sensor)}, {"sensor.c", cTextOf(sensor)}};
    result.actions.push_back({.label = "Export as model text…", .savedFile = "sensor.model"});
    result.actions.push_back({.label = "Export as C…", .savedFile = "sensor.c"});
}

} // namespace retort
