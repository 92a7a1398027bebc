#include "sensor/training.h"

#include "numerics/linear/symmetric.h"
#include "numerics/random.h"
#include "support/parallel.h"

namespace retort {
namespace {

/// Epochs without a better validation error, after which a start ends.
constexpr int patience = 15;
constexpr int stretchCount = 8;
constexpr int rowsAtOnce = 512;
constexpr double mostDamping = 1e10;
/// The powers of ten of the starts' regularisation.
constexpr Range ladder{-4.5, -1};

double rootMeanSquare(const Network& network, const Examples& examples) {
    return (network(examples.inputs) - examples.targets).norm() / std::sqrt(examples.count());
}

/// From stretches of samples, since neighbours in time err alike.
double doubtOfMeanSquare(const Network& network, const Examples& examples) {
    const Vector squares = (network(examples.inputs) - examples.targets).cwiseAbs2();
    Eigen::ArrayXd means(std::min(stretchCount, examples.count()));
    for (Eigen::Index k = 0; k < means.size(); ++k) {
        const Eigen::Index first = k * squares.size() / means.size();
        means[k] = squares.segment(first, (k + 1) * squares.size() / means.size() - first).mean();
    }
    const auto count = static_cast<double>(means.size());
    return std::sqrt((means - means.mean()).square().sum() / (count * std::max(1.0, count - 1)));
}

/// Small weights, so that every neuron starts where it is nearly straight.
Network randomNetwork(const Examples& training, const TrainingPlan& plan, int start) {
    const int inputs = static_cast<int>(training.inputs.cols());
    Network network{plan.activation, inputs, Vector(Network::weightCount(inputs, plan.neurons))};
    RandomStream random(scrambled(plan.seed) + start);
    const double reach = (plan.activation == Activation::Sigmoid ? 2 : 1) / std::sqrt(inputs);
    const int outputs = plan.neurons + 1;
    for (int i = 0; i < network.weights.size(); ++i) {
        network.weights[i] = random.between(-1, 1) * (i < network.weights.size() - outputs ? reach : 0.1);
    }
    network.weights.tail(1).array() += (training.targets - network(training.inputs)).mean();
    return network;
}

class Trainer {
public:
    Trainer(const Examples& training, const Examples& validation, const TrainingPlan& plan, int start,
            TrainingStart& record)
        : training_(training), validation_(validation), plan_(plan), record_(record),
          network_(randomNetwork(training, plan, start)),

          penalties_(Vector::Ones(network_.weights.size())) {
        const double share = plan.starts > 1 ? start / (plan.starts - 1.0) : 0.5;
        record.regularisation = plan.regularisation.value_or(std::pow(10, std::lerp(ladder.high, ladder.low, share)));
        // The hidden biases have a price too. Without one, neurons settle on a flank of their curve, and extrapolate
        // steeply.
        penalties_.tail(1).setZero();
        const double variance = (training.targets.array() - training.targets.mean()).square().mean();
        penalties_ *= record.regularisation * variance;
        note();
    }

    void takeEpoch(const Monitor& monitor) {
        const Eigen::Index size = network_.weights.size();
        Matrix curvature = Matrix::Zero(size, size);
        Vector gradient = Vector::Zero(size);
        for (int first = 0; first < training_.count(); first += rowsAtOnce) {
            if (monitor.isCancelled()) {
                return;
            }
            const auto inputs = training_.inputs.middleRows(first, std::min(rowsAtOnce, training_.count() - first));
            const Matrix slopes = network_.slopesAt(inputs);
            curvature.selfadjointView<Eigen::Lower>().rankUpdate(slopes.transpose(), 1.0 / training_.count());
            gradient += slopes.transpose() * (network_(inputs) - training_.targets.segment(first, inputs.rows())) /
                        training_.count();
        }
        curvature.diagonal() += penalties_;
        gradient += penalties_.cwiseProduct(network_.weights);
        if (!descend(curvature, gradient)) {
            record_.end = TrainingEnd::Converged;
            return;
        }
        note();
    }

private:
    double costOf(const Network& network) const {
        return std::pow(rootMeanSquare(network, training_), 2) + penalties_.dot(network.weights.cwiseAbs2());
    }

    /// False if no step gains anything.
    bool descend(const Matrix& curvature, const Vector& gradient) {
        const double before = costOf(network_);
        for (; damping_ < mostDamping; damping_ *= 4) {
            Matrix damped = curvature;
            damped.diagonal().array() += damping_;
            Network trial = network_;
            trial.weights -= solvePositive(damped, gradient);
            if (const double after = costOf(trial); after < before) {
                network_ = std::move(trial);
                damping_ = std::max(damping_ / 3, 1e-14);
                return after < before * (1 - 1e-8);
            }
        }
        return false;
    }

    void note() {
        const int epoch = sizeOf(record_.trainingErrors);
        record_.trainingErrors.push_back(rootMeanSquare(network_, training_));
        record_.validationErrors.push_back(rootMeanSquare(network_, validation_));
        if (epoch == 0 || record_.validationErrors.back() < record_.bestError()) {
            record_.bestEpoch = epoch;
            record_.best = network_;
            record_.doubt = doubtOfMeanSquare(network_, validation_);
        }
        if (epoch >= std::min(record_.bestEpoch + patience, plan_.epochs)) {
            record_.end = epoch >= plan_.epochs ? TrainingEnd::Epochs : TrainingEnd::Validation;
        }
    }

    const Examples& training_;
    const Examples& validation_;
    const TrainingPlan& plan_;
    TrainingStart& record_;
    Network network_;

    Vector penalties_;
    double damping_ = 1;
};

} // namespace

TrainingStarts trainNetworks(const Examples& training, const Examples& validation, const TrainingPlan& plan,
                             const Monitor& monitor, const std::function<void(const TrainingStarts&)>& watch) {
    TrainingStarts starts(plan.starts);
    std::vector<Trainer> trainers;
    trainers.reserve(starts.size());
    for (int start = 0; start < plan.starts; ++start) {
        trainers.emplace_back(training, validation, plan, start, starts[start]);
    }
    const auto takeEpoch = [&](int start, const Monitor& own) {
        if (starts[start].end == TrainingEnd::Running) {
            trainers[start].takeEpoch(own);
        }
    };
    const auto runningCount = [&starts] {
        return static_cast<double>(std::ranges::count(starts, TrainingEnd::Running, &TrainingStart::end));
    };
    Pacer pacer;
    for (int epoch = 0; runningCount() > 0 && forEachInParallel(plan.starts, monitor.withoutProgress(), takeEpoch);
         ++epoch) {
        pacer.whenDue([&] {
            monitor.reportProgress(1 - runningCount() / plan.starts * (1 - static_cast<double>(epoch) / plan.epochs));
            if (watch) {
                watch(starts);
            }
        });
    }
    return starts;
}

int bestStartOf(const TrainingStarts& starts) {
    const TrainingStart& least = *std::ranges::min_element(starts, {}, &TrainingStart::bestError);
    const auto meritOf =
        [&least, limit = std::sqrt(least.bestError() * least.bestError() + least.doubt)](const TrainingStart& start) {
            return std::pair(start.bestError() <= limit || start.bestError() == least.bestError() ? start.regularisation
                                                                                                  : -1,
                             -start.bestError());
        };
    return static_cast<int>(std::ranges::max_element(starts, {}, meritOf) - starts.begin());
}

} // namespace retort
