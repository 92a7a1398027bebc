#pragma once

#include <memory>

namespace retort {

struct Program;

enum class CodeWidth { OneNumber, AllLanes };

/// The body of a program as a function of this processor. The program must outlive it.
class MachineCode {
public:
    /// Each points to doubles or to Lanes, by the width. The workspace holds the time and what the prologue computes.
    using Entry = void (*)(void* workspace, const void* states, const void* extras, void* outputs);

    MachineCode() = default;

    /// Empty unless the processor is an x86-64 with AVX2 and the system lets a program make code.
    MachineCode(const Program& program, CodeWidth width);

    /// Null if it is empty.
    Entry entry() const { return reinterpret_cast<Entry>(memory_.get()); }

private:
    std::shared_ptr<void> memory_;
};

} // namespace retort
