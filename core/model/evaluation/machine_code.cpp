#include "model/evaluation/machine_code.h"

#include "model/evaluation/implicit_block.h"
#include "model/evaluation/program.h"
#include "numerics/lanes.h"
#include "numerics/spline.h"

#include <asmjit/x86.h>

#include <bit>
#include <utility>

namespace retort {
namespace {

namespace x86 = asmjit::x86;
using Instruction = Program::Instruction;
using Opcode = x86::Inst::Id;

constexpr int never = std::numeric_limits<int>::max();
constexpr int nowhere = -1;

/// The processor's vector registers; those below the first are scratch.
constexpr int firstSlot = 2;
constexpr int slotEnd = 16;

/// Intel's predicates of a comparison.
enum class Relation { Equal = 0, Less = 1, LessOrEqual = 2, Unordered = 3, Unequal = 4 };

double valueInTable(const Spline* table, double argument) {
    return (*table)(argument);
}

void solveBlock(const ImplicitBlock* block, double* registers) {
    block->solve(std::span(registers, block->registerCount()));
}

/// Emits each instruction exactly as the tape's `apply` computes it. Values stay in the processor's vector registers
/// (slots). When those run out, the value whose next use is furthest away is spilled to the workspace.
class Writer {
public:
    Writer(const Program& program, CodeWidth width, asmjit::CodeHolder& code)
        : program_(program), lanes_(width == CodeWidth::AllLanes ? laneCount : 1), out_(&code), pool_(out_.newLabel()),
          values_(program.registerCount) {
        holders_.fill(nowhere);
        for (int value = 0; value < program.registerCount; ++value) {
            values_[value].index = value;
        }
        for (const auto& [loads, base] : {std::pair(&program.states, states), {&program.extras, extras}}) {
            for (const Program::Load& load : *loads) {
                values_[load.target] = {base, load.input};
            }
        }
        for (const auto& [target, constant] : program.constants) {
            values_[target].constant = constant;
        }
    }

    void write() {
        const std::array<x86::Gp, 4> kept{workspace, states, extras, outputs};
        const std::array<x86::Gp, 4> arguments{x86::rdi, x86::rsi, x86::rdx, x86::rcx};
        for (int i = 0; i < sizeOf(kept); ++i) {
            out_.push(kept.at(i));
            out_.mov(kept.at(i), arguments.at(i));
        }
        // A fifth push aligns the stack for calls.
        out_.push(x86::rax);
        writeBody();
        out_.vzeroupper();
        out_.pop(x86::rax);
        std::for_each(kept.rbegin(), kept.rend(), [this](const x86::Gp& saved) { out_.pop(saved); });
        out_.ret();
        out_.align(asmjit::AlignMode::kData, sizeof(Lanes));
        out_.bind(pool_);
        for (const std::uint64_t bits : {signBit, ~signBit, std::bit_cast<std::uint64_t>(1.0), std::uint64_t{0}}) {
            out_.embedUInt64(bits, laneCount);
        }
    }

private:
    static constexpr x86::Gp workspace = x86::rbx;
    static constexpr x86::Gp states = x86::r13;
    static constexpr x86::Gp extras = x86::r14;
    static constexpr x86::Gp outputs = x86::r15;
    static constexpr std::uint64_t signBit = std::uint64_t{1} << 63U;

    enum class Pooled { Sign, AllButSign, One, Zero };

    struct Value {
        x86::Gp base = workspace;
        int index = 0;
        double constant = notANumber;
        int slot = nowhere;
        int nextUse = never;
        bool isInMemory = true;
    };

    static std::span<const int> operandsOf(const Instruction& step) {
        return std::span(step.operands).first(operandCount(step.operation));
    }

    void writeBody() {
        const std::vector<Instruction>& body = program_.body;
        for (const int output : program_.outputs) {
            values_[output].nextUse = sizeOf(body);
        }
        std::vector<std::array<int, 3>> laterUses(body.size());
        for (int i = sizeOf(body) - 1; i >= 0; --i) {
            std::ranges::transform(operandsOf(body[i]), laterUses[i].begin(),
                                   [this](int value) { return values_[value].nextUse; });
            for (const int value : operandsOf(body[i])) {
                values_[value].nextUse = i;
            }
        }
        for (int i = 0; i < sizeOf(body); ++i) {
            if (body[i].operation >= Operation::Solve) {
                writePartOfSolve(body[i]);
            } else if (!writeCall(body[i])) {
                writeInPlace(body[i]);
            }
            for (int k = 0; k < operandCount(body[i].operation); ++k) {
                values_[body[i].operands.at(k)].nextUse = laterUses[i].at(k);
            }
        }
        for (int i = 0; i < sizeOf(program_.outputs); ++i) {
            const Value& value = values_[program_.outputs[i]];
            if (value.slot == nowhere) {
                move(vector(0), memoryOf(value));
            }
            move(placeAt(outputs, i), vector(std::max(0, value.slot)));
        }
    }

    x86::Vec vector(int slot) const { return lanes_ == 1 ? x86::Vec(x86::xmm(slot)) : x86::Vec(x86::ymm(slot)); }

    x86::Mem placeAt(const x86::Gp& base, int index, int lane = 0) const {
        return x86::ptr(base, (index * lanes_ + lane) * static_cast<int>(sizeof(double)));
    }

    x86::Mem memoryOf(const Value& value, int lane = 0) const { return placeAt(value.base, value.index, lane); }

    x86::Mem pooled(Pooled constant) const {
        return x86::ptr(pool_, static_cast<int>(constant) * static_cast<int>(sizeof(Lanes)));
    }

    Opcode byWidth(Opcode single, Opcode packed) const { return lanes_ == 1 ? single : packed; }

    void move(const asmjit::Operand& to, const asmjit::Operand& from) {
        out_.emit(byWidth(x86::Inst::kIdVmovsd, x86::Inst::kIdVmovupd), to, from);
    }

    void spill(int slot) {
        if (const int holder = std::exchange(holders_.at(slot), nowhere); holder != nowhere) {
            Value& value = values_[holder];
            if (value.nextUse != never && !std::exchange(value.isInMemory, true)) {
                move(memoryOf(value), vector(slot));
            }
            value.slot = nowhere;
        }
    }

    /// The operands of the current instruction are needed soonest, so they are never spilled.
    x86::Vec allocateSlot(int value) {
        const auto nextUse = [this](int holder) { return holder == nowhere ? never : values_[holder].nextUse; };
        const int slot = static_cast<int>(
            std::ranges::max_element(holders_.begin() + firstSlot, holders_.end(), {}, nextUse) - holders_.begin());
        spill(slot);
        holders_.at(slot) = value;
        return vector(values_[value].slot = slot);
    }

    x86::Vec fetch(int value) {
        if (values_[value].slot == nowhere) {
            move(allocateSlot(value), memoryOf(values_[value]));
        }
        return vector(values_[value].slot);
    }

    void compare(const x86::Vec& mask, const x86::Vec& a, const asmjit::Operand& b, Relation relation) {
        out_.emit(byWidth(x86::Inst::kIdVcmpsd, x86::Inst::kIdVcmppd), mask, a, b, asmjit::Imm(relation));
    }

    /// Makes the result NaN if a or b is, since a mask of all ones is a NaN.
    void propagateNan(const x86::Vec& result, const x86::Vec& a, const x86::Vec& b) {
        compare(vector(0), a, b, Relation::Unordered);
        out_.vorpd(result, result, vector(0));
    }

    void writeInPlace(const Instruction& step) {
        using enum x86::Inst::Id;
        std::array<x86::Vec, 3> operands;
        std::ranges::transform(operandsOf(step), operands.begin(), [this](int value) { return fetch(value); });
        const x86::Vec& a = operands[0];
        const x86::Vec& b = operands[1];
        const x86::Vec result = allocateSlot(step.target);
        values_[step.target].isInMemory = false;
        const auto multiply = [&](const x86::Vec& x, const x86::Vec& y) {
            out_.emit(byWidth(kIdVmulsd, kIdVmulpd), result, x, y);
        };
        const auto writeTruth = [&](Relation relation) {
            compare(result, a, b, relation);
            out_.vandpd(result, result, pooled(Pooled::One));
            propagateNan(result, a, b);
        };
        // At a tie the processor returns its second operand, and std::min and std::max their first; hence the swap.
        const auto writeExtreme = [&](Opcode opcode) {
            out_.emit(opcode, result, b, a);
            propagateNan(result, a, b);
        };
        switch (step.operation) {
        case Operation::Negate: out_.vxorpd(result, a, pooled(Pooled::Sign)); break;
        case Operation::Square: multiply(a, a); break;
        case Operation::Absolute: out_.vandpd(result, a, pooled(Pooled::AllButSign)); break;
        case Operation::Floor: out_.emit(kIdVroundpd, result, a, asmjit::Imm(x86::RoundImm::kDown)); break;
        case Operation::Call: out_.vsqrtpd(result, a); break;
        case Operation::Add: out_.emit(byWidth(kIdVaddsd, kIdVaddpd), result, a, b); break;
        case Operation::Subtract: out_.emit(byWidth(kIdVsubsd, kIdVsubpd), result, a, b); break;
        case Operation::Multiply: multiply(a, b); break;
        case Operation::Divide: out_.emit(byWidth(kIdVdivsd, kIdVdivpd), result, a, b); break;
        case Operation::Chain:
            multiply(a, b);
            for (const x86::Vec& factor : {a, b}) {
                compare(vector(0), factor, pooled(Pooled::Zero), Relation::Unequal);
                out_.vandpd(result, result, vector(0));
            }
            break;
        case Operation::Power:
            multiply(a, a);
            multiply(result, values_[step.operands[1]].constant == 3 ? a : result);
            break;
        case Operation::Minimum: writeExtreme(byWidth(kIdVminsd, kIdVminpd)); break;
        case Operation::Maximum: writeExtreme(byWidth(kIdVmaxsd, kIdVmaxpd)); break;
        case Operation::Less: writeTruth(Relation::Less); break;
        case Operation::LessOrEqual: writeTruth(Relation::LessOrEqual); break;
        case Operation::Equal: writeTruth(Relation::Equal); break;
        case Operation::Select:
            compare(vector(1), a, pooled(Pooled::Zero), Relation::Unequal);
            out_.vblendvpd(result, operands[2], b, vector(1));
            propagateNan(result, a, a);
            break;
        default: throw std::logic_error("an operation has no machine code");
        }
    }

    /// The library function that computes a step; null if the processor has instructions for it.
    const void* functionFor(const Instruction& step) const {
        using BinaryFunction = double (*)(double, double);
        const auto binary = [](BinaryFunction function) { return reinterpret_cast<const void*>(function); };
        switch (step.operation) {
        case Operation::Lookup: return reinterpret_cast<const void*>(valueInTable);
        case Operation::Call:
            return step.function == Elementary::Sqrt ? nullptr
                                                     : reinterpret_cast<const void*>(addressOf(step.function));
        case Operation::Power: {
            const double exponent = values_[step.operands[1]].constant;
            return exponent == 3 || exponent == 4 ? nullptr : binary(raised);
        }
        case Operation::Angle: return binary(std::atan2);
        case Operation::Random: return binary(randomDraw);
        default: return nullptr;
        }
    }

    void spillAll() {
        for (int slot = firstSlot; slot < slotEnd; ++slot) {
            spill(slot);
        }
    }

    /// A block reads its arguments from the workspace, and leaves its solution there.
    void writePartOfSolve(const Instruction& step) {
        if (step.operation == Operation::Solution) {
            move(memoryOf(values_[step.target]), fetch(step.operands[0]));
            return;
        }
        spillAll();
        out_.mov(x86::rdi, asmjit::Imm(program_.blocks[step.operands[1]].get()));
        out_.lea(x86::rsi, memoryOf(values_[step.target]));
        out_.mov(x86::rax, asmjit::Imm(reinterpret_cast<const void*>(solveBlock)));
        out_.call(x86::rax);
    }

    /// Calls a function lane by lane, since a vector library would round differently from the tape. False if none is
    /// needed.
    bool writeCall(const Instruction& step) {
        const void* function = functionFor(step);
        if (function == nullptr) {
            return false;
        }
        spillAll();
        if (lanes_ > 1) {
            out_.vzeroupper();
        }
        for (int lane = 0; lane < lanes_; ++lane) {
            for (int k = 0; k < operandCount(step.operation); ++k) {
                out_.vmovsd(x86::xmm(k), memoryOf(values_[step.operands.at(k)], lane));
            }
            if (step.operation == Operation::Lookup) {
                out_.mov(x86::rdi, asmjit::Imm(program_.tables[step.operands[1]].get()));
            }
            out_.mov(x86::rax, asmjit::Imm(function));
            out_.call(x86::rax);
            out_.vmovsd(memoryOf(values_[step.target], lane), x86::xmm0);
        }
        return true;
    }

    const Program& program_;
    int lanes_;
    x86::Assembler out_;
    asmjit::Label pool_;
    std::vector<Value> values_;
    std::array<int, slotEnd> holders_{};
};

/// Without an error handler, asmjit would silently omit an instruction that it cannot encode.
class ErrorFlag final : public asmjit::ErrorHandler {
public:
    void handleError(asmjit::Error /*error*/, const char* /*message*/, asmjit::BaseEmitter* /*origin*/) override {
        hasError = true;
    }

    bool hasError = false;
};

} // namespace

MachineCode::MachineCode(const Program& program, CodeWidth width) {
    static const auto runtime = std::make_shared<asmjit::JitRuntime>();
    if (runtime->arch() != asmjit::Arch::kX64 || !asmjit::CpuInfo::host().features().x86().hasAVX2()) {
        return;
    }
    // A block needs its registers side by side, and not in lanes.
    if (width == CodeWidth::AllLanes &&
        std::ranges::count(program.body, Operation::Solve, &Instruction::operation) > 0) {
        return;
    }
    ErrorFlag errors;
    asmjit::CodeHolder code;
    code.init(runtime->environment());
    code.setErrorHandler(&errors);
    Writer(program, width, code).write();
    if (void* entry = nullptr; !errors.hasError && runtime->add(&entry, &code) == asmjit::kErrorOk) {
        memory_ = {entry, [owner = runtime](void* done) { owner->release(done); }};
    }
}

} // namespace retort
