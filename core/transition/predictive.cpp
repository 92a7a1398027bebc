#include "transition/methods.h"

#include "numerics/linear/symmetric.h"
#include "numerics/scalar_root.h"
#include "support/text.h"

namespace retort {
namespace {

/// Later moves aim farther inside the limits, so that the next sample finds room on its shifted grid.
constexpr double firstBackOff = 1e-5;
constexpr double laterBackOff = 3e-4;
/// They also leave this fraction of each input's half range unused, to correct errors of an unstable plant.
constexpr double inputReserve = 2e-3;
constexpr double costTolerance = 1e-5;
constexpr int maxEvaluations = 24;

/// The times of the moves, from now, and the end of the last. Their durations grow geometrically.
std::vector<double> timesOf(PredictionGrid grid) {
    std::vector<double> times(grid.moves + 1);
    const auto overshoot = [&](double growth) {
        for (int k = 0; k < grid.moves; ++k) {
            times[k + 1] = times[k] + grid.sampleTime * std::pow(growth, k);
        }
        return std::log(times.back() / grid.lookAhead);
    };
    const double most = std::pow(std::max(1.0, grid.lookAhead / grid.sampleTime), 1.0 / (grid.moves - 1));
    const double least = overshoot(1);
    overshoot(least >= 0 ? 1 : findZero(overshoot, {1, least}, {most, overshoot(most)}, 1e-9));
    return times;
}

/// Positions at the times of the moves, and at the end of the last.
struct Prediction {
    std::vector<Vector> positions;
    Merit merit;
};

/// The optimal control problem of one sample. Move k is u = u_ref + K (x - x_ref) + S v, with the unknowns v. K and S
/// come from the Riccati recursion along the reference. K keeps the prediction of an unstable plant bounded, and S
/// makes the Hessian of the cost nearly the identity, from which SLSQP starts.
class Predictor {
public:
    Predictor(const Transition& transition, Matrix costToGo, std::vector<double> times)
        : transition_(transition), size_(transition.plant.size()), inputs_(transition.plant.inputCount()),
          moves_(sizeOf(times) - 1), costToGo_(std::move(costToGo)), times_(std::move(times)),
          runner_(transition, transition.plant, 10 * searchTolerance), gains_(moves_), preconditioners_(moves_) {
        const Vector from = transition.startStates();
        leastScale_ = 1e-7 * transition.costScale(costToGo_);
        distantCost_ =
            transition.costRate(transition.atStart) * times_.back() / std::pow(std::max(1.0, from.squaredNorm()), 2);
        for (int j = 0; j < inputs_; ++j) {
            const Range limits = transition.inputs[j].limits;
            for (Limit end : {Limit{size_ + j, -1, limits.low}, Limit{size_ + j, 1, limits.high}}) {
                end.width = transition.inputs[j].halfRange;
                end.room = std::max(0.0, -end.excessAt(transition.target()));
                if (std::isfinite(end.value)) {
                    inputEnds_.push_back(end);
                }
            }
        }
        // Only an algebraic variable can jump with an input. For a state, a move starts where the last one ended.
        const bool jumps = std::ranges::any_of(transition.pathLimits, [&transition](const Limit& limit) {
            return limit.quantity >= transition.plant.firstAlgebraic();
        });
        segmentRows_ = (jumps ? rowsPerLimit : rowsPerLimit - 1) * sizeOf(transition.pathLimits);
    }

    /// The merit of the result is infinite if no prediction could be made.
    Prediction solve(const Vector& states, std::vector<Vector> reference, int mostRounds, const Monitor& monitor) {
        states_ = states;
        Prediction best{reference};
        Vector unknowns;
        const auto keepIfBest = [&](const Merit& merit) {
            if (merit.isBetterThan(best.merit)) {
                best = {positions_, merit};
            }
        };
        TrustRegion rounds(2, 10 * costTolerance);
        for (int round = 0; round < mostRounds && lineariseAlong(reference) && !monitor.isCancelled(); ++round) {
            unknowns.setZero(moves_ * inputs_);
            const Descent descent =
                descendFrom({.evaluate = std::bind_front(&Predictor::evaluate, this),
                             .bounds = std::vector(unknowns.size(), Range{-rounds.radius(), rounds.radius()}),
                             .costScale = costScale_,
                             .hardConstraints = moves_ * sizeOf(inputEnds_),
                             .allowances = allowances(),
                             .maxEvaluations = maxEvaluations,
                             .costTolerance = costTolerance,
                             .onEvaluation = keepIfBest},
                            unknowns, monitor);
            const bool isDone = descent.hasConverged && best.merit.isFeasible() &&
                                unknowns.lpNorm<Eigen::Infinity>() < 0.9 * rounds.radius() &&
                                best.merit.cost <= (1 + 100 * costTolerance) * descent.last.cost;
            const TrustRegion::Next next = rounds.after(descent);
            if (isDone || next == TrustRegion::Next::Stop) {
                break;
            }
            Vector values;
            Matrix gradients;
            reference = next == TrustRegion::Next::Continue && evaluate(unknowns, values, gradients) ? positions_
                                                                                                     : best.positions;
        }
        return best;
    }

    /// Shifts a prediction in time, as the warm start of a sample that is `delay` later.
    std::vector<Vector> shifted(const std::vector<Vector>& positions, double delay) const {
        std::vector<Vector> later(positions.size());
        for (int k = 0; k <= moves_; ++k) {
            const double time = times_[k] + delay;
            const auto move =
                std::min<std::ptrdiff_t>(std::ranges::upper_bound(times_, time) - times_.begin(), moves_) - 1;
            const double share = std::min(1.0, (time - times_[move]) / (times_[move + 1] - times_[move]));
            later[k] = (1 - share) * positions[move] + share * positions[move + 1];
        }
        return later;
    }

    std::vector<Vector> samplesOf(const PlantTrajectory& trajectory) const {
        std::vector<Vector> positions(times_.size());
        std::ranges::transform(times_, positions.begin(),
                               [&trajectory](double time) { return trajectory.positionAt(time); });
        return positions;
    }

    Vector clipped(Vector position) const {
        for (int j = 0; j < inputs_; ++j) {
            const Range limits = transition_.inputs[j].limits;
            position[size_ + j] = std::clamp(position[size_ + j], limits.low, limits.high);
        }
        return position;
    }

private:
    /// The tolerances of the constraints. Only the first move is applied, so the later ones need not be exact.
    Vector allowances() const {
        Vector allowed = Vector::Constant(moves_ * (sizeOf(inputEnds_) + segmentRows_), laterBackOff / 3);
        allowed.segment(moves_ * sizeOf(inputEnds_), segmentRows_).setZero();
        return allowed;
    }

    ControlSegment holdFor(int move, const Vector& position) {
        const auto run = [&](const Vector& held) {
            const LocalLaw law{.point = held};
            std::vector<LocalLaw> perturbed(inputs_, law);
            for (int j = 0; j < inputs_; ++j) {
                perturbed[j].point[size_ + j] += lawPerturbation;
            }
            return runner_.run(law, held.head(size_), times_[move + 1] - times_[move], {.perturbed = perturbed});
        };
        ControlSegment segment = run(position);
        // On its way the search may step beyond an input's limit, where the model need not be defined.
        if (!segment.stopReason.empty() && position != clipped(position)) {
            segment = run(clipped(position));
        }
        return segment;
    }

    bool lineariseAlong(const std::vector<Vector>& reference) {
        reference_ = reference;
        reference_.front().head(size_) = states_;
        const Vector end = reference.back().head(size_);
        Matrix costToGo = costToGo_ + distantCost_ * (2 * end.squaredNorm() * Matrix::Identity(size_, size_) +
                                                      4 * end * end.transpose());
        costScale_ = std::max(leastScale_, end.dot(costToGo_ * end) + distantCost_ * std::pow(end.squaredNorm(), 2));
        for (int k = moves_ - 1; k >= 0; --k) {
            const ControlSegment segment = holdFor(k, reference_[k]);
            const Matrix step = segment.jacobian.topLeftCorner(size_, size_ + inputs_);
            const Matrix form = segment.curvature + step.transpose() * costToGo * step;
            if (!segment.stopReason.empty() || !form.allFinite()) {
                return false;
            }
            const EigenPairs pairs = symmetricEigenPairs(form.bottomRightCorner(inputs_, inputs_));
            preconditioners_[k] =
                pairs.vectors * pairs.values.cwiseMax(1e-10 * form.trace()).cwiseSqrt().cwiseInverse().asDiagonal();
            gains_[k] = -preconditioners_[k] * preconditioners_[k].transpose() * form.bottomLeftCorner(inputs_, size_);
            costToGo = form.topLeftCorner(size_, size_) + form.topRightCorner(size_, inputs_) * gains_[k];
            costScale_ += segment.cost;
        }
        for (Matrix& preconditioner : preconditioners_) {
            preconditioner *= std::sqrt(costScale_ / 2);
        }
        return true;
    }

    bool evaluate(const Vector& unknowns, Vector& values, Matrix& gradients) {
        values.setZero(1 + moves_ * (sizeOf(inputEnds_) + segmentRows_));
        gradients.setZero(values.size(), unknowns.size());
        Vector position(size_ + inputs_);
        position.head(size_) = states_;
        Matrix jacobian = Matrix::Zero(size_ + inputs_, unknowns.size());
        positions_.clear();
        for (int k = 0; k < moves_; ++k) {
            position.tail(inputs_) = reference_[k].tail(inputs_) + gains_[k] * (position - reference_[k]).head(size_) +
                                     preconditioners_[k] * unknowns.segment(k * inputs_, inputs_);
            jacobian.bottomRows(inputs_) = gains_[k] * jacobian.topRows(size_);
            jacobian.block(size_, k * inputs_, inputs_, inputs_) += preconditioners_[k];
            positions_.push_back(clipped(position));
            int row = 1 + k * sizeOf(inputEnds_);
            for (const Limit& end : inputEnds_) {
                values[row] = end.excessAt(position) + end.backOff(k == 0 ? 0 : inputReserve);
                gradients.row(row++) = end.side / end.width * jacobian.row(end.quantity);
            }
            const ControlSegment segment = holdFor(k, position);
            if (!segment.stopReason.empty()) {
                return false;
            }
            const Matrix total = segment.jacobian.leftCols(size_ + inputs_) * jacobian;
            row = 1 + moves_ * sizeOf(inputEnds_) + k * segmentRows_;
            for (int i = 0; i < segmentRows_; ++i) {
                const Limit& limit = transition_.pathLimits[i % sizeOf(transition_.pathLimits)];
                const bool isFirstEnd = k == 0 && i < sizeOf(transition_.pathLimits);
                values[row + i] =
                    segment.excesses[i] + limit.backOff(k > 0 || isFirstEnd ? laterBackOff : firstBackOff);
            }
            gradients.middleRows(row, segmentRows_) = total.middleRows(size_ + 1, segmentRows_);
            values[0] += segment.cost;
            gradients.row(0) += total.row(size_);
            position.head(size_) = segment.end;
            jacobian.topRows(size_) = total.topRows(size_);
        }
        positions_.push_back(clipped(position));
        const Vector end = position.head(size_);
        const double distant = distantCost_ * end.squaredNorm();
        values[0] += end.dot(costToGo_ * end) + distant * end.squaredNorm();
        gradients.row(0) += (2 * costToGo_ * end + 4 * distant * end).transpose() * jacobian.topRows(size_);
        return true;
    }

    const Transition& transition_;
    int size_;
    int inputs_;
    int moves_;
    Matrix costToGo_;
    std::vector<double> times_;
    SegmentRunner runner_;
    std::vector<Limit> inputEnds_; ///< The limits of the inputs, which index positions and not quantities.
    int segmentRows_ = 0;
    double leastScale_ = 0;
    /// The weight of the fourth power of the final distance. Far from the target the LQR cost to go may be much too
    /// low, and the plan would postpone the transition for ever.
    double distantCost_ = 0;
    double costScale_ = 1;
    Vector states_;
    std::vector<Vector> reference_;
    std::vector<Matrix> gains_;
    std::vector<Matrix> preconditioners_;
    std::vector<Vector> positions_; ///< Those of the last evaluation.
};

/// The shortest time in which an unstable mode of either end grows by a factor of e, as it does while a move is held.
double growthTime(const Transition& transition) {
    Plant plant = transition.plant;
    double time = infinity;
    for (const Vector& end : {transition.start, transition.target()}) {
        const std::vector<std::complex<double>> poles = openPoles(plant, end);
        time = poles.empty() || poles.front().real() <= 0 ? time : std::min(time, 1 / poles.front().real());
    }
    return time;
}

/// The first sample has no warm start, so it starts from the trajectories of three simpler methods.
Prediction firstPrediction(const Transition& transition, const ChainSpec& spec, double lookAhead, Predictor& predictor,
                           const Monitor& monitor) {
    const ChainSpec loose{
        .mostSteps = Vector::Constant(spec.mostSteps.size(), infinity), .ranges = spec.ranges, .mayAddPoints = true};
    std::vector<Stage> evenly = PointChain(transition, loose, evenPoints(transition, loose)).stages();
    for (int i = 1; i < sizeOf(evenly); ++i) {
        evenly[i].time = 0.8 * lookAhead * (i - 1) / (sizeOf(evenly) - 1);
    }
    Prediction best;
    for (const Plan& guess : {targetLawPlan(transition), planOf(transition, transition.plant, evenly),
                              conservativePlan(transition, loose, monitor)}) {
        const Prediction found =
            predictor.solve(transition.startStates(), predictor.samplesOf(guess.trajectory), 25, monitor);
        best = best.positions.empty() || found.merit.isBetterThan(best.merit) ? found : best;
    }
    return best;
}

} // namespace

Transition withFreeInputs(Transition transition) {
    transition.law = LawKind::Lqr;
    for (TransitionInput& input : transition.inputs) {
        input.isFedBack = true;
        input.reach = input.halfRange;
        input.mostAction = infinity;
    }
    return transition;
}

PredictionGrid usualGrid(const Transition& transition, std::optional<double> sampleTime, int moves) {
    const double sample = sampleTime.value_or(usualSampleTime(transition, 100));
    const double lookAhead = std::min(transition.horizon / 2, 0.3 * moves * growthTime(transition));
    return {sample, std::max(lookAhead, moves * sample), moves};
}

std::optional<Message> refusalOfGrid(const Transition& transition, PredictionGrid grid) {
    const double move = std::max(grid.sampleTime, grid.lookAhead / grid.moves);
    if (move <= 3 * growthTime(transition)) {
        return std::nullopt;
    }
    return Message("moves-too-long", "predictive control would hold each move for " + briefNumber(move, 3) +
                                         ", but an unstable mode grows by a factor of e in " +
                                         briefNumber(growthTime(transition), 3) +
                                         "; shorten 'sample_time', 'look_ahead' or the horizon");
}

Plan controlPredictively(const Transition& transition, const Plant& plant, const ChainSpec& spec, PredictionGrid grid,
                         const Monitor& monitor, const PlanListener& listener) {
    Predictor predictor(transition, targetLaw(transition).costToGo, timesOf(grid));
    TrajectoryRecorder recorder(transition, plant);
    Prediction prediction = firstPrediction(transition, spec, grid.lookAhead, predictor, monitor);
    int failedPredictions = 0;
    const int samples = static_cast<int>(std::ceil(transition.horizon / grid.sampleTime - 1e-6));
    for (int k = 1; k <= samples && !monitor.isCancelled(); ++k) {
        failedPredictions += std::isfinite(prediction.merit.cost) ? 0 : 1;
        if (!recorder.follow({.point = predictor.clipped(prediction.positions.front())},
                             k == samples ? transition.horizon : k * grid.sampleTime)) {
            break;
        }
        monitor.reportProgress(static_cast<double>(k) / samples);
        if (listener) {
            listener([&recorder] { return Plan{.trajectory = recorder.trajectory()}; });
        }
        prediction =
            predictor.solve(recorder.states(), predictor.shifted(prediction.positions, grid.sampleTime), 6, monitor);
    }
    Plan plan{.trajectory = recorder.trajectory()};
    if (failedPredictions > 0) {
        plan.warnings.emplace_back("prediction-failed",
                                   "the prediction failed at " + counted(failedPredictions, "sample") +
                                       ", where the previous one was used; try a shorter 'look_ahead'");
    }
    return plan;
}

} // namespace retort
