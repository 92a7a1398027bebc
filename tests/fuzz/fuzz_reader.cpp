// The entry for libFuzzer, which ./dev fuzz runs. RETORT_READER names the reader, and the last argument is the corpus.

#include "project/text_file.h"
#include "support/diagnostic.h"
#include "tests/fuzz/readers.h"

#include <cstdint>
#include <cstdlib>

namespace {

const retort::test::Reader& chosenReader() {
    static const char* const name = std::getenv("RETORT_READER");
    return retort::test::readers().at(name == nullptr ? "model" : name);
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer gives the names.
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
    const std::string corpus = (*argv)[*argc - 1];
    int number = 0;
    for (const std::string& sample : corpus.ends_with('/') ? chosenReader().samples() : std::vector<std::string>()) {
        retort::writeFileAtomically(corpus + "sample-" + std::to_string(++number), sample);
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        chosenReader().read({data, data + size});
    } catch (const retort::InputError&) {
        // A refusal is a good answer.
    }
    return 0;
}
// NOLINTEND(readability-identifier-naming)
