#include "dynamics/branches/steady_diagram.h"
#include "dynamics/simulation/simulation.h"
#include "tests/support/models.h"
#include "tests/support/process_models.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

constexpr int steadyModelCount = 78;

bool agree(const Setting& setting, std::span<const double> a, std::span<const double> b, double tolerance) {
    for (int i = 0; i < sizeOf(setting.initial); ++i) {
        if (!(std::abs(a[i] - b[i]) <= tolerance * (std::abs(a[i]) + 1e-3 * setting.typicalSize(i)))) {
            return false;
        }
    }
    return true;
}

std::string valuesText(std::span<const double> values) {
    std::vector<std::string> texts(values.size());
    std::ranges::transform(values, texts.begin(), [](double value) { return briefNumber(value, 9); });
    return "(" + joined(texts, ", ") + ")";
}

std::string disagreementOfSettledRun(const ProcessModel& process) {
    const auto model = modelOf(process.text);
    const Setting setting = model->setting();
    const double until = 300 * process.until;
    const Simulation run = simulate(
        *model, setting, {.until = until, .times = {0.71 * until, until}, .mostSteps = 20'000, .keepsPath = false});
    if (run.failure) {
        return {};
    }
    std::array<std::vector<double>, 2> ends;
    for (int i = 0; i < model->stateCount(); ++i) {
        ends[0].push_back(run.atTimes.outputs[i][0]);
        ends[1].push_back(run.atTimes.outputs[i][1]);
    }
    const SteadyStates steady = findSteadyStates(*model, setting, Effort::Quick);
    if (!agree(setting, ends[0], ends[1], 1e-7) || steady.isContinuum) {
        return {};
    }
    for (const SteadyState& state : steady.found) {
        if (agree(setting, state.states, ends[1], 1e-4)) {
            return state.spectrum.stability() == Stability::Unstable
                       ? "the run settles at " + valuesText(ends[1]) + ", which is called " + state.spectrum.character()
                       : "";
        }
    }
    return "the run settles at " + valuesText(ends[1]) + ", which is not among " + std::to_string(steady.found.size());
}

template <class A, class B>
std::string missingAmong(const Setting& setting, const std::vector<A>& wanted, const std::vector<B>& found) {
    for (const A& one : wanted) {
        if (one.spectrum.stability() != Stability::Neutral && std::ranges::none_of(found, [&](const B& other) {
                return agree(setting, one.states, other.states, 1e-5) &&
                       one.spectrum.isStable() == other.spectrum.isStable();
            })) {
            return "the " + one.spectrum.character() + " " + valuesText(one.states);
        }
    }
    return {};
}

std::string disagreementOfDiagram(const ProcessModel& process) {
    const auto model = modelOf(process.text);
    const std::vector values{process.range.at(0.083), process.range.at(0.451), process.range.at(0.917)};
    const Diagram diagram = traceSteadyDiagram(
        *model, model->setting(),
        {{indexOfName(model->parameters(), process.parameter), process.range}, values, Effort::Quick});
    if (diagram.truncationCount > 0) {
        return withKinds(diagram.warnings);
    }
    for (const double value : values) {
        const Setting setting = model->setting({{process.parameter, value}});
        std::vector<SteadyPoint> points;
        for (const Branch& branch : diagram.branches) {
            std::ranges::copy_if(branch.points, std::back_inserter(points),
                                 [value](const SteadyPoint& point) { return point.parameter == value; });
        }
        const SteadyStates steady = findSteadyStates(*model, setting, Effort::Quick);
        // A diagram has the isolated steady states only.
        const std::vector<SteadyState> found = steady.isContinuum ? std::vector<SteadyState>() : steady.found;
        if (const std::string missing = missingAmong(setting, found, points); !missing.empty()) {
            return "at " + exactNumber(value) + " the diagram lacks " + missing;
        }
        if (const std::string missing = missingAmong(setting, points, found); !missing.empty()) {
            return "at " + exactNumber(value) + " the search lacks " + missing;
        }
    }
    return {};
}

class RandomSteadyTest : public QObject {
    Q_OBJECT

private slots:
    void aRunSettlesOnASteadyStateThatIsNotUnstable() {
        QCOMPARE(faultsAmongProcessModels(steadyModelCount, disagreementOfSettledRun), 0);
    }
    void aDiagramHasTheSteadyStatesOfEachValue() {
        QCOMPARE(faultsAmongProcessModels(steadyModelCount, disagreementOfDiagram), 0);
    }
};

RETORT_SUITE(RandomSteadyTest);

} // namespace
} // namespace retort::test

#include "random_steady_test.moc"
