#include "cli/command_line.h"
#include "support/diagnostic.h"

#include <unistd.h>

#include <filesystem>

namespace retort {
namespace {

/// Starts the same command line anew in the program that has the widgets.
class Handover final : public Graphics {
public:
    explicit Handover(char** argv) : argv_(argv) {}

    int openWindow(const QString& /*file*/) override { handOver(); }
    void startDrawing() override { handOver(); }
    std::string figureFile(const Figure& /*figure*/, const std::string& /*suffix*/) override { handOver(); }

    std::string figureFile(const Sheet& /*sheet*/, const std::string& /*suffix*/) override { handOver(); }
    std::string warningOfLayout(const Sheet& /*sheet*/) override { handOver(); }
    std::string reportFile(const Report& /*report*/, const std::string& /*suffix*/) override { handOver(); }

private:
    [[noreturn]] void handOver() const {
        const std::string program = std::filesystem::read_symlink("/proc/self/exe").replace_filename("retort-gui");
        execv(program.c_str(), argv_);
        const std::string cause = std::generic_category().message(errno);
        throw InputError({program}, "file-error",
                         "the window, figures and reports need this program beside 'retort', and it does not start: " +
                             cause + "; '--figures none' does without it");
    }

    char** argv_;
};

} // namespace
} // namespace retort

int main(int argc, char** argv) {
    retort::Handover graphics(argv);
    return retort::runCommandLine(argc, argv, graphics);
}
