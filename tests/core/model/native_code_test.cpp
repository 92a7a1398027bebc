#include "model/evaluation/machine_code.h"
#include "model/evaluation/program.h"
#include "model/evaluation/tape.h"
#include "numerics/random.h"
#include "numerics/spline.h"
#include "support/parallel.h"
#include "tests/support/suite.h"

#include <rapidcheck.h>

#include <bit>

namespace retort::test {
namespace {

constexpr int inputCount = 3;

int pick(RandomStream& random, int count) {
    return static_cast<int>(random.uniform() * count);
}

/// Often draws a value for which operations have a special case.
double drawValue(RandomStream& random) {
    constexpr std::array special{0.0, -0.0, 1.0, -1.0, 3.0, 4.0, 0.5, 1e-310, 1e308, infinity, -infinity, notANumber};
    return random.uniform() < 0.15 ? special.at(pick(random, sizeOf(special))) : random.between(-2, 3);
}

/// Applies every operation to random earlier values, so that far more are live than the processor has registers.
NodeIds drawNodes(Graph& graph, RandomStream& random, bool hasCalls) {
    const std::array knots{-1.0, 0.0, 1.0, 2.0, 3.0};
    const int table = graph.addTable(std::make_shared<const Spline>(knots, std::array{1.0, 4.0, -2.0, 0.5, 3.0}));
    NodeIds nodes{graph.input(Operation::Time), graph.constant(3), graph.constant(4), graph.constant(-0.7)};
    for (const Operation leaf : {Operation::Parameter, Operation::State, Operation::Extra}) {
        for (int i = 0; i < inputCount; ++i) {
            nodes.push_back(graph.input(leaf, i));
        }
    }
    constexpr int first = static_cast<int>(Operation::Negate);
    for (int i = 0; i < 150; ++i) {
        const auto operand = [&] { return nodes[pick(random, random.uniform() < 0.5 ? 13 : sizeOf(nodes))]; };
        const auto operation =
            static_cast<Operation>(first + pick(random, static_cast<int>(Operation::Select) + 1 - first));
        const NodeId a = operand();
        const NodeId b = operandCount(operation) > 1 ? operand() : Graph::zero;
        const NodeId c = operandCount(operation) > 2 ? operand() : Graph::zero;
        switch (operation) {
        case Operation::Lookup: nodes.push_back(hasCalls ? graph.lookUp(table, a) : a); break;
        case Operation::Call:
            nodes.push_back(
                graph.call(hasCalls ? static_cast<Elementary>(pick(random, elementaryCount)) : Elementary::Sqrt, a));
            break;
        case Operation::Power:
        case Operation::Angle:
        case Operation::Random:
            nodes.push_back(hasCalls ? graph.make(operation, a, b) : graph.make(Operation::Power, a, nodes[1 + i % 2]));
            break;
        default: nodes.push_back(graph.make(operation, a, b, c));
        }
    }
    std::erase_if(nodes, [&random](NodeId /*node*/) { return random.uniform() < 0.4; });
    return nodes;
}

struct Point {
    explicit Point(RandomStream& random) : time(drawValue(random)) {
        for (std::array<double, inputCount>* values : {&parameters, &states, &extras}) {
            std::ranges::generate(*values, [&random] { return drawValue(random); });
        }
    }

    std::vector<double> valuesOf(const std::shared_ptr<const Kernel>& kernel, int count) const {
        std::vector<double> values(count);
        Evaluator(kernel, parameters)({time, states, extras}, values);
        return values;
    }

    double time;
    std::array<double, inputCount> parameters{};
    std::array<double, inputCount> states{};
    std::array<double, inputCount> extras{};
};

bool haveSameBits(double a, double b) {
    return std::isnan(a) ? std::isnan(b) : std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

class NativeCodeTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        if (MachineCode(Program(Graph(), {Graph::one}), CodeWidth::OneNumber).entry() == nullptr) {
            QSKIP("this processor runs the tape");
        }
    }

    void machineCodeGivesTheBitsOfTheTape() {
        QVERIFY(rc::check([](std::uint64_t seed, bool hasCalls) {
            RandomStream random(seed);
            Graph graph;
            const NodeIds outputs = drawNodes(graph, random, hasCalls);
            const auto tape = std::make_shared<const Tape>(graph, outputs);
            const MachineCode code(tape->program(), CodeWidth::OneNumber);
            RC_ASSERT(code.entry() != nullptr);
            for (int trial = 0; trial < 30; ++trial) {
                const Point point(random);
                std::vector<double> workspace(tape->workspaceSize());
                std::vector<double> values(outputs.size());
                tape->bind(point.parameters, workspace);
                workspace[Program::timeRegister] = point.time;
                code.entry()(workspace.data(), point.states.data(), point.extras.data(), values.data());
                RC_ASSERT(std::ranges::equal(values, point.valuesOf(tape, sizeOf(outputs)), haveSameBits));
            }
        }));
    }

    void eachLaneGivesTheBitsOfTheTape() {
        QVERIFY(rc::check([](std::uint64_t seed, bool hasCalls) {
            RandomStream random(seed);
            Graph graph;
            const NodeIds outputs = drawNodes(graph, random, hasCalls);
            const std::shared_ptr<const Kernel> kernel = compileKernel(graph, outputs);
            const LaneKernel* lanes = kernel->inLanes();
            RC_ASSERT(lanes != nullptr);
            std::vector<Lanes> workspace(lanes->workspaceSize());
            std::vector<Point> points;
            Lanes time;
            std::array<Lanes, inputCount> states;
            std::array<Lanes, inputCount> extras;
            for (int lane = 0; lane < laneCount; ++lane) {
                const Point& point = points.emplace_back(random);
                lanes->bind(lane, point.parameters, workspace);
                time.each[lane] = point.time;
                for (int i = 0; i < inputCount; ++i) {
                    states.at(i).each[lane] = point.states.at(i);
                    extras.at(i).each[lane] = point.extras.at(i);
                }
            }
            std::vector<Lanes> values(outputs.size());
            lanes->run({time, states, extras}, workspace, values);
            for (int lane = 0; lane < laneCount; ++lane) {
                const std::vector<double> expected =
                    points[lane].valuesOf(std::make_shared<const Tape>(graph, outputs), sizeOf(outputs));
                RC_ASSERT(std::ranges::equal(values, expected, [lane](const Lanes& found, double wanted) {
                    return haveSameBits(found.each[lane], wanted);
                }));
            }
        }));
    }

    void aKernelKeepsItsValuesAsItTurnsNativeUnderSeveralThreads() {
        RandomStream random(1);
        Graph graph;
        const NodeIds outputs = drawNodes(graph, random, true);
        const Point point(random);
        const std::vector<double> expected =
            point.valuesOf(std::make_shared<const Tape>(graph, outputs), sizeOf(outputs));
        const std::shared_ptr<const Kernel> kernel = compileKernel(graph, outputs);
        std::atomic<int> right = 0;
        forEachInParallel(5000, {}, [&](int /*index*/, const Monitor& /*own*/) {
            right += std::ranges::equal(point.valuesOf(kernel, sizeOf(outputs)), expected, haveSameBits) ? 1 : 0;
        });
        QCOMPARE(right.load(), 5000);
    }
};

RETORT_SUITE(NativeCodeTest);

} // namespace
} // namespace retort::test

#include "native_code_test.moc"
