#include "reconciliation/placement.h"
#include "tests/support/models.h"
#include "tests/support/networks.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

BalanceSystem balancesOf(const std::string& text, const std::map<std::string, Range>& limits = {}) {
    const std::shared_ptr<const Model> model = modelOf(text);
    return {*model, model->setting(), {}, limits};
}

int quantityOfPipe(const BalanceSystem& system, int pipe) {
    return system.quantityNamed("F" + std::to_string(pipe));
}

/// Dykstra's alternating projections on each balance and on the bounds, for a network with all pipes measured.
Vector boundedByProjections(const std::vector<Pipe>& pipes, const std::vector<Range>& bounds) {
    Vector flows(sizeOf(pipes));
    std::ranges::transform(pipes, flows.begin(), &Pipe::reading);
    Vector cut = Vector::Zero(flows.size());
    for (int round = 0; round < 20'000; ++round) {
        for (int node = 1; node <= sizeOf(pipes) / 2; ++node) {
            Vector signs(flows.size());
            Vector direction(flows.size());
            for (int i = 0; i < flows.size(); ++i) {
                signs[i] = static_cast<int>(pipes[i].to == node) - static_cast<int>(pipes[i].from == node);
                direction[i] = signs[i] * pipes[i].sigma * pipes[i].sigma;
            }
            flows -= direction * (signs.dot(flows) / signs.dot(direction));
        }
        for (int i = 0; i < flows.size(); ++i) {
            const double free = flows[i] + cut[i];
            flows[i] = std::clamp(free, bounds[i].low, bounds[i].high);
            cut[i] = free - flows[i];
        }
    }
    return flows;
}

/// The least cost at which pipes 0 and 7 are known and pipe 3 is redundant, by trying every choice.
double cheapestByTrial(const std::vector<Pipe>& pipes, const std::map<int, double>& costs) {
    double least = infinity;
    for (unsigned choice = 0; choice < 1U << costs.size(); ++choice) {
        std::vector<Pipe> tried = pipes;
        double cost = 0;
        unsigned bit = 0;
        for (const auto& [pipe, price] : costs) {
            if ((choice >> bit++ & 1U) != 0) {
                tried[pipe].reading = 1;
                cost += price;
            }
        }
        if (cost < least && classByGraph(tried, 0) != VariableClass::Unobservable &&
            classByGraph(tried, 7) != VariableClass::Unobservable &&
            classByGraph(tried, 3) == VariableClass::Redundant) {
            least = cost;
        }
    }
    return least;
}

Placement placementOf(const BalanceSystem& system, const Measurements& measurements, const PlacementGoals& goals) {
    const FitProblem problem(system, measurements);
    return placeSensors(problem, findBestFit(problem, nullptr, false, {}).point, goals, {});
}

class BalanceMethodTest : public QObject {
    Q_OBJECT

private slots:
    void networksAgreeWithGraphRulesAndDenseFormulas() {
        for (int seed = 1; seed <= 40; ++seed) {
            const std::vector<Pipe> pipes = randomNetwork(10 + 4 * seed, 1 + seed, 0.4 + 0.015 * seed, seed);
            const BalanceSystem system = balancesOf(flowsheetText(pipes));
            const Reconciliation found = reconcile(system, measurementsOf(pipes, system), {});
            const DenseReconciliation dense = reconcileDensely(pipes);
            QCOMPARE(found.last.redundancy, dense.redundancy);
            CHECK_NEAR(found.last.fit.objective, dense.chi2, 1e-7);
            CHECK_NEAR(differenceOf(found, dense), 0, 1e-6);
            for (int pipe = 0; pipe < sizeOf(pipes); ++pipe) {
                const Estimate& estimate = found.last.estimates[quantityOfPipe(system, pipe)];
                QCOMPARE(estimate.kind, classByGraph(pipes, pipe));
                QCOMPARE(std::isnan(estimate.value), estimate.kind == VariableClass::Unobservable);
            }
        }
    }

    void uncertaintiesAndFalseAlarmsAreThoseOfRepeatedMeasurements() {
        const BalanceSystem system = balancesOf("components A\nunit mix: a, b -> c\nsplitter part: c -> d, e");
        const NamedValues truth{{"a", 60}, {"b", 40}, {"d", 70}, {"e", 30}, {"a_A", 0.1}, {"b_A", 0.6}, {"e_A", 0.3}};
        RandomStream random(7);
        constexpr int trials = 1500;
        double alarms = 0;
        double squares = 0;
        for (int trial = 0; trial < trials; ++trial) {
            Measurements measurements;
            for (const auto& [name, value] : truth) {
                measurements.meters.push_back(
                    {name, system.quantityNamed(name), value * (1 + 0.01 * normalDraw(random)), 0.01 * value});
            }
            const BalanceSolution solution = reconcile(system, measurements, {}).last;
            const Estimate& fraction = solution.estimates.at(system.quantityNamed("d_A"));
            QCOMPARE(solution.redundancy, 2);
            alarms += solution.failsGlobalTest() ? 1 : 0;
            squares += std::pow((fraction.value - 0.3) / fraction.sigma, 2);
        }
        CHECK_NEAR(alarms / trials, 0.05, 0.02);
        CHECK_NEAR(squares / trials, 1, 0.12);
    }

    /// Each stage enriches its product and sends its tails back. Only the feed's flow is measured, and nothing is
    /// guessed.
    void aCascadeIsFoundFromItsAssays() {
        constexpr int stages = 5;
        const BalanceSystem system = balancesOf("components A, B\nunit s0: feed, back[1] -> up[0], tails\n"
                                                "for i in 1..3: unit s[i]: up[i-1], back[i+1] -> up[i], back[i]\n"
                                                "unit s4: up[3] -> up[4], back[4]");
        for (int seed = 1; seed <= 20; ++seed) {
            RandomStream random(seed);
            Measurements measurements;
            NamedValues flows;
            for (const std::string part : {"", "_A", "_B"}) {
                NamedValues carried{{"up" + part + "[4]", random.between(1e5, 3e5)}};
                for (int i = stages - 1; i > 0; --i) {
                    const double back = carried[numbered("back" + part + "[@]", i)] = random.between(1e5, 9e5);
                    carried[numbered("up" + part + "[@]", i - 1)] = carried["up" + part + "[4]"] + back;
                }
                const double tails = carried["tails" + part] = random.between(1e5, 9e5);
                carried["feed" + part] = carried["up" + part + "[4]"] + tails;
                for (const auto& [name, amount] : carried) {
                    const double value = part.empty() ? flows[name] = amount
                                                      : amount / flows.at(std::string(name).erase(name.find('_'), 2));
                    if (!part.empty() || name == "feed") {
                        measurements.meters.push_back({name, system.quantityNamed(name),
                                                       value * (1 + 0.002 * normalDraw(random)), 0.002 * value});
                    }
                }
            }
            const BalanceSolution solution = reconcile(system, measurements, {}).last;
            QCOMPARE(solution.redundancy, stages);
            QVERIFY(solution.fit.objective < 25);
            for (const auto& [name, flow] : flows) {
                const Estimate& estimate = solution.estimates.at(system.quantityNamed(name));
                CHECK_NEAR(estimate.value, flow, 4.5 * estimate.sigma);
            }
        }
    }

    void unitsOfAnySizeGiveTheSameAnswer() {
        const auto solved = [](double size) {
            const std::string factor = exactNumber(size);
            const BalanceSystem system = balancesOf("var a, b, c, u\nbalance a = b + c/" + factor + "\nbalance " +
                                                    factor + "*(u - a) = 0\nbalance (u - b)*" + factor + " = c");
            return reconcile(system, {{{"a", 0, 10, 1}, {"b", 1, 6, 1}, {"c", 2, size, size}}}, {}).last;
        };
        for (const double size : {1e-15, 1e-7, 1.0, 3e8, 1e15}) {
            const BalanceSolution solution = solved(size);
            QCOMPARE(solution.redundancy, 1);
            QCOMPARE(solution.dependentBalances, std::vector{2});
            CHECK_CLOSE(solution.fit.objective, 3, 1e-9);
            CHECK_CLOSE(solution.estimates[2].value, 2 * size, 1e-9);
            CHECK_CLOSE(solution.estimates[3].sigma, std::sqrt(2.0 / 3), 1e-9);
        }
    }

    void aTinyValueIsNotLostInItsGuess() {
        for (const std::string balance : {"1e17*u = a", "1e17*u*a = a^2"}) {
            const BalanceSolution solution =
                reconcile(balancesOf("var a, u\nbalance " + balance), {{{"a", 0, 3, 1}}}, {}).last;
            CHECK_CLOSE(solution.estimates.at(1).value, 3e-17, 1e-8);
        }
    }

    void aPoorMeterBesideAnExactOneKeepsItsDigits() {
        const BalanceSolution solution =
            reconcile(balancesOf("var a, b, c\nbalance a = b\nbalance b = c"),
                      {{{"a", 0, 1, 1e-7}, {"b", 1, 900, 1e3}, {"c", 2, 1 + 2e-7, 1e-7}}}, {})
                .last;
        CHECK_CLOSE(solution.estimates[1].sigma, 1e-7 / std::sqrt(2), 1e-8);
        CHECK_CLOSE(solution.tests[2].z, std::sqrt(2), 1e-6);
        CHECK_CLOSE(solution.tests[1].z, 0.899, 1e-6);
    }

    void boundsAgreeWithAlternatingProjections() {
        int activeCount = 0;
        for (int seed = 1; seed <= 12; ++seed) {
            std::vector<Pipe> pipes = randomNetwork(12, 4, 1, seed);
            RandomStream random(seed);
            std::vector<Range> bounds;
            std::map<std::string, Range> limits;
            for (Pipe& pipe : pipes) {
                pipe.sigma = random.between(1, 3);
                pipe.reading = pipe.flow + 2 * pipe.sigma * normalDraw(random);
                bounds.push_back({pipe.flow - random.uniform(), pipe.flow + 2 * random.uniform()});
                limits["F" + std::to_string(bounds.size() - 1)] = bounds.back();
            }
            const BalanceSystem system = balancesOf(flowsheetText(pipes), limits);
            const BalanceSolution solution = reconcile(system, measurementsOf(pipes, system), {}).last;
            QVERIFY(!solution.failure);
            const Vector expected = boundedByProjections(pipes, bounds);
            for (int pipe = 0; pipe < sizeOf(pipes); ++pipe) {
                CHECK_NEAR(solution.estimates[quantityOfPipe(system, pipe)].value, expected[pipe], 1e-6);
            }
            activeCount += sizeOf(solution.fit.active);
        }
        QVERIFY(activeCount > 24);
    }

    /// The unmeasured pipes then form the spanning tree of the highest cost, which Kruskal's algorithm finds.
    void makingEverythingKnownIsProvedCheapest() {
        std::vector<Pipe> pipes = randomNetwork(200, 20, 0, 3);
        const BalanceSystem system = balancesOf(flowsheetText(pipes));
        PlacementGoals goals;
        for (int pipe = 0; pipe < sizeOf(pipes); ++pipe) {
            goals.costs[goals.observable.emplace_back(quantityOfPipe(system, pipe))] = 1 + pipe * 7 % 5;
            pipes[pipe].reading = 1;
        }
        double least = 0;
        for (const int cost : {5, 4, 3, 2, 1}) {
            for (int pipe = 0; pipe < sizeOf(pipes); ++pipe) {
                const bool isDue = goals.costs[quantityOfPipe(system, pipe)] == cost;
                if (isDue && classByGraph(pipes, pipe) == VariableClass::Redundant) {
                    pipes[pipe].reading = notANumber;
                } else if (isDue) {
                    least += cost;
                }
            }
        }
        const Placement placement = placementOf(system, {}, goals);
        QCOMPARE(placement.cost, least);
        QCOMPARE(placement.leastCost, least);
    }

    void placementIsAsCheapAsTryingEveryChoice() {
        int solvable = 0;
        for (int seed = 1; seed <= 40; ++seed) {
            const std::vector<Pipe> pipes = randomNetwork(14, 6, 0.2, seed);
            const BalanceSystem system = balancesOf(flowsheetText(pipes));
            PlacementGoals goals{{quantityOfPipe(system, 0), quantityOfPipe(system, 7)}, {quantityOfPipe(system, 3)}};
            RandomStream random(seed);
            std::map<int, double> costs;
            for (int pipe = 0; pipe < sizeOf(pipes); ++pipe) {
                if (!pipes[pipe].isMeasured() && pipe != 0) {
                    goals.costs[quantityOfPipe(system, pipe)] = costs[pipe] = seed % 2 == 0 ? 1 : random.between(1, 9);
                }
            }
            const Placement placement = placementOf(system, measurementsOf(pipes, system), goals);
            const double least = cheapestByTrial(pipes, costs);
            QCOMPARE(placement.unreachable.empty(), least < infinity);
            CHECK_NEAR(least < infinity ? placement.cost - least : 0, 0, 1e-9);
            solvable += least < infinity ? 1 : 0;
        }
        QVERIFY(solvable > 30);
    }
};

RETORT_SUITE(BalanceMethodTest);

} // namespace
} // namespace retort::test

#include "balance_method_test.moc"
