#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/sensor/sensor_parts.h"
#include "support/text.h"

#include <array>

namespace retort {
namespace {

constexpr std::array<const char*, 3> predictorNames{"network", "linear", "persistence"};
constexpr std::array predictorMembers{&Predictions::network, &Predictions::linear, &Predictions::persistence};

Numbers historyPositions(const ProcessHistory& history, const RowAxis& axis) {
    return *columnOf("", "", history.rows(), [&axis](int row) { return (*axis.positions)[row]; }).numbers();
}

Table predictionTable(const SensorSamples& samples, const Predictions& predictions) {
    const ProcessHistory& history = samples.history;
    Table table{"predictions", {columnOf("row", "", history.rows(), [](int row) { return row + 1; })}};
    if (const SharedColumn time = history.data().time()) {
        table.columns.push_back(
            {time->name, time->unit, historyPositions(history, RowAxis(history.data())), {}, time->isDate});
    }
    Texts parts(history.size());
    for (const SamplePart& part : samples.parts) {
        std::ranges::for_each(part.indices, [&](int index) { parts[index] = part.name; });
    }
    std::ranges::for_each(samples.outliers, [&parts](int index) { parts[index] = "outlier"; });
    table.columns.insert(table.columns.end(),
                         {{"part", "", parts}, {"measured", samples.sensor.unit, toValues(history.targets())}});
    for (int k = 0; k < sizeOf(predictorNames); ++k) {
        table.columns.push_back(
            {predictorNames.at(k), samples.sensor.unit, toValues(predictions.*predictorMembers.at(k))});
    }
    table.columns.insert(table.columns.end(),
                         {{"outside", "", predictions.isOutside}, {"outside_input", "", predictions.outsideInputs}});
    return table;
}

Table scoreTable(const SensorSamples& samples, const Predictions& predictions) {
    Texts parts;
    Texts names;
    std::vector<PredictionAccuracy> scores;
    for (auto part = samples.parts.rbegin(); part != samples.parts.rend(); ++part) {
        parts.insert(parts.end(), predictorNames.size(), part->name);
        names.insert(names.end(), predictorNames.begin(), predictorNames.end());
        std::ranges::transform(predictorMembers, std::back_inserter(scores), [&](const auto predictor) {
            return accuracyOf(predictions.*predictor, samples.history.targets(), part->indices);
        });
    }
    return {"scores",
            {{"part", "", parts},
             {"predictor", "", names},
             columnOf("samples", "", scores, &PredictionAccuracy::count),
             columnOf("rmse", samples.sensor.unit, scores, &PredictionAccuracy::rmse),
             columnOf("r2", "", scores, &PredictionAccuracy::r2),
             columnOf("mean_percent_error", "%", scores, &PredictionAccuracy::meanPercent)}};
}

/// The predictions and the measured target over time, from the index `first` on.
Figure trendFigure(std::string name, std::string title, const SensorSamples& samples, const Predictions& predictions,
                   int first) {
    const RowAxis axis(samples.history.data());
    const Numbers positions = historyPositions(samples.history, axis);
    const Samples along = share({positions.begin() + first, positions.end()});
    const auto rest = [first](const Vector& values) { return share({values.begin() + first, values.end()}); };
    Panel panel{{samples.sensor.target, samples.sensor.unit}};
    if (first > 0 || samples.parts.size() < 2) {
        panel.series.push_back({.label = "linear",
                                .style = Style::Trend,
                                .colour = 4,
                                .x = along,
                                .y = rest(predictions.linear),
                                .isAscending = true});
    }
    panel.series.push_back(
        {.label = "network", .style = Style::Trend, .x = along, .y = rest(predictions.network), .isAscending = true});
    std::array<SeriesBuilder, 4> marks;
    auto& [measured, outside, outliers, borders] = marks;
    for (int index = first; index < samples.history.size(); ++index) {
        if (const double target = samples.history.targets()[index]; !std::isnan(target)) {
            (std::ranges::binary_search(samples.outliers, index) ? outliers : measured).add(positions[index], target);
        }
        if (predictions.isOutside[index]) {
            outside.add(positions[index], predictions.network[index]);
        }
    }
    for (int k = 1; first == 0 && k < sizeOf(samples.parts); ++k) {
        borders.add(positions[samples.parts[k].indices.front()], notANumber);
    }
    // The prediction from a faulty instrument would flatten the plot, so its marker is drawn at the edge.
    const Range usual = samples.sensor.targetRange().unitedWith(extentOf(measured.y));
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
    borders.moveInto(panel, {.label = joined(namesOf(samples.parts), " | "), .style = Style::Event});
    return {std::move(name), std::move(title), axis.axis, {panel}};
}

Figure parityFigure(const SensorSamples& samples, const Predictions& predictions) {
    const SoftSensor& sensor = samples.sensor;
    Panel panel{{"predicted", sensor.unit}};
    std::array<SeriesBuilder, 3> points;
    auto& [known, scored, outside] = points;
    Range extent = emptyRange;
    for (const SamplePart& part : samples.parts) {
        for (const int index : part.indices) {
            const auto [low, high] = std::minmax(samples.history.targets()[index], predictions.network[index]);
            SeriesBuilder& own = predictions.isOutside[index] ? outside : scored;
            (&part == &samples.parts.back() ? own : known)
                .add(samples.history.targets()[index], predictions.network[index]);
            extent = extent.unitedWith({low, high});
        }
    }
    known.moveInto(panel, {.label = "trained on", .style = Style::Reading, .colour = 2});
    scored.moveInto(panel, {.label = samples.parts.back().name, .style = Style::Sample});
    outside.moveInto(panel, {.label = "out of range", .style = Style::Alarm});
    panel.series.push_back(
        {.style = Style::Limit, .x = share({extent.low, extent.high}), .y = share({extent.low, extent.high})});
    return {"parity", "Parity plot", {"measured " + sensor.target, sensor.unit}, {panel}};
}

void addExtrapolation(Result& result, const SensorSamples& samples, const Predictions& predictions, int first) {
    std::map<std::string, int> counts;
    int total = 0;
    for (int index = first; index < samples.history.size(); ++index) {
        if (predictions.isOutside[index]) {
            ++counts[predictions.outsideInputs[index]];
            ++total;
        }
    }
    result.values.push_back({"rows_outside", static_cast<double>(total)});
    if (total > 0) {
        const auto most = std::ranges::max_element(counts, {}, &std::pair<const std::string, int>::second);
        result.warnings.emplace_back("extrapolation",
                                     "in " + counted(total, first > 0 ? "test row" : "row") + " (" +
                                         percent(static_cast<double>(total) / (samples.history.size() - first), 2) +
                                         ") an input is outside its training range, most often " +
                                         inQuotes(most->first) + "; the sensor extrapolates there" +
                                         (samples.sensor.fade ? ", and blends into the linear fit" : ""));
    }
}

/// A score may be undefined, with a single sample or with targets of zero.
std::string scoreText(double score) {
    return std::isnan(score) ? "(undefined)" : briefNumber(score, 3);
}

void addScores(Result& result, const SensorSamples& samples, const Predictions& predictions) {
    const SamplePart& scored = samples.parts.back();
    std::array<PredictionAccuracy, predictorNames.size()> scores;
    Texts bars;
    Numbers errors;
    for (int k = 0; k < sizeOf(scores); ++k) {
        const PredictionAccuracy& score = scores.at(k) =
            accuracyOf(predictions.*predictorMembers.at(k), samples.history.targets(), scored.indices);
        const std::string name = predictorNames.at(k);
        result.values.insert(result.values.end(), {{name + "_r2", score.r2},
                                                   {name + "_rmse", score.rmse},
                                                   {name + "_mean_percent_error", score.meanPercent}});
        if (score.count > 0) {
            bars.push_back(name + ": R² " + scoreText(score.r2));
            errors.push_back(score.rmse);
        }
    }
    result.values.push_back({scored.name + "_samples", static_cast<double>(scored.indices.size())});
    result.figures.push_back(rankingFigure("scores", "Comparison with baselines",
                                           {"RMSE on the " + scored.name + " samples", samples.sensor.unit}, bars,
                                           errors, 1));
    std::vector<int> inside = scored.indices;
    if (std::erase_if(inside, [&predictions](int index) { return predictions.isOutside[index]; }) > 0 &&
        !inside.empty()) {
        result.findings.push_back(
            "On the " + counted(sizeOf(inside), "sample") +
            " with all inputs inside the training range, the network's RMSE is " +
            briefNumber(accuracyOf(predictions.network, samples.history.targets(), inside).rmse, 3) + ".");
    }
    const auto& [network, linear, persistence] = scores;
    const SoftSensor& sensor = samples.sensor;
    result.summary = "On " + counted(sizeOf(scored.indices), scored.name + " sample") + " the " +
                     std::to_string(sensor.inputCount()) + "-" + std::to_string(sensor.network.neuronCount()) +
                     "-1 network predicts " + sensor.target + " with R² = " + scoreText(network.r2) +
                     ", a root mean square error (RMSE) of " + amountText(network.rmse, sensor.unit, 3) +
                     " and a mean absolute error of " + scoreText(network.meanPercent) +
                     " %. The linear fit has R² = " + scoreText(linear.r2) + ", and persistence has " +
                     scoreText(persistence.r2) + ".";
    if (std::min(linear.rmse, persistence.count > 0 ? persistence.rmse : infinity) < network.rmse) {
        result.summary += persistence.rmse < linear.rmse ? " Repeating the last measured value does best."
                                                         : " The linear fit does best.";
    }
}

} // namespace

void addEvaluation(Result& result, const SensorSamples& samples) {
    const Predictions predictions = predictionsOf(samples);
    const int first = samples.parts.size() > 1 ? samples.parts.back().indices.front() : 0;
    result.figures.push_back(trendFigure("trend", first > 0 ? "Test rows" : "Trend", samples, predictions, first));
    if (first > 0) {
        result.figures.push_back(trendFigure("history", "All rows", samples, predictions, 0));
    }
    if (samples.parts.empty()) {
        const long count = predictions.network.array().isFinite().count();
        result.summary = "The sensor gives " + samples.sensor.target + " in " + counted(count, "row") +
                         ". There is no measured value to score it against.";
    } else {
        result.figures.push_back(parityFigure(samples, predictions));
        addScores(result, samples, predictions);
        result.tables.push_back(scoreTable(samples, predictions));
    }
    result.tables.push_back(predictionTable(samples, predictions));
    addExtrapolation(result, samples, predictions, first);
}

std::string inputsText(const SoftSensor& sensor) {
    Texts columns;
    int deepest = 0;
    std::string last;
    for (const SensorInput& input : sensor.inputs) {
        if (input.column == sensor.target) {
            last = "the last measured " + sensor.target + " that is " + counted(input.lag, "row") + " old or more";
            continue;
        }
        if (std::ranges::count(columns, input.column) == 0) {
            columns.push_back(input.column);
        }
        deepest = std::max(deepest, input.lag);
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
