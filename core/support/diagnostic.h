#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace retort {

/// A stretch of a user's file. Lines and columns count characters from 1; line 0 means the file as a whole.
struct Place {
    std::string file;
    int line = 0;
    int column = 0;
    int length = 0;

    bool operator==(const Place&) const = default;
};

struct Diagnostic {
    Place place;
    std::string message;
};

/// "file:line:column", leaving out what is not known.
std::string toText(const Place& place);

/// "file:line:column: cause".
std::string toText(const Diagnostic& diagnostic);

/// The user's input cannot be used. A solver that fails on good input reports that in its result instead.
class InputError : public std::runtime_error {
public:
    explicit InputError(std::vector<Diagnostic> diagnostics);
    InputError(const Place& place, const std::string& message);

    const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

private:
    std::vector<Diagnostic> diagnostics_;
};

} // namespace retort
