#pragma once

#include <cstdint>

namespace retort {

/// The SplitMix64 output function: consecutive inputs give independent-looking outputs.
constexpr std::uint64_t scrambled(std::uint64_t bits) {
    bits += 0x9E3779B97F4A7C15ULL;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
}

/// Draw number `index` of the stream `seed`, uniform in [0, 1). It has no state, so any thread gets the same number.
constexpr double uniformDraw(std::uint64_t seed, std::uint64_t index) {
    return static_cast<double>(scrambled(scrambled(seed) + index) >> 11U) * 0x1p-53;
}

/// Successive draws of one stream.
class RandomStream {
public:
    explicit RandomStream(std::uint64_t seed) : seed_(seed) {}

    double uniform() { return uniformDraw(seed_, next_++); }
    double between(double low, double high) { return low + (high - low) * uniform(); }

private:
    std::uint64_t seed_;
    std::uint64_t next_ = 0;
};

} // namespace retort
