#include "analyses/multivariate/latent_figures.h"

#include "analyses/data/data_figures.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

constexpr int mostInScree = 30;

Axis scoreAxis(const LatentStudy& study, int component) {
    return {"score " + std::to_string(component + 1) + " (" + percent(study.shares[component]) + ")"};
}

Series ellipse(const LatentStudy& study) {
    constexpr int corners = 180;
    const double limit = t2Limit(2, study.model.sampleCount, study.confidence);
    SeriesBuilder outline;
    for (int i = 0; i <= corners; ++i) {
        const double angle = 2 * std::numbers::pi * i / corners;
        outline.add(std::sqrt(limit * study.model.variances[study.xComponent]) * std::cos(angle),
                    std::sqrt(limit * study.model.variances[study.yComponent]) * std::sin(angle));
    }
    return {.label = percent(study.confidence, 6) + (study.validation ? " in theory" : ""),
            .style = Style::Limit,
            .x = share(outline.x),
            .y = share(outline.y)};
}

/// Maps the samples of all blocks to one colour axis.
class Shading {
public:
    Shading(const LatentStudy& study, std::string column) : column_(std::move(column)) {
        const Dataset& data = *study.training.data;
        const SharedColumn own = data.find(column_);
        axis_ = own ? axisOf(*own) : RowAxis(data).axis;
        isTime_ = !own;
        isText_ = own && own->numbers() == nullptr;
    }

    Samples shadesOf(const SampleBlock& block) {
        const SharedColumn column = block.data->find(column_);
        const RowAxis rows(*block.data);
        Vector shades = Vector::Constant(sizeOf(block.rows), notANumber);
        for (int i = 0; i < shades.size(); ++i) {
            const int row = block.rows[i];
            if (isTime_ && rows.axis.isDate == axis_.isDate && rows.axis.isWhole == axis_.isWhole) {
                shades[i] = (*rows.positions)[row];
            } else if (column && !column->isMissing(row) && (isText_ || column->numbers() != nullptr)) {
                shades[i] = isText_ ? levelOf(column->text(row)) : (*column->numbers())[row];
            }
            extent_ = {std::fmin(extent_.low, shades[i]), std::fmax(extent_.high, shades[i])};
        }
        return block.spread(shades);
    }

    Axis axis() const {
        Axis axis = axis_;
        axis.range = extent_.low <= extent_.high ? extent_ : Range{0, 1};
        axis.categories = isText_ ? std::make_shared<const Texts>(levels_) : nullptr;
        return axis;
    }

private:
    int levelOf(const std::string& text) {
        const auto [entry, isNew] = numbers_.try_emplace(text, sizeOf(levels_) + 1);
        if (isNew) {
            levels_.push_back(text);
        }
        return entry->second;
    }

    std::string column_;
    Axis axis_;
    bool isTime_ = false;
    bool isText_ = false;
    Range extent_ = emptyRange;
    Texts levels_;
    std::map<std::string, int> numbers_;
};

Panel chartPanel(const std::string& name, const Vector& values, double limit, const ProjectedBlock& block,
                 const RowAxis& rows, const LatentStudy& study) {
    Series alarms = rows.trend(block.spread((values.array() > limit).select(values, notANumber)));
    alarms.style = Style::Alarm;
    alarms.label = "alarm";
    return {{name},
            {rows.trend(block.spread(values), name == "SPE" ? 2 : 0), alarms,
             levelAt({limit}, percent(study.confidence, 6) + " limit" +
                                  (study.validation ? " from " + study.validation->data->name : ""))}};
}

} // namespace

std::vector<const ProjectedBlock*> drawnBlocks(const LatentStudy& study) {
    if (!study.monitored) {
        return {&study.training};
    }
    // If the training rows are among those monitored, they are drawn on top, or they would all be hidden.
    if (study.monitored->data->name == study.training.data->name) {
        return {&*study.monitored, &study.training};
    }
    return {&study.training, &*study.monitored};
}

Series sampleSeries(const LatentStudy& study, const ProjectedBlock& block, Samples x, Samples y) {
    const bool isNew = &block != &study.training;
    const bool isSameData = study.watched().data->name == study.training.data->name;
    const std::string role = isNew ? "monitored" : "training";
    const std::string label = isSameData ? role : block.data->name;
    return {.label = study.monitored ? label : "",
            .style = isNew ? Style::NewSample : Style::Sample,
            .x = std::move(x),
            .y = std::move(y),
            .link = block.data->name};
}

Figure scoreFigure(const LatentStudy& study, const std::optional<std::string>& colour) {
    const bool isPlane = study.hasTwoAxes();
    Figure figure{"scores",
                  "Scores",
                  isPlane ? scoreAxis(study, study.xComponent) : Axis{.name = "row", .isWhole = true},
                  {{scoreAxis(study, study.yComponent)}}};
    std::vector<Series>& series = figure.panels.front().series;
    Shading shading(study, colour.value_or(""));
    for (const ProjectedBlock* block : drawnBlocks(study)) {
        const Matrix& scores = block->projection.scores;
        series.push_back(sampleSeries(
            study, *block, isPlane ? block->spread(scores.col(study.xComponent)) : counting(block->data->rowCount()),
            block->spread(scores.col(study.yComponent))));
        series.back().shades = colour ? shading.shadesOf(*block) : nullptr;
    }
    const double reach =
        std::sqrt(t2Limit(1, study.model.sampleCount, study.confidence) * study.model.variances[study.yComponent]);
    series.push_back(isPlane ? ellipse(study) : levelAt({-reach, reach}, percent(study.confidence, 6)));
    figure.shade = colour ? std::optional(shading.axis()) : std::nullopt;
    return figure;
}

Figure chartFigure(const std::string& name, const LatentStudy& study, const ProjectedBlock& block) {
    const RowAxis rows(*block.data);
    Figure figure{name,
                  "T² and SPE of " +
                      (&block == &study.training && study.monitored ? "the training data" : block.data->name),
                  rows.axis,
                  {chartPanel("T²", block.projection.t2, study.t2Limit, block, rows, study)}};
    if (!std::isnan(study.speLimit)) {
        figure.panels.push_back(chartPanel("SPE", block.projection.spe, study.speLimit, block, rows, study));
    }
    return figure;
}

Figure scatterOfVariables(const std::string& name, const std::string& title, const std::string& symbol,
                          const LatentStudy& study, const Matrix& values) {
    if (!study.hasTwoAxes()) {
        return barsOfVariables(name, title, symbol, study, values);
    }
    const Series points{.style = Style::Sample,
                        .x = share(toValues(values.col(study.xComponent))),
                        .y = share(toValues(values.col(study.yComponent))),
                        .link = std::string(variableLink),
                        .names = study.variables};
    // Loadings are read relative to the origin, so it is always in view.
    const Series origin{.style = Style::Start, .x = share({0}), .y = share({0})};
    return {name,
            title,
            {symbol + std::to_string(study.xComponent + 1)},
            {{{symbol + std::to_string(study.yComponent + 1)}, {origin, points}}}};
}

Figure barsOfVariables(const std::string& name, const std::string& title, const std::string& symbol,
                       const LatentStudy& study, const Matrix& values) {
    Figure figure = variableFigure(name, title, study.variables);
    const std::array components{study.xComponent, study.yComponent};
    for (const int component : std::span(components).first(study.hasTwoAxes() ? 2 : 1)) {
        figure.panels.push_back(
            barPanel({symbol + std::to_string(component + 1)}, toValues(values.col(component)), study.variables));
    }
    return figure;
}

Figure screeFigure(const Vector& eigenvalues, int kept, double averageVariance,
                   const std::vector<std::pair<std::string, Vector>>& shares) {
    const int count = std::min(static_cast<int>(eigenvalues.size()), std::max(mostInScree, kept));
    SeriesBuilder inside;
    SeriesBuilder outside;
    for (int a = 0; a < count; ++a) {
        (a < kept ? inside : outside).add(a + 1, eigenvalues[a]);
    }
    Panel bars{{"eigenvalue"}};
    inside.moveInto(bars, {.label = "kept", .style = Style::Bars});
    outside.moveInto(bars, {.label = "not kept", .style = Style::HollowBars});
    bars.series.push_back(levelAt({averageVariance}, "average eigenvalue"));
    Panel lines{{"cumulative"}};
    for (const auto& [label, values] : shares) {
        const int shown = std::min(count, static_cast<int>(values.size()));
        // Past its maximum, Q2 can fall steeply. Those points are left out, or they would flatten the rest.
        const Series line{
            .colour = sizeOf(lines.series) / 2 + 1,
            .x = counting(shown),
            .y = share(toValues((values.head(shown).array() < -0.5).select(notANumber, values.head(shown))))};
        lines.series.insert(lines.series.end(), {line, line});
        lines.series.back().style = Style::Knot;
        lines.series.back().label = label;
    }
    return {
        "scree", "Scree plot", {.name = "component", .range = Range{0.4, count + 0.6}, .isWhole = true}, {bars, lines}};
}

} // namespace retort
