#pragma once

namespace retort {

inline constexpr int laneCount = 4;

/// One quantity of several independent computations, which a vector register holds side by side. Each lane is rounded
/// exactly as a plain double would be.
struct alignas(laneCount * sizeof(double)) Lanes {
    using Register [[gnu::vector_size(laneCount * sizeof(double))]] = double;

    Register each{};
};

} // namespace retort
