#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/margin_options.h"
#include "analyses/control/schedule_views.h"
#include "model/editing/text_edits.h"
#include "model/language/parser.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostConstraints = 50;

/// A constraint as a formula that must not be positive.
std::string excessOf(const std::string& constraint, const Options& options) {
    SourceText text;
    const bool compares = constraint.find_first_of("<>") != std::string::npos ||
                          constraint.find("≤") != std::string::npos || constraint.find("≥") != std::string::npos;
    const Term last =
        compares ? parseExpression(text, text.addExcerpt(options.place("constraints"), constraint)).back() : Term();
    if (last.kind != TermKind::Operator || (!last.text.starts_with('<') && !last.text.starts_with('>'))) {
        throw options.error("constraints",
                            R"(write a constraint as "a <= b" or "a >= b", not )" + inQuotes(constraint));
    }
    const std::string left = "(" + std::string(text.text({last.whole.begin, last.token.begin})) + ")";
    const std::string right = "(" + std::string(text.text({last.token.end, last.whole.end})) + ")";
    return last.text.starts_with('<') ? left + " - " + right : right + " - " + left;
}

struct Problem {
    explicit Problem(const Request& request) {
        const Options& options = request.options;
        const NameList constraints = options.find<NameList>("constraints").value_or(NameList());
        if (sizeOf(constraints) > mostConstraints) {
            throw options.error("constraints", "there is a limit of " + counted(mostConstraints, "constraint"));
        }
        std::vector<std::pair<std::string, std::string>> formulas{{"cost", options.get<std::string>("cost")}};
        for (const std::string& constraint : constraints) {
            formulas.emplace_back("constraints", excessOf(constraint, options));
        }
        model = modelWithFormulas(request, request.source, formulas);
        const auto nodeOf = [this](int formula) {
            return model->outputs()[indexOfName(model->outputs(), formulaName(formula))].node;
        };
        demand = demandOf(request, *model);
        demand.cost = nodeOf(0);
        demand.movePenalty = options.get<double>("move_penalty");
        demand.moves = static_cast<int>(options.get<double>("moves"));
        for (int i = 0; i < sizeOf(constraints); ++i) {
            demand.limits.push_back({constraints[i], nodeOf(i + 1), {-infinity, 0}, true});
        }
        if (options.find<double>("margin.distance").has_value() !=
            options.find<NameList>("margin.parameters").has_value()) {
            throw options.error("margin", "a margin needs both its 'distance' and its 'parameters'");
        }
        if (const std::optional<double> distance = options.find<double>("margin.distance")) {
            demand.margin = marginOf(request, "margin.");
            demand.margin->distance = *distance;
        }
    }

    std::shared_ptr<const Model> model;
    ScheduleDemand demand;
};

/// The state that the cost or the limits speak of first, or else the model's first.
NameList usualScheduleShow(const Model& model, const ScheduleDemand& demand) {
    const auto isState = [&model](const NodeLimit& limit) { return indexOfName(model.states(), limit.name) >= 0; };
    const auto limited = std::ranges::find_if(demand.limits, isState);
    return {limited == demand.limits.end() ? model.states().front().name : limited->name};
}

ClosedLoop closeOptimalSchedule(const Request& request) {
    const Problem problem(request);
    const ScheduleDesign design = designSchedule(
        request, *problem.model, problem.demand, usualScheduleShow(*request.model, problem.demand),
        std::string("has a least cost within the limits") + (problem.demand.margin ? " and the margin" : "") +
            "; they may contradict each other, or leave the cost unbounded");
    return scheduledLoop(design, scheduledText(design.plant));
}

Result runOptimalSchedule(const Request& request) {
    const ClosedLoop closed = closeOptimalSchedule(request);
    Result result = scheduleResult(request, closed, true);
    const auto& design = std::any_cast<const ScheduleDesign&>(closed.detail);
    SeriesBuilder costs;
    for (const SchedulePoint& point : design.plant.schedule.points) {
        costs.add(point.parameter, point.cost);
    }
    costs.moveInto(
        result.figures.emplace_back(Figure{"cost", "Cost", axisOf(parameterOf(design)), {{{"cost"}}}}).panels.front(),
        {});
    return result;
}

} // namespace

AnalysisKind optimalScheduleKind() {
    AnalysisKind kind{.name = "optimal_schedule",
                      .title = "Optimal schedule",
                      .help = "Finds, for each value of a parameter, the handles whose steady state costs least.",
                      .options = leadingScheduleOptions(),
                      .run = runOptimalSchedule,
                      .check = [](const Request& request) { const Problem problem(request); },
                      .close = closeOptimalSchedule,
                      .makesSchedule = true};
    kind.options.insert(kind.options.end(),
                        {{.name = "cost", .type = item::text, .help = "A formula in the model's names."},
                         {.name = "constraints",
                          .type = listOf(item::text),
                          .help = "Conditions such as \"Q*T <= 400\".",
                          .automatic = "none"}});
    std::ranges::copy(trailingScheduleOptions(), std::back_inserter(kind.options));
    kind.options.push_back({.name = "margin.distance",
                            .label = "margin",
                            .help = "The state stays stable, and this far from any of its bifurcations.",
                            .automatic = "none",
                            .limits = {1e-100, 1e100}});
    std::ranges::copy(marginOptions("margin."), std::back_inserter(kind.options));
    kind.options.insert(kind.options.end(),
                        {{.name = "move_penalty",
                          .label = "move penalty",
                          .help = "Times the squares of the handles' moves in one step, as the parameter rises.",
                          .fallback = 0.0,
                          .limits = {0, 1e100},
                          .group = OptionGroup::Advanced},
                         {.name = "moves",
                          .type = item::wholeNumber,
                          .help = "How many such steps the range has.",
                          .fallback = 50.0,
                          .limits = {2, 1000},
                          .group = OptionGroup::Advanced}});
    return kind;
}

} // namespace retort
