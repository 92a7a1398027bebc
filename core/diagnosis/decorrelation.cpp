#include "diagnosis/decorrelation.h"

#include "multivariate/scaling.h"
#include "numerics/distributions.h"
#include "numerics/linear/symmetric.h"

#include <array>

namespace retort {
namespace {

/// The magnitude above which a correlation with these degrees of freedom has a two-sided p-value below 0.05.
double criticalCorrelation(Eigen::Index degrees) {
    if (degrees < 1) {
        return infinity;
    }
    const double squared = fisherQuantile(0.95, 1, static_cast<double>(degrees));
    return std::sqrt(squared / (squared + static_cast<double>(degrees)));
}

std::vector<int> regressorsOf(const Links& links, int variable) {
    std::vector<int> regressors;
    for (const Link& link : links) {
        if (link.to == variable && std::ranges::count(regressors, link.from) == 0) {
            regressors.push_back(link.from);
        }
    }
    return regressors;
}

/// The weights of the linear combination of all variables that is one variable's residual on its regressors.
Vector residualWeights(const Matrix& covariance, int variable, const std::vector<int>& regressors) {
    Vector weights = Vector::Unit(covariance.rows(), variable);
    if (!regressors.empty()) {
        const Vector inverse = covariance.diagonal()(regressors).cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
        const Matrix normal = inverse.asDiagonal() * covariance(regressors, regressors) * inverse.asDiagonal();
        weights(regressors) =
            -(inverse.asDiagonal() * solvePositive(normal, inverse.asDiagonal() * covariance(regressors, variable)));
    }
    return weights;
}

/// Tests the partial correlation of a and b. It is not significant if the conditioning variables determine either.
bool isSignificant(const Matrix& covariance, Eigen::Index samples, int a, int b, const std::vector<int>& given) {
    const Vector first = residualWeights(covariance, a, given);
    const Vector second = residualWeights(covariance, b, given);
    const double firstLeft = first.dot(covariance * first);
    const double secondLeft = second.dot(covariance * second);
    return firstLeft > 1e-12 * covariance(a, a) && secondLeft > 1e-12 * covariance(b, b) &&
           std::abs(first.dot(covariance * second)) >
               criticalCorrelation(samples - 2 - sizeOf(given)) * std::sqrt(firstLeft * secondLeft);
}

/// Finds the network of one repetition.
class NetworkFinder {
public:
    explicit NetworkFinder(const Matrix& samples)
        : covariance_(covarianceOf(samples)), samples_(samples.rows()), variables_(static_cast<int>(samples.cols())),
          critical_{criticalCorrelation(samples_ - 2), criticalCorrelation(samples_ - 3),
                    criticalCorrelation(samples_ - 4)},
          skeleton_(skeletonOf(covariance_)) {}

    Links find() const {
        Links directed;
        Links tied;
        for (const Coefficient& pair : coefficientsOfOrder(variables_, 0)) {
            if (skeleton_(pair.first, pair.second) > 0) {
                const std::pair forward = newLinksAfter(pair.first, pair.second);
                const std::pair backward = newLinksAfter(pair.second, pair.first);
                (forward == backward ? tied : directed)
                    .push_back(backward < forward ? Link{pair.second, pair.first} : Link{pair.first, pair.second});
            }
        }
        Links all = directed;
        for (const Link& link : tied) {
            std::vector<int> given = regressorsOf(directed, link.from);
            std::ranges::copy_if(regressorsOf(directed, link.to), std::back_inserter(given),
                                 [known = given](int v) { return std::ranges::count(known, v) == 0; });
            if (isSignificant(covariance_, samples_, link.from, link.to, given)) {
                all.push_back(covariance_(link.to, link.to) <= covariance_(link.from, link.from)
                                  ? link
                                  : Link{link.to, link.from});
            }
        }
        return all;
    }

private:
    bool survives(const Matrix& correlation, int i, int j) const {
        const auto staysSignificant = [&](int k, int l) {
            const Coefficient coefficient{i, j, k, l};
            return k == i || k == j || l == i || l == j ||
                   std::abs(partialCorrelation(correlation, coefficient)) > critical_.at(coefficient.order());
        };
        bool isDirect = staysSignificant(-1, -1);
        for (int k = 0; k < variables_ && isDirect; ++k) {
            for (int l = -1; l < k && isDirect; ++l) {
                isDirect = staysSignificant(k, l);
            }
        }
        return isDirect;
    }

    /// 1 above the diagonal where two variables are linked.
    Matrix skeletonOf(const Matrix& covariance) const {
        const Matrix correlation = correlationOf(covariance);
        Matrix skeleton = Matrix::Zero(variables_, variables_);
        for (int i = 0; i < variables_; ++i) {
            for (int j = i + 1; j < variables_; ++j) {
                skeleton(i, j) = survives(correlation, i, j) ? 1 : 0;
            }
        }
        return skeleton;
    }

    /// Counts the new links at the child, and in all, once the child is replaced by its residual on the parent.
    std::pair<double, double> newLinksAfter(int parent, int child) const {
        Matrix transform = Matrix::Identity(variables_, variables_);
        transform.col(child) = residualWeights(covariance_, child, {parent});
        const Matrix added = (skeletonOf(transform.transpose() * covariance_ * transform) - skeleton_).cwiseMax(0);
        return {added.row(child).sum() + added.col(child).sum(), added.sum()};
    }

    Matrix covariance_;
    Eigen::Index samples_;
    int variables_;
    std::array<double, 3> critical_;
    Matrix skeleton_;
};

Matrix pooled(const Repetitions& repetitions) {
    Matrix all(0, repetitions.front().cols());
    for (const Matrix& repetition : repetitions) {
        all.conservativeResize(all.rows() + repetition.rows(), Eigen::NoChange);
        all.bottomRows(repetition.rows()) = repetition;
    }
    return all;
}

} // namespace

bool leadsTo(const Links& links, int from, int to) {
    std::vector<int> reached{from};
    for (int i = 0; i < sizeOf(reached); ++i) {
        for (const Link& link : links) {
            if (link.from == reached[i] && std::ranges::count(reached, link.to) == 0) {
                reached.push_back(link.to);
            }
        }
    }
    return std::ranges::count(reached, to) > 0;
}

Links networkLinks(const Repetitions& model, const Monitor& monitor) {
    const auto variables = static_cast<int>(model.front().cols());
    Matrix counts = Matrix::Zero(variables, variables);
    for (const Matrix& repetition : model) {
        monitor.throwIfCancelled();
        for (const Link& link : NetworkFinder(repetition).find()) {
            ++counts(link.from, link.to);
        }
    }
    Links frequent;
    for (const auto& [i, j, given, alsoGiven] : coefficientsOfOrder(variables, 0)) {
        if (const double frequency = (counts(i, j) + counts(j, i)) / sizeOf(model); frequency > leastLinkFrequency) {
            frequent.push_back(counts(i, j) >= counts(j, i) ? Link{i, j, frequency} : Link{j, i, frequency});
        }
    }
    std::ranges::stable_sort(frequent, std::greater(), &Link::frequency);
    Links network;
    for (const Link& link : frequent) {
        network.push_back(leadsTo(network, link.to, link.from) ? Link{link.to, link.from, link.frequency} : link);
    }
    return network;
}

// The t test of a regressor equals the test of its partial correlation given all other variables.
Links regressionLinks(const Repetitions& model) {
    const auto variables = static_cast<int>(model.front().cols());
    std::vector<Matrix> covariances(model.size());
    std::ranges::transform(model, covariances.begin(), covarianceOf);
    Links links;
    for (const Coefficient& pair : coefficientsOfOrder(variables, 0)) {
        const Eigen::ArrayXi all = Eigen::ArrayXi::LinSpaced(variables, 0, variables - 1);
        const std::vector<int> others = positionsWhere(all != pair.first && all != pair.second);
        double count = 0;
        for (int b = 0; b < sizeOf(model); ++b) {
            count += isSignificant(covariances[b], model[b].rows(), pair.first, pair.second, others) ? 1 : 0;
        }
        if (const double frequency = count / sizeOf(model); frequency > leastLinkFrequency) {
            links.insert(links.end(), {{pair.first, pair.second, frequency}, {pair.second, pair.first, frequency}});
        }
    }
    return links;
}

// The intercept is left out, since it does not affect correlations.
Decorrelation::Decorrelation(const Repetitions& model, const Links& links) {
    const Matrix all = pooled(model);
    const Matrix covariance = covarianceOf(all);
    transform_.resize(all.cols(), all.cols());
    for (int v = 0; v < all.cols(); ++v) {
        transform_.col(v) = residualWeights(covariance, v, regressorsOf(links, v));
        if (covarianceOf(all * transform_.col(v)).value() < 1e-16 * covariance(v, v)) {
            emptied_.push_back(v);
        }
    }
}

Repetitions Decorrelation::applied(Repetitions repetitions) const {
    for (Matrix& repetition : repetitions) {
        repetition *= transform_;
    }
    return repetitions;
}

std::vector<int> dependentVariables(const Repetitions& model) {
    Links all;
    for (const Coefficient& pair : coefficientsOfOrder(static_cast<int>(model.front().cols()), 0)) {
        all.insert(all.end(), {{pair.first, pair.second}, {pair.second, pair.first}});
    }
    return Decorrelation(model, all).emptied();
}

} // namespace retort
