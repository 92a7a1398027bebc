#include "transition/predictive.h"

#include "numerics/linear/symmetric.h"
#include "numerics/scalar_root.h"
#include "support/text.h"
#include "transition/static_plan.h"

namespace retort {
namespace {

/// Later moves aim farther inside the limits, so that the next sample finds room on its shifted grid.
constexpr double firstBackOff = 1e-5;
constexpr double laterBackOff = 3e-4;
/// They leave this share of half of each handle's range unused, too: an unstable plant at full action could not mend
/// any error.
constexpr double handleReserve = 2e-3;
constexpr double costTolerance = 1e-5;
constexpr int mostEvaluations = 24;

/// The times of the moves from now, and the end of the last.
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

/// The problem of one sample. Each move is a reference's, plus a feedback on the states' departure from that reference,
/// plus a matrix times the move's unknowns. Both come from Riccati's recursion along the reference: the feedback keeps
/// the prediction of an unstable plant in hand, and the matrices give the cost a Hessian near 1, which SLSQP starts
/// from.
class Predictor {
public:
    Predictor(const Transition& transition, Matrix costToGo, std::vector<double> times)
        : transition_(transition), size_(transition.plant.size()), handles_(transition.plant.handleCount()),
          moves_(sizeOf(times) - 1), costToGo_(std::move(costToGo)), times_(std::move(times)),
          runner_(transition, transition.plant, 10 * searchTolerance), gains_(moves_), spreads_(moves_) {
        const Vector from = transition.startStates();
        leastScale_ = 1e-7 * transition.costScale(costToGo_);
        distantCost_ =
            transition.costRate(transition.atStart) * times_.back() / std::pow(std::max(1.0, from.squaredNorm()), 2);
        for (int j = 0; j < handles_; ++j) {
            const Range limits = transition.handles[j].limits;
            for (Limit end : {Limit{size_ + j, -1, limits.low}, Limit{size_ + j, 1, limits.high}}) {
                end.width = transition.handles[j].halfRange;
                end.room = std::max(0.0, -end.excessAt(transition.target()));
                handleEnds_.insert(handleEnds_.end(), std::isfinite(end.value) ? 1 : 0, end);
            }
        }
        // Only a let can jump with a handle; for a state, one move's start is the end of the one before.
        const bool jumps = std::ranges::any_of(transition.pathLimits, [&transition](const Limit& limit) {
            return limit.quantity >= transition.plant.firstLet();
        });
        legRows_ = (jumps ? rowsPerLimit : rowsPerLimit - 1) * sizeOf(transition.pathLimits);
    }

    /// Its merit is infinite if no prediction could be made.
    Prediction solve(const Vector& states, std::vector<Vector> reference, int mostRounds, const Monitor& monitor) {
        states_ = states;
        Prediction best{reference};
        Vector unknowns;
        const auto keepIfBest = [&](const Merit& merit) {
            if (merit.beats(best.merit)) {
                best = {positions_, merit};
            }
        };
        Rounds rounds(2, 10 * costTolerance);
        for (int round = 0; round < mostRounds && lineariseAlong(reference) && !monitor.isCancelled(); ++round) {
            unknowns.setZero(moves_ * handles_);
            const Descent descent =
                descendFrom({.evaluate = std::bind_front(&Predictor::evaluate, this),
                             .bounds = std::vector(unknowns.size(), Range{-rounds.radius(), rounds.radius()}),
                             .costScale = costScale_,
                             .firmRows = moves_ * sizeOf(handleEnds_),
                             .allowances = allowances(),
                             .mostEvaluations = mostEvaluations,
                             .costTolerance = costTolerance,
                             .onVisit = keepIfBest},
                            unknowns, monitor);
            const bool isDone = descent.hasSettled && best.merit.keepsLimits() &&
                                unknowns.lpNorm<Eigen::Infinity>() < 0.9 * rounds.radius() &&
                                best.merit.cost <= (1 + 100 * costTolerance) * descent.last.cost;
            const Rounds::Next next = rounds.after(descent);
            if (isDone || next == Rounds::Next::Stop) {
                break;
            }
            Vector values;
            Matrix gradients;
            reference =
                next == Rounds::Next::GoOn && evaluate(unknowns, values, gradients) ? positions_ : best.positions;
        }
        return best;
    }

    /// A prediction as the reference for a sample that is `delay` later.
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

    std::vector<Vector> samplesOf(const Course& course) const {
        std::vector<Vector> positions(times_.size());
        std::ranges::transform(times_, positions.begin(), [&course](double time) { return course.positionAt(time); });
        return positions;
    }

    Vector clipped(Vector position) const {
        for (int j = 0; j < handles_; ++j) {
            const Range limits = transition_.handles[j].limits;
            position[size_ + j] = std::clamp(position[size_ + j], limits.low, limits.high);
        }
        return position;
    }

private:
    /// Only the first move is made, so the later ones need not be exact.
    Vector allowances() const {
        Vector allowed = Vector::Constant(moves_ * (sizeOf(handleEnds_) + legRows_), laterBackOff / 3);
        allowed.segment(moves_ * sizeOf(handleEnds_), legRows_).setZero();
        return allowed;
    }

    Leg holdFor(int move, const Vector& position) {
        const auto run = [&](const Vector& held) {
            const LocalLaw law{.point = held};
            std::vector<LocalLaw> nudged(handles_, law);
            for (int j = 0; j < handles_; ++j) {
                nudged[j].point[size_ + j] += lawNudge;
            }
            return runner_.run(law, held.head(size_), times_[move + 1] - times_[move], {.nudged = nudged});
        };
        Leg leg = run(position);
        // On its way the search may step beyond a handle's limit, where the model need not be defined.
        if (!leg.fault.empty() && position != clipped(position)) {
            leg = run(clipped(position));
        }
        return leg;
    }

    bool lineariseAlong(const std::vector<Vector>& reference) {
        reference_ = reference;
        reference_.front().head(size_) = states_;
        const Vector end = reference.back().head(size_);
        Matrix costToGo = costToGo_ + distantCost_ * (2 * end.squaredNorm() * Matrix::Identity(size_, size_) +
                                                      4 * end * end.transpose());
        costScale_ = std::max(leastScale_, end.dot(costToGo_ * end) + distantCost_ * std::pow(end.squaredNorm(), 2));
        for (int k = moves_ - 1; k >= 0; --k) {
            const Leg leg = holdFor(k, reference_[k]);
            const Matrix step = leg.slopes.topLeftCorner(size_, size_ + handles_);
            const Matrix form = leg.curvature + step.transpose() * costToGo * step;
            if (!leg.fault.empty() || !form.allFinite()) {
                return false;
            }
            const EigenPairs pairs = symmetricEigenPairs(form.bottomRightCorner(handles_, handles_));
            spreads_[k] =
                pairs.vectors * pairs.values.cwiseMax(1e-10 * form.trace()).cwiseSqrt().cwiseInverse().asDiagonal();
            gains_[k] = -spreads_[k] * spreads_[k].transpose() * form.bottomLeftCorner(handles_, size_);
            costToGo = form.topLeftCorner(size_, size_) + form.topRightCorner(size_, handles_) * gains_[k];
            costScale_ += leg.cost;
        }
        for (Matrix& spread : spreads_) {
            spread *= std::sqrt(costScale_ / 2);
        }
        return true;
    }

    bool evaluate(const Vector& unknowns, Vector& values, Matrix& gradients) {
        values.setZero(1 + moves_ * (sizeOf(handleEnds_) + legRows_));
        gradients.setZero(values.size(), unknowns.size());
        Vector position(size_ + handles_);
        position.head(size_) = states_;
        Matrix slopes = Matrix::Zero(size_ + handles_, unknowns.size());
        positions_.clear();
        for (int k = 0; k < moves_; ++k) {
            position.tail(handles_) = reference_[k].tail(handles_) +
                                      gains_[k] * (position - reference_[k]).head(size_) +
                                      spreads_[k] * unknowns.segment(k * handles_, handles_);
            slopes.bottomRows(handles_) = gains_[k] * slopes.topRows(size_);
            slopes.block(size_, k * handles_, handles_, handles_) += spreads_[k];
            positions_.push_back(clipped(position));
            int row = 1 + k * sizeOf(handleEnds_);
            for (const Limit& end : handleEnds_) {
                values[row] = end.excessAt(position) + end.backOff(k == 0 ? 0 : handleReserve);
                gradients.row(row++) = end.side / end.width * slopes.row(end.quantity);
            }
            const Leg leg = holdFor(k, position);
            if (!leg.fault.empty()) {
                return false;
            }
            const Matrix total = leg.slopes.leftCols(size_ + handles_) * slopes;
            row = 1 + moves_ * sizeOf(handleEnds_) + k * legRows_;
            for (int i = 0; i < legRows_; ++i) {
                const Limit& limit = transition_.pathLimits[i % sizeOf(transition_.pathLimits)];
                const bool isFirstEnd = k == 0 && i < sizeOf(transition_.pathLimits);
                values[row + i] = leg.excesses[i] + limit.backOff(k > 0 || isFirstEnd ? laterBackOff : firstBackOff);
            }
            gradients.middleRows(row, legRows_) = total.middleRows(size_ + 1, legRows_);
            values[0] += leg.cost;
            gradients.row(0) += total.row(size_);
            position.head(size_) = leg.end;
            slopes.topRows(size_) = total.topRows(size_);
        }
        positions_.push_back(clipped(position));
        const Vector end = position.head(size_);
        const double distant = distantCost_ * end.squaredNorm();
        values[0] += end.dot(costToGo_ * end) + distant * end.squaredNorm();
        gradients.row(0) += (2 * costToGo_ * end + 4 * distant * end).transpose() * slopes.topRows(size_);
        return true;
    }

    const Transition& transition_;
    int size_;
    int handles_;
    int moves_;
    Matrix costToGo_;
    std::vector<double> times_;
    LegRunner runner_;
    std::vector<Limit> handleEnds_; ///< On positions, not on quantities.
    int legRows_ = 0;
    double leastScale_ = 0;
    /// Times the fourth power of the distance at the end. Far from the target the LQR's cost to go may be much too low,
    /// and the plan would put the transition off for ever.
    double distantCost_ = 0;
    double costScale_ = 1;
    Vector states_;
    std::vector<Vector> reference_;
    std::vector<Matrix> gains_;
    std::vector<Matrix> spreads_;
    std::vector<Vector> positions_; ///< Of the last evaluation.
};

/// In this time the fastest unstable mode of either end grows e-fold, unchecked while a move is held.
double growthTime(const Transition& transition) {
    Plant plant = transition.plant;
    double time = infinity;
    for (const Vector& end : {transition.start, transition.target()}) {
        const std::vector<std::complex<double>> poles = openPoles(plant, end);
        time = poles.empty() || poles.front().real() <= 0 ? time : std::min(time, 1 / poles.front().real());
    }
    return time;
}

/// The first sample has no earlier one to start from, and tries the courses of simpler methods.
Prediction firstPrediction(const Transition& transition, const ChainDemand& demand, double lookAhead,
                           Predictor& predictor, const Monitor& monitor) {
    const ChainDemand loose{.mostSteps = Vector::Constant(demand.mostSteps.size(), infinity),
                            .ranges = demand.ranges,
                            .mayAddPoints = true};
    std::vector<Stage> evenly = PointChain(transition, loose, evenPoints(transition, loose)).stages();
    for (int i = 1; i < sizeOf(evenly); ++i) {
        evenly[i].time = 0.8 * lookAhead * (i - 1) / (sizeOf(evenly) - 1);
    }
    Prediction best;
    for (const Plan& guess : {holdTarget(transition), planOf(transition, transition.plant, evenly),
                              planCautiously(transition, loose, monitor)}) {
        const Prediction found =
            predictor.solve(transition.startStates(), predictor.samplesOf(guess.course), 25, monitor);
        best = best.positions.empty() || found.merit.beats(best.merit) ? found : best;
    }
    return best;
}

} // namespace

Transition withFreeHandles(Transition transition) {
    transition.law = LawKind::Lqr;
    for (TransitionHandle& handle : transition.handles) {
        handle.isFedBack = true;
        handle.reach = handle.halfRange;
        handle.mostAction = infinity;
    }
    return transition;
}

PredictionGrid usualGrid(const Transition& transition, std::optional<double> sampleTime, int moves) {
    const double sample = sampleTime.value_or(usualSampleTime(transition, 100));
    const double lookAhead = std::min(transition.horizon / 2, 0.3 * moves * growthTime(transition));
    return {sample, std::max(lookAhead, moves * sample), moves};
}

std::string faultOfGrid(const Transition& transition, PredictionGrid grid) {
    const double move = std::max(grid.sampleTime, grid.lookAhead / grid.moves);
    if (move <= 3 * growthTime(transition)) {
        return {};
    }
    return "predictive control would hold each move for " + briefNumber(move, 3) +
           ", but an unstable mode grows e-fold in " + briefNumber(growthTime(transition), 3) +
           "; shorten 'sample_time', 'look_ahead' or the horizon";
}

Plan controlPredictively(const Transition& transition, const Plant& plant, const ChainDemand& demand,
                         PredictionGrid grid, const Monitor& monitor, const PlanListener& listener) {
    Plant model = transition.plant;
    Predictor predictor(transition, designLaw(transition, model, transition.target()).value().costToGo, timesOf(grid));
    CourseRecorder recorder(transition, plant);
    Prediction prediction = firstPrediction(transition, demand, grid.lookAhead, predictor, monitor);
    int blindSamples = 0;
    const int samples = static_cast<int>(std::ceil(transition.horizon / grid.sampleTime - 1e-6));
    for (int k = 1; k <= samples && !monitor.isCancelled(); ++k) {
        blindSamples += std::isfinite(prediction.merit.cost) ? 0 : 1;
        if (!recorder.follow({.point = predictor.clipped(prediction.positions.front())},
                             k == samples ? transition.horizon : k * grid.sampleTime)) {
            break;
        }
        monitor.reportProgress(static_cast<double>(k) / samples);
        if (listener) {
            listener([&recorder] { return Plan{.course = recorder.course()}; });
        }
        prediction =
            predictor.solve(recorder.states(), predictor.shifted(prediction.positions, grid.sampleTime), 6, monitor);
    }
    return {.course = recorder.course(),
            .doubt = blindSamples == 0 ? ""
                                       : "at " + counted(blindSamples, "sample") +
                                             " no prediction could be run to its end, and the last one was followed; "
                                             "try a shorter 'look_ahead'"};
}

} // namespace retort
