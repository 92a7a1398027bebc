#pragma once

#include <memory>

namespace retort {

struct Program;

enum class CodeWidth { OneNumber, AllLanes };

/// The body of a Program, compiled to x86-64 code. The program must outlive it.
class MachineCode {
public:
    /// Each argument points to doubles or to Lanes, by the width. The workspace holds the time and the prologue's
    /// results.
    using Entry = void (*)(void* workspace, const void* states, const void* extras, void* outputs);

    MachineCode() = default;

    /// Empty unless the processor is an x86-64 with AVX2 and the system lets a program make code.
    MachineCode(const Program& program, CodeWidth width);

    /// Null if no code could be made.
    Entry entry() const { return reinterpret_cast<Entry>(memory_.get()); }

private:
    std::shared_ptr<void> memory_;
};

} // namespace retort
