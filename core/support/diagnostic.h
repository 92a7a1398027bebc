#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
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

/// Identifies what an error or a warning is about, in a few hyphenated words such as "unknown-name". Code and tests
/// tell messages apart by their kind, so that the wording can change. It refers to a literal.
class MessageKind {
public:
    MessageKind() = default;
    constexpr MessageKind(const char* identifier) : identifier_(identifier) {}

    std::string_view identifier() const { return identifier_; }
    bool operator==(const MessageKind&) const = default;

private:
    std::string_view identifier_;
};

/// A warning, or a cause that has no place in a file yet. Its text starts in lower case and has no full stop.
struct Message {
    Message() = default;
    Message(MessageKind about, std::string words) : kind(about), text(std::move(words)) {}

    MessageKind kind;
    std::string text;

    bool operator==(const Message&) const = default;
};

using Warnings = std::vector<Message>;

std::vector<std::string> textsOf(const Warnings& warnings);

struct Diagnostic {
    Diagnostic() = default;
    Diagnostic(Place where, MessageKind about, std::string words)
        : place(std::move(where)), kind(about), message(std::move(words)) {}
    Diagnostic(Place where, Message cause) : Diagnostic(std::move(where), cause.kind, std::move(cause.text)) {}

    Message cause() const { return {kind, message}; }

    Place place;
    MessageKind kind;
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
    InputError(const Place& place, const Message& cause);
    InputError(const Place& place, MessageKind kind, const std::string& message) : InputError(place, {kind, message}) {}

    const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

private:
    std::vector<Diagnostic> diagnostics_;
};

/// A numerical routine cannot go on. Whoever can keep a partial result catches it; otherwise the analysis fails.
class MethodError : public std::runtime_error {
public:
    MethodError(MessageKind about, const std::string& text) : std::runtime_error(text), kind(about) {}

    MessageKind kind;
};

} // namespace retort
