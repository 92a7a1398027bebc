#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/transition/transition_views.h"
#include "support/parallel.h"
#include "support/text.h"
#include "transition/dynamic_plan.h"

namespace retort {
namespace {

constexpr std::array plannedMethods{TransitionMethod::Dynamic, TransitionMethod::Static, TransitionMethod::Predictive};

TransitionMethod chosenMethod(const Options& options) {
    return *std::ranges::find(plannedMethods, options.get<std::string>("method"),
                              [](TransitionMethod method) { return keyOf(method); });
}

std::optional<Refusal> refusalOf(const TransitionSetup& setup, TransitionMethod method) {
    if (setup.ofAll || method == TransitionMethod::Predictive) {
        return setup.ofAll ? setup.ofAll : setup.ofPrediction;
    }
    return setup.ofLaws || method == TransitionMethod::TargetLaw ? setup.ofLaws : setup.ofSchedules;
}

/// Runs the methods one after another, the chosen one first, and shows what it has as it goes.
class Study {
public:
    Study(const Request& request, const TransitionInputs& inputs, const TransitionSetup& setup,
          const TransitionDiagram& diagram, Result frame)
        : request_(request), inputs_(inputs), setup_(setup), diagram_(diagram), frame_(std::move(frame)),
          free_(withFreeHandles(setup.transition)) {}

    Result run() {
        const std::vector<TransitionMethod> methods = methodsToRun();
        const double jobs = sizeOf(methods) * (setup_.replayPlant ? 2 : 1);
        for (MethodPlans* plans : {&plans_, &replays_}) {
            for (int i = 0; i < sizeOf(methods) && (plans == &plans_ || setup_.replayPlant) && !wasCancelled_; ++i) {
                const int done = sizeOf(plans_) + sizeOf(replays_);
                const Monitor monitor = partOf(request_.monitor, done / jobs, (done + 1) / jobs);
                Plan plan = plans == &plans_ ? planBy(methods[i], monitor) : replayOf(plans_[i], monitor);
                wasCancelled_ = request_.monitor.isCancelled();
                plans->push_back({methods[i], std::move(plan)});
                showProgress(nullptr);
            }
        }
        Result result = resultSoFar(plans_);
        if (request_.publish) {
            result.findings.front() += " Click a branch to move either.";
        }
        if (wasCancelled_) {
            result.failure = {{},
                              "it was cancelled, and keeps the best plan so far, which may not be the best there is. " +
                                  result.summary.substr(0, result.summary.size() - 1)};
        }
        return result;
    }

private:
    std::vector<TransitionMethod> methodsToRun() {
        std::vector methods{chosenMethod(request_.options)};
        for (const TransitionMethod other : {TransitionMethod::TargetLaw, TransitionMethod::Dynamic,
                                             TransitionMethod::Static, TransitionMethod::Predictive}) {
            const bool isWanted = other == TransitionMethod::TargetLaw || request_.options.get<bool>("compare");
            if (const std::optional<Refusal> refusal = refusalOf(setup_, other); isWanted && refusal) {
                frame_.findings.push_back(inQuotes(keyOf(other)) + " is left out: " + refusal->reason + ".");
            } else if (isWanted && other != methods.front()) {
                methods.push_back(other);
            }
        }
        return methods;
    }

    Plan planBy(TransitionMethod method, const Monitor& monitor) {
        const Transition& transition = setup_.transition;
        const PlanListener listener = [&](const std::function<Plan()>& make) {
            showProgress([&] { return MethodPlan{method, make()}; });
        };
        switch (method) {
        case TransitionMethod::Dynamic: return planDynamic(transition, setup_.demand, monitor, listener);
        case TransitionMethod::Static:
            return planStatic(transition, setup_.demand, setup_.stationary, setup_.pace, monitor);
        case TransitionMethod::Predictive:
            return controlPredictively(free_, transition.plant, setup_.demand, setup_.grid, monitor, listener);
        case TransitionMethod::TargetLaw: break;
        }
        return holdTarget(transition);
    }

    Plan replayOf(const MethodPlan& original, const Monitor& monitor) const {
        Plan plan = runOnOtherPlant(original, monitor);
        // Near the target, predictive control acts as the target's law does with all handles free.
        const Transition& designed = plan.stages.empty() ? free_ : setup_.transition;
        Plant model = designed.plant;
        if (const std::optional<LocalLaw> law = designLaw(designed, model, designed.target())) {
            checkThatItStays(designed, setup_.replayPlant.value(), *law, plan.course);
        }
        return plan;
    }

    /// Each method acts as it would in the field: it measures the states, and knows only the model.
    Plan runOnOtherPlant(const MethodPlan& original, const Monitor& monitor) const {
        const Plant& plant = setup_.replayPlant.value();
        switch (original.method) {
        case TransitionMethod::Static:
            return govern(setup_.transition, plant, original.plan.stages, setup_.pace, monitor);
        case TransitionMethod::Predictive:
            return controlPredictively(free_, plant, setup_.demand, setup_.grid, monitor, {});
        default: return planOf(setup_.transition, plant, original.plan.stages);
        }
    }

    void showProgress(const std::function<MethodPlan()>& unfinished) {
        if (request_.publish) {
            pacer_.whenDue([&] {
                MethodPlans plans = plans_;
                if (unfinished) {
                    plans.push_back(unfinished());
                }
                Result result = resultSoFar(plans);
                result.summary.insert(0, "Searching. ");
                result.failure.reset();
                result.warnings.clear();
                request_.publish(std::move(result));
            });
        }
    }

    Result resultSoFar(const MethodPlans& plans) const {
        const Transition& transition = setup_.transition;
        Result result = frame_;
        result.figures = {courseFigure("transition", "Transition", request_, inputs_.shown, transition, plans),
                          diagram_.figure(&transition, plans)};
        if (!replays_.empty()) {
            result.figures.push_back(
                courseFigure("replay", "Replay on the other plant", request_, inputs_.shown, transition, replays_));
        }
        result.linkage = Linkage{{"transition", setup_.replayPlant && !replays_.empty() ? "replay" : "diagram"}};
        reportTransition(result, request_, setup_, plans, replays_);
        return result;
    }

    const Request& request_;
    const TransitionInputs& inputs_;
    const TransitionSetup& setup_;
    const TransitionDiagram& diagram_;
    Result frame_;
    Transition free_;

    MethodPlans plans_;
    MethodPlans replays_;
    Pacer pacer_;
    bool wasCancelled_ = false;
};

Result runTransition(const Request& request) {
    const TransitionInputs inputs(request);
    const TransitionEnds ends = findEnds(request, inputs);
    const auto diagram = std::make_shared<const TransitionDiagram>(request, inputs, ends);
    Result frame{.warnings = ends.doubts,
                 .pick = [diagram](const Click& click) { return diagram->pick(click); },
                 .chosen = {{"show", inputs.shown}}};
    // The diagram stays, so that another end can be picked on it.
    const auto refused = [&](const Refusal& refusal) {
        frame.failure = {request.options.place(refusal.option), refusal.reason};
        frame.figures = {diagram->figure(nullptr, {})};
        frame.linkage = Linkage{{"diagram"}};
        return frame;
    };
    if (ends.refusal) {
        return refused(*ends.refusal);
    }
    const TransitionSetup setup = setUpTransition(request, inputs, ends);
    if (const std::optional<Refusal> refusal = refusalOf(setup, chosenMethod(request.options))) {
        return refused(*refusal);
    }
    frame.chosen.insert(setup.chosen.begin(), setup.chosen.end());
    frame.findings = setup.remarks;

    return Study(request, inputs, setup, *diagram, frame).run();
}

/// A transition is picked on a bifurcation diagram, and the model page's is the one that the user has just seen.
std::optional<OptionValue> diagramParameter(const AnalysisOrigin& origin) {
    return origin.page.contains("parameter") ? namesIn(origin.page.at("parameter")) : NameList();
}

OptionSpecs usualOptions() {
    return {setOption(),
            {.name = "manipulated",
             .type = listOf(item::parameter),
             .help = "The parameters that the plan moves.",
             .voids = {"feedback_on"},
             .first = diagramParameter},
            {.name = "from",
             .type = tableOf(NameSource::Quantities, item::number),
             .help = "The start: one value for each handle, of any state, let or handle. The rest follows.",
             .automatic = "the operating point",
             .offers = outputsAnd("manipulated")},
            {.name = "to",
             .type = tableOf(NameSource::Quantities, item::number),
             .help = "The target, likewise.",
             .automatic = "to be picked",
             .offers = outputsAnd("manipulated")},
            {.name = "method",
             .type = item::choice,
             .help = "The method whose plan the values and tables hold.",
             .fallback = std::string("dynamic"),
             .words = {"dynamic", "static", "nmpc"}},
            {.name = "compare", .type = item::flag, .help = "Runs the other two methods as well.", .fallback = true},
            {.name = "limits",
             .type = tableOf(NameSource::Quantities, item::range),
             .help = "Ranges that handles, states and lets keep all the way. An end may be inf or -inf.",
             .automatic = "none",
             .offers = outputsAnd("manipulated")},
            {.name = "weights",
             .type = tableOf(NameSource::Quantities, item::number),
             .help = "The cost is the integral of these times the squared deviations from the target.",
             .automatic = "by the size of the change",
             .limits = {0, 1e100},
             .offers = outputsAnd("manipulated")},
            {.name = "horizon",
             .help = "How long the cost is counted.",
             .automatic = "until it settles",
             .unit = "time",
             .limits = {1e-100, 1e100}},
            {.name = "law",
             .type = item::choice,
             .help = "The feedback that holds each steady point.",
             .fallback = std::string("lqr"),
             .words = {"lqr", "lin_sontag"}},
            {.name = "feedback_on",
             .label = "feedback on",
             .type = listOf(item::parameter),
             .help = "The handles that the laws move. The others follow the points.",
             .automatic = "all",
             .offers = namesOfOption("manipulated")},
            {.name = "max_action",
             .label = "max action",
             .help = "How far a law may move a handle from its point's value.",
             .automatic = "by the limits",
             .limits = {1e-100, 1e100}},
            {.name = "points",
             .type = item::wholeNumber,
             .help = "How many steady points a schedule has, the ends included.",
             .automatic = "6, or as the steps need",
             .limits = {2, mostChainPoints}},
            {.name = "max_step",
             .label = "max step",
             .type = tableOf(NameSource::Quantities, item::number),
             .help = "How far a quantity may change from one point to the next.",
             .automatic = "none",
             .limits = {1e-100, 1e100},
             .offers = outputsAnd("manipulated")},
            {.name = "min_dwell",
             .label = "min dwell",
             .help = "The least time from one switch to the next.",
             .fallback = 0.0,
             .unit = "time",
             .limits = {0, 1e100}},
            {.name = "plant",
             .label = "replay with",
             .type = tableOf(NameSource::Parameters, item::number),
             .help = "Replays the plans on a plant with these values, of which they know nothing.",
             .automatic = "no replay",
             .offers = outputsAnd("manipulated")},
            showOption()};
}

OptionSpecs rareOptions() {
    return {{.name = "sample_time",
             .label = "sample time",
             .help = "How often the governor and predictive control decide.",
             .automatic = "to suit the loop",
             .unit = "time",
             .limits = {1e-100, 1e100}},
            {.name = "look_ahead",
             .label = "look ahead",
             .help = "How far predictive control predicts; at least one sample a move.",
             .automatic = "up to half the horizon",
             .unit = "time",
             .limits = {1e-100, 1e100}},
            {.name = "moves",
             .type = item::wholeNumber,
             .help = "How many moves of each handle it plans in that time.",
             .fallback = static_cast<double>(usualMoves),
             .limits = {2, 60}},
            {.name = "point_weights",
             .label = "point weights",
             .type = tableOf(NameSource::Quantities, item::number),
             .help = "The weights of the points' deviations in the stationary cost.",
             .automatic = "the weights",
             .limits = {0, 1e100},
             .offers = outputsAnd("manipulated")},
            {.name = "effort_weight",
             .label = "effort weight",
             .help = "The weight of each law's first action in the stationary cost.",
             .automatic = "the handles' weights",
             .limits = {0, 1e100}},
            {.name = "point_limits",
             .label = "point limits",
             .type = tableOf(NameSource::Quantities, item::range),
             .help = "Narrower ranges for the inner points.",
             .automatic = "2 % inside the limits",
             .offers = outputsAnd("manipulated")}};
}

} // namespace

AnalysisKind transitionKind() {
    AnalysisKind kind{.name = "transition",
                      .title = "Transition",
                      .help = "Plans a way from one steady state to another that keeps the limits.",
                      .options = usualOptions(),
                      .run = runTransition,
                      .check = [](const Request& request) { const TransitionInputs inputs(request); }};
    for (OptionSpec& spec : rareOptions()) {
        spec.group = OptionGroup::Advanced;
        kind.options.push_back(std::move(spec));
    }
    return kind;
}

} // namespace retort
