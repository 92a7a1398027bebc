#include "sensor/training.h"

#include "numerics/linear/symmetric.h"
#include "numerics/random.h"
#include "support/parallel.h"

namespace retort {
namespace {

/// A start ends after this many epochs without a better validation error.
constexpr int patience = 15;
constexpr int batchCount = 8;
constexpr int rowsAtOnce = 512;
constexpr double leastDamping = 1e-14;
constexpr double mostDamping = 1e10;
constexpr double leastRelativeDecrease = 1e-8;
/// The starts' regularisation is spread over these powers of ten.
constexpr Range regularisationExponents{-4.5, -1};

double rootMeanSquare(const Network& network, const RegressionData& data) {
    return (network(data.inputs) - data.targets).norm() / std::sqrt(data.count());
}

/// The method of batch means, since the errors of neighbouring samples are correlated.
double standardErrorOfMeanSquare(const Network& network, const RegressionData& data) {
    const Vector squares = (network(data.inputs) - data.targets).cwiseAbs2();
    Eigen::ArrayXd means(std::min(batchCount, data.count()));
    for (Eigen::Index k = 0; k < means.size(); ++k) {
        const Eigen::Index first = k * squares.size() / means.size();
        means[k] = squares.segment(first, (k + 1) * squares.size() / means.size() - first).mean();
    }
    const auto count = static_cast<double>(means.size());
    return std::sqrt((means - means.mean()).square().sum() / (count * std::max(1.0, count - 1)));
}

/// The weights are small, so that every neuron starts in its nearly linear range.
Network randomNetwork(const RegressionData& training, const TrainingPlan& plan, int start) {
    const int inputs = static_cast<int>(training.inputs.cols());
    Network network{plan.activation, inputs, Vector(Network::weightCount(inputs, plan.neurons))};
    RandomStream random(scrambled(plan.seed) + start);
    const double spread = (plan.activation == Activation::Sigmoid ? 2 : 1) / std::sqrt(inputs);
    const int outputs = plan.neurons + 1;
    for (int i = 0; i < network.weights.size(); ++i) {
        network.weights[i] = random.between(-1, 1) * (i < network.weights.size() - outputs ? spread : 0.1);
    }
    network.weights.tail(1).array() += (training.targets - network(training.inputs)).mean();
    return network;
}

class Trainer {
public:
    Trainer(const RegressionData& training, const RegressionData& validation, const TrainingPlan& plan, int start,
            TrainingStart& record)
        : training_(training), validation_(validation), plan_(plan), record_(record),
          network_(randomNetwork(training, plan, start)), penalties_(Vector::Ones(network_.weights.size())) {
        const double share = plan.starts > 1 ? start / (plan.starts - 1.0) : 0.5;
        record.regularisation = plan.regularisation.value_or(
            std::pow(10, std::lerp(regularisationExponents.high, regularisationExponents.low, share)));
        // Only the output's bias is free. Unpenalised hidden biases move neurons to a flank of their activation, where
        // they extrapolate steeply.
        penalties_.tail(1).setZero();
        const double variance = (training.targets.array() - training.targets.mean()).square().mean();
        penalties_ *= record.regularisation * variance;
        recordEpoch();
    }

    void takeEpoch(const Monitor& monitor) {
        const Eigen::Index size = network_.weights.size();
        Matrix hessian = Matrix::Zero(size, size);
        Vector gradient = Vector::Zero(size);
        for (int first = 0; first < training_.count(); first += rowsAtOnce) {
            if (monitor.isCancelled()) {
                return;
            }
            const auto inputs = training_.inputs.middleRows(first, std::min(rowsAtOnce, training_.count() - first));
            const Matrix jacobian = network_.jacobianAt(inputs);
            hessian.selfadjointView<Eigen::Lower>().rankUpdate(jacobian.transpose(), 1.0 / training_.count());
            gradient += jacobian.transpose() * (network_(inputs) - training_.targets.segment(first, inputs.rows())) /
                        training_.count();
        }
        hessian.diagonal() += penalties_;
        gradient += penalties_.cwiseProduct(network_.weights);
        if (!descend(hessian, gradient)) {
            record_.end = TrainingEnd::Converged;
            return;
        }
        recordEpoch();
    }

private:
    double costOf(const Network& network) const {
        return std::pow(rootMeanSquare(network, training_), 2) + penalties_.dot(network.weights.cwiseAbs2());
    }

    /// Raises the damping until a step lowers the cost. Returns false if the decrease is negligible.
    bool descend(const Matrix& hessian, const Vector& gradient) {
        const double before = costOf(network_);
        for (; damping_ < mostDamping; damping_ *= 4) {
            Matrix damped = hessian;
            damped.diagonal().array() += damping_;
            Network trial = network_;
            trial.weights -= solvePositive(damped, gradient);
            if (const double after = costOf(trial); after < before) {
                network_ = std::move(trial);
                damping_ = std::max(damping_ / 3, leastDamping);
                return after < before * (1 - leastRelativeDecrease);
            }
        }
        return false;
    }

    void recordEpoch() {
        const int epoch = sizeOf(record_.trainingErrors);
        record_.trainingErrors.push_back(rootMeanSquare(network_, training_));
        record_.validationErrors.push_back(rootMeanSquare(network_, validation_));
        if (epoch == 0 || record_.validationErrors.back() < record_.bestError()) {
            record_.bestEpoch = epoch;
            record_.best = network_;
            record_.standardError = standardErrorOfMeanSquare(network_, validation_);
        }
        if (epoch >= std::min(record_.bestEpoch + patience, plan_.epochs)) {
            record_.end = epoch >= plan_.epochs ? TrainingEnd::Epochs : TrainingEnd::Validation;
        }
    }

    const RegressionData& training_;
    const RegressionData& validation_;
    const TrainingPlan& plan_;
    TrainingStart& record_;
    Network network_;
    Vector penalties_;
    double damping_ = 1;
};

} // namespace

TrainingStarts trainNetworks(const RegressionData& training, const RegressionData& validation, const TrainingPlan& plan,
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
    const auto meritOf = [&least, limit = std::sqrt(least.bestError() * least.bestError() + least.standardError)](
                             const TrainingStart& start) {
        return std::pair(start.bestError() <= limit || start.bestError() == least.bestError() ? start.regularisation
                                                                                              : -1,
                         -start.bestError());
    };
    return static_cast<int>(std::ranges::max_element(starts, {}, meritOf) - starts.begin());
}

} // namespace retort
