#include "control/schedule_problem.h"

#include "numerics/random.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int inputTrials = 6;
constexpr int mostStartsOfTrial = 5;
constexpr int mostCriticalPoints = 5;

/// The inputs, followed by the scheduling parameter.
std::vector<FreeParameter> freeParametersOf(const Setting& setting, const ScheduleSpec& spec) {
    std::vector<FreeParameter> free;
    free.reserve(spec.inputs.size() + 1);
    for (const FreeParameter& input : spec.inputs) {
        free.push_back(input.range.isBounded() ? input : freeAround(setting, {input.index}).front());
        free.back().isManipulated = true;
    }
    free.push_back(spec.parameter);
    return free;
}

/// The cost, the residuals of the targets, and the nodes with limits, in this order.
NodeIds nodesOf(const ScheduleSpec& spec) {
    NodeIds nodes{spec.cost.value_or(Graph::zero)};
    std::ranges::copy(spec.zeros, std::back_inserter(nodes));
    std::ranges::transform(spec.limits, std::back_inserter(nodes), &NodeLimit::node);
    return nodes;
}

int placeOf(const std::vector<FreeParameter>& free, int parameter) {
    return static_cast<int>(std::ranges::find(free, parameter, &FreeParameter::index) - free.begin());
}

} // namespace

ScheduleProblem::ScheduleProblem(const Model& model, const Setting& setting, const ScheduleSpec& spec,
                                 const Monitor& monitor)
    : setting_(setting), spec_(spec), monitor_(monitor), system_(model, setting, freeParametersOf(setting, spec)),
      outputs_(system_, nodesOf(spec)) {
    const int size = system_.size();
    const int unknowns = size + sizeOf(spec.inputs);
    problem_.equalities = size + sizeOf(spec.zeros);
    problem_.bounds.assign(system_.bounds().begin(), system_.bounds().begin() + size);
    std::ranges::transform(spec.inputs, std::back_inserter(problem_.bounds), &FreeParameter::range);
    problem_.scales = system_.typicalSizes().head(unknowns);
    for (int j = 0; j < unknowns; ++j) {
        // Neither a start near zero nor limits that are far apart give a good scale for an unknown.
        const double width = problem_.bounds[j].isBounded() ? problem_.bounds[j].width() : 0;
        const double start = std::abs(system_.start()[j]);
        problem_.scales[j] = j < size ? std::max(problem_.scales[j], 1e-2 * width)
                                      : std::min(problem_.scales[j], start > 0 ? 10 * start : infinity);
    }
    for (int i = 0; i < sizeOf(spec.limits); ++i) {
        for (const auto& [end, side] :
             {std::pair(spec.limits[i].range.low, -1.0), std::pair(spec.limits[i].range.high, 1.0)}) {
            if (std::isfinite(end)) {
                ends_.emplace_back(i, side);
            }
        }
    }
    if (spec.margin) {
        std::vector<FreeParameter> free = freeAround(setting, spec.margin->parameters);
        for (FreeParameter& uncertain : free) {
            uncertain.isManipulated = std::ranges::count(spec.inputs, uncertain.index, &FreeParameter::index) > 0;
        }
        std::ranges::copy_if(system_.freeParameters(), std::back_inserter(free), [&spec](const FreeParameter& other) {
            return std::ranges::count(spec.margin->parameters, other.index) == 0;
        });
        margin_ = std::make_unique<MarginSearch>(SteadySystem(model, setting, free), spec.margin->scales);
    }
}

void ScheduleProblem::moveTo(double parameter, const Vector& point) {
    Vector position(point.size() + 1);
    position << point, parameter;
    system_.moveTo(position);
}

Vector ScheduleProblem::marginPosition() const {
    const SteadySystem& other = margin_->system();
    Vector position = other.positionOf(system_.states());
    for (int i = other.size(); i < position.size(); ++i) {
        position[i] = system_.parameters()[other.freeParameters()[i - other.size()].index];
    }
    return position;
}

bool ScheduleProblem::evaluate(double parameter, const Vector& point, const std::vector<CriticalPoint>& critical,
                               Vector& values, Matrix& gradients) {
    moveTo(parameter, point);
    Vector rates;
    Vector outputs;
    Matrix jacobian;
    Matrix derivatives;
    if (monitor_.isCancelled() || !system_.linearise(rates, jacobian)) {
        return false;
    }
    outputs_.evaluate(system_, outputs, derivatives);
    const int size = system_.size();
    const int zeros = sizeOf(spec_.zeros);
    int row = 1 + size + zeros;
    values.resize(row + sizeOf(ends_) + sizeOf(critical));
    gradients.setZero(values.size(), jacobian.cols());
    values.head(row) << outputs[0], rates, outputs.segment(1, zeros);
    gradients.topRows(row) << derivatives.row(0), jacobian, derivatives.middleRows(1, zeros);
    const std::vector<double> previous = previous_ ? previous_(parameter) : std::vector<double>();
    for (int j = size; j < point.size(); ++j) {
        const double move = point[j] - (previous.empty() ? system_.start()[j] : previous[j - size]);
        const double penalty = previous.empty() ? 0 : spec_.movePenalty;
        const double weight = spec_.cost ? penalty : std::pow(problem_.scales[j], -2);
        values[0] += weight * move * move;
        gradients(0, j) += 2 * weight * move;
    }
    for (const auto& [limit, side] : ends_) {
        const Range range = spec_.limits[limit].range;
        values[row] = side * (outputs[1 + zeros + limit] - (side < 0 ? range.low : range.high));
        gradients.row(row++) = side * derivatives.row(1 + zeros + limit);
    }
    for (const CriticalPoint& anchor : critical) {
        const std::optional<CriticalPoint> nearest = margin_->project(anchor, marginPosition());
        if (!nearest || !spec_.margin) {
            return false;
        }
        for (int j = 0; j < sizeOf(spec_.inputs); ++j) {
            gradients(row, size + j) =
                -nearest->gradient[placeOf(margin_->system().freeParameters(), spec_.inputs[j].index)];
        }
        values[row++] = spec_.margin->distance - nearest->distance;
    }
    gradients.conservativeResize(Eigen::NoChange, point.size());
    return true;
}

/// Updates the critical points of the solution, and returns a further one whose margin it violates. A point without a
/// gradient means that the violation cannot be removed.
std::optional<CriticalPoint> ScheduleProblem::violatedMargin(ScheduleSolution& solution, const Vector& start) {
    const double wanted = spec_.margin.value_or(MarginSpec()).distance;
    const Vector position = marginPosition();
    for (CriticalPoint& anchor : solution.critical) {
        anchor = margin_->project(anchor, position).value_or(anchor);
    }
    if (solution.point.isStable) {
        const std::vector<CriticalPoint> found = margin_->search(position, 1.3 * wanted, 1, monitor_);
        solution.point.margin = found.empty() ? notANumber : found.front().distance;
        return solution.point.margin < (1 - 1e-4) * wanted ? std::optional(found.front()) : std::nullopt;
    }
    // The bifurcation that made the state unstable is searched for from the stable start, where it is crossed first.
    for (const double reach : {3.0, 30.0, 300.0}) {
        for (const CriticalPoint& point : margin_->search(start, reach * wanted, 2, monitor_)) {
            const std::optional<CriticalPoint> here = margin_->project(point, position);
            const auto isSame = [&](const CriticalPoint& known) {
                return margin_->offsetOf(known, here->position).norm() < 1e-3 * wanted;
            };
            // At a fold, stable and unstable states lie on the same side, so the distance has one sign.
            if (here && (here->distance < wanted || here->type == PointType::Fold) &&
                std::ranges::none_of(solution.critical, isSame)) {
                return point;
            }
        }
    }
    return CriticalPoint();
}

std::string ScheduleProblem::nameOfLimit(int limit, const ScheduleSolution& solution) const {
    const Model& model = system_.model();
    if (const int unknown = limit / 2; unknown < sizeOf(problem_.bounds)) {
        const std::string& name = unknown < system_.size()
                                      ? model.states()[system_.coordinates().independent[unknown]].name
                                      : model.parameters()[spec_.inputs[unknown - system_.size()].index].name;
        return quantityText(name, solution.optimum.point[unknown], "");
    }
    limit -= 2 * sizeOf(problem_.bounds);
    if (limit >= sizeOf(ends_)) {
        return "the margin to a " + nounFor(solution.critical[limit - sizeOf(ends_)].type);
    }
    const NodeLimit& own = spec_.limits[ends_[limit].first];
    return own.isWritten ? own.name
                         : quantityText(own.name, ends_[limit].second < 0 ? own.range.low : own.range.high, "");
}

std::optional<ScheduleSolution> ScheduleProblem::solve(double parameter, ScheduleSolution start, bool isNear) {
    problem_.evaluate = [&](const Vector& point, Vector& values, Matrix& gradients) {
        return evaluate(parameter, point, start.critical, values, gradients);
    };
    moveTo(start.point.parameter, start.optimum.point);
    const Vector origin = margin_ ? marginPosition() : Vector();
    while (sizeOf(start.critical) <= mostCriticalPoints) {
        std::optional<Optimum> optimum = isNear ? minimiseNear(problem_, start.optimum) : std::nullopt;
        optimum = optimum ? optimum : minimiseFrom(problem_, start.optimum.point);
        monitor_.throwIfCancelled();
        if (!optimum) {
            break;
        }
        moveTo(parameter, optimum->point);
        Vector outputs;
        Matrix derivatives;
        outputs_.evaluate(system_, outputs, derivatives);
        ScheduleSolution solution{
            {parameter, system_.states(), toValues(optimum->point.tail(sizeOf(spec_.inputs))), outputs[0]},
            *optimum,
            {},
            start.critical};
        const Spectrum spectrum = system_.spectrum();
        solution.point.isStable = spectrum.isStable();
        solution.slowest = infinity;
        for (const std::complex<double> value : spectrum.eigenvalues) {
            solution.slowest = std::min(solution.slowest, std::abs(value));
        }
        const std::optional<CriticalPoint> violated = margin_ ? violatedMargin(solution, origin) : std::nullopt;
        if (system_.distanceToBounds() < -1e-9 || (violated && violated->gradient.size() == 0)) {
            break;
        }
        if (!violated) {
            for (const int limit : optimum->active) {
                solution.limits.insert(nameOfLimit(limit, solution));
            }
            return solution;
        }
        start.critical.push_back(*violated);
    }
    return std::nullopt;
}

std::optional<ScheduleSolution> ScheduleProblem::solveNear(double parameter, const ScheduleSolution& neighbour) {
    // Only the neighbour's active critical points are kept. Another is found again as soon as it becomes active.
    ScheduleSolution start = neighbour;
    start.critical.clear();
    const int first = 2 * sizeOf(problem_.bounds) + sizeOf(ends_);
    for (int& limit : start.optimum.active) {
        if (limit >= first) {
            start.critical.push_back(neighbour.critical[limit - first]);
            limit = first + sizeOf(start.critical) - 1;
        }
    }
    return solve(parameter, start, true);
}

std::optional<ScheduleSolution> ScheduleProblem::solveFromScratch(double parameter) {
    std::optional<ScheduleSolution> best;
    const auto rank = [this](const ScheduleSolution& one) {
        return one.optimum.cost +
               (spec_.cost ? 0 : std::pow(stateDistance(setting_, one.point.states, setting_.initial), 2));
    };
    RandomStream random(1);
    const int inputs = sizeOf(spec_.inputs);
    for (int trial = 0; trial < inputTrials * inputs; ++trial) {
        Setting setting = system_.model().withParameter(setting_, spec_.parameter.index, parameter);
        Vector point = system_.start().head(problem_.scales.size());
        for (int j = 0; j < inputs; ++j) {
            const FreeParameter& input = system_.freeParameters()[j];
            const double share = j == 0 ? (trial - random.uniform()) / (inputTrials * inputs - 1) : random.uniform();
            double& value = point[system_.size() + j];
            value = std::clamp(trial == 0 ? value : input.range.at(share), spec_.inputs[j].range.low,
                               spec_.inputs[j].range.high);
            setting.parameters[input.index] = value;
        }
        std::vector<SteadyState> starts{{setting.initial, {}}};
        if (findCoordinates(system_.model(), setting, {}).size() > 0) {
            std::ranges::move(findSteadyStates(system_.model(), setting, Effort::Coarse, monitor_).found,
                              std::back_inserter(starts));
        }
        for (const SteadyState& start : std::span(starts).first(std::min(sizeOf(starts), mostStartsOfTrial))) {
            point.head(system_.size()) = system_.positionOf(start.states).head(system_.size());
            if (margin_ && (start.spectrum.eigenvalues.empty() || !start.spectrum.isStable())) {
                continue;
            }
            const std::optional<ScheduleSolution> found =
                solve(parameter, {.point = {parameter}, .optimum = {point}}, false);
            best = found && (!best || rank(*found) < rank(*best) - 1e-9 * std::abs(rank(*best))) ? found : best;
        }
    }
    return best;
}

bool ScheduleProblem::isStableAt(const SchedulePoint& point) {
    Vector unknowns(problem_.scales.size());
    unknowns << system_.positionOf(point.states).head(system_.size()), toVector(point.inputs);
    moveTo(point.parameter, unknowns);
    return system_.spectrum().isStable();
}

double ScheduleProblem::distance(const ScheduleSolution& a, const ScheduleSolution& b) const {
    const Vector smaller = a.optimum.point.cwiseAbs().cwiseMin(b.optimum.point.cwiseAbs());
    const Vector far = (smaller - system_.start().head(smaller.size()).cwiseAbs()).cwiseMax(0);
    return scaledMaxNorm(a.optimum.point - b.optimum.point, problem_.scales + far);
}

} // namespace retort
