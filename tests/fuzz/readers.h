#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace retort::test {

struct Reader {
    /// Throws InputError for what it refuses. Any other exception is a fault, as is one of a broken round trip.
    std::function<void(const std::string& bytes)> read;
    /// Good input, from which to stray.
    std::function<std::vector<std::string>()> samples;
};

/// By name. Those of archives take the members unpacked, or else no change would get past the checksums: each is its
/// name, a line feed and its contents, with form feeds between them.
const std::map<std::string, Reader>& readers();

} // namespace retort::test
