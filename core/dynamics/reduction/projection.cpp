#include "dynamics/reduction/projection.h"

#include "model/language/arrays.h"
#include "numerics/random.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int samplesInSegment = 10;
constexpr int mostSamples = 800;
constexpr double runTolerance = 1e-7;

/// A group's standard deviation, but at least a thousandth of its mean, so that noise is not magnified.
double scaleOf(const Matrix& snapshots, const std::vector<int>& states, const Vector& weights) {
    const Matrix own = snapshots(states, Eigen::all);
    const Vector mean = own.rowwise().mean();
    const double deviation =
        std::sqrt(weights.dot((own.colwise() - mean).rowwise().squaredNorm()) / static_cast<double>(own.cols()));
    const double scale = std::max(deviation, 1e-3 * std::sqrt(weights.dot(mean.cwiseAbs2())));
    return scale > 0 ? scale : 1;
}

bool isLinearIn(const Model& model, const Setting& setting, const Reduction& reduction) {
    std::vector<bool> isSteady(model.stateCount());
    Vector moved = reduction.meanState;
    for (const int state : reduction.steady) {
        isSteady[state] = true;
        moved[state] += 0.1 * uniformDraw(1, state) * (std::abs(moved[state]) + setting.typicalSize(state));
    }
    std::vector<double> here(model.sparsity().entryCount());
    std::vector<double> there(here.size());
    Evaluator jacobian(model.vectorField().jacobian, setting.parameters);
    jacobian({0, spanOf(reduction.meanState)}, here);
    jacobian({0, spanOf(moved)}, there);
    bool isLinear = true;
    model.sparsity().forEachEntry([&](int entry, int row, int column) {
        isLinear = isLinear && (!isSteady[row] || !isSteady[column] || here[entry] == there[entry]);
    });
    return isLinear;
}

/// The names of states as a list. A whole array or field is written by its own name.
std::string namesText(const Model& model, const std::vector<int>& states) {
    std::map<std::string, int> unlisted;
    for (const State& state : model.states()) {
        ++unlisted[arrayOf(state.name)];
    }
    for (const int state : states) {
        --unlisted[arrayOf(model.states()[state].name)];
    }
    std::set<std::string> written;
    std::string text;
    for (const int state : states) {
        const std::string& own = model.states()[state].name;
        if (const auto [name, isNew] = written.insert(unlisted[arrayOf(own)] == 0 ? arrayOf(own) : own); isNew) {
            text += written.size() % 10 == 0 ? ",\n    " : ", ";
            text += *name;
        }
    }
    return text.substr(2);
}

std::string numbersText(const Vector& numbers) {
    std::vector<std::string> texts(numbers.size());
    std::ranges::transform(numbers, texts.begin(), modelNumber);
    return joined(texts, ", ");
}

} // namespace

SimulationOptions RandomForcing::runThrough(int firstSegment, int segments) const {
    SimulationOptions options{.until = hold * segments, .relativeTolerance = runTolerance, .keepsPath = false};
    const int samples = std::clamp(mostSamples / segments, 2, samplesInSegment);
    options.times.resize(segments * samples);
    for (int i = 0; i < sizeOf(options.times); ++i) {
        options.times[i] = hold * (i + 0.5) / samples;
    }
    for (int i = 0; i < sizeOf(parameters); ++i) {
        SampledInput& drive = options.sampledInputs.emplace_back(SampledInput{parameters[i].index});
        for (int segment = 0; segment < segments; ++segment) {
            drive.times.push_back(hold * segment);
            drive.values.push_back(
                parameters[i].range.at(uniformDraw(seed, (firstSegment + segment) * sizeOf(parameters) + i)));
        }
    }
    return options;
}

Vector Reduction::amplitudesOf(std::span<const double> states) const {
    const Vector offset = toVector(states)(projected) - basis.mean;
    return (basis.modes.leftCols(modeCount).transpose() * offset.cwiseProduct(weights))
        .cwiseQuotient(basis.energies.head(modeCount).cwiseSqrt());
}

Reduction reductionOf(const std::vector<StateGroup>& groups, const std::vector<bool>& isSlowState,
                      const Matrix& snapshots) {
    const auto isSlow = [&isSlowState](int state) { return isSlowState[state]; };
    const bool hasSlowProfile = std::ranges::any_of(groups, [&](const StateGroup& group) {
        return group.profile >= 0 && std::ranges::any_of(group.states, isSlow);
    });
    Reduction reduction{.meanState = snapshots.rowwise().mean()};
    std::vector<double> weights;
    for (const StateGroup& group : groups) {
        const double scale = scaleOf(snapshots, group.states, toVector(group.weights));
        for (int i = 0; i < sizeOf(group.states); ++i) {
            if (!isSlow(group.states[i])) {
                reduction.steady.push_back(group.states[i]);
            } else if (group.profile >= 0 || !hasSlowProfile) {
                reduction.projected.push_back(group.states[i]);
                weights.push_back(group.weights[i] / (scale * scale));
            }
        }
    }
    reduction.weights = toVector(weights);
    reduction.basis = podOf(snapshots(reduction.projected, Eigen::all), reduction.weights);
    reduction.modeCount = sizeOf(reduction.basis.energies);
    return reduction;
}

std::string addReduction(ModelDraft& draft, const Model& model, const Setting& setting, const Reduction& reduction) {
    if (!reduction.steady.empty()) {
        draft.addHeading("The fast states follow the slow ones at once.");
        draft.addLine("steady " + namesText(model, reduction.steady));
    }
    // Nonlinear steady-state equations are solved by Newton's method, which starts from the initial values.
    for (const int state : isLinearIn(model, setting, reduction) ? std::vector<int>() : reduction.steady) {
        draft.setValue(model.states()[state].name, modelNumber(reduction.meanState[state]));
    }
    std::string name = draft.freshName("mode");
    draft.addHeading("Modes from simulated snapshots, in which each has a standard deviation of 1.");
    draft.addLine("state " + name + "[1.." + std::to_string(reduction.modeCount) + "] = [" +
                  numbersText(reduction.amplitudesOf(setting.initial)) + "]");
    draft.addHeading("Each row: a state, its weight, its mean, and its part in each mode.");
    const Matrix shapes = reduction.shapes();
    std::vector<std::string> rows(reduction.projected.size());
    for (int i = 0; i < sizeOf(rows); ++i) {
        rows[i] = "    [" +
                  joined({model.states()[reduction.projected[i]].name, modelNumber(reduction.weights[i]),
                          modelNumber(reduction.basis.mean[i]), numbersText(shapes.row(i))},
                         ", ") +
                  "]";
    }
    draft.addLine("project " + name + " = [\n" + joined(rows, ",\n") + "]");
    return name;
}

} // namespace retort
