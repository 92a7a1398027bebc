#include "exchange/xppaut/notes.h"

#include "support/text.h"

namespace retort::xpp {

void Notes::add(MessageKind kind, const std::string& text, const std::string& item) {
    const auto found = std::ranges::find(notes_, kind, &Note::kind);
    Note& note = found == notes_.end() ? notes_.emplace_back(Note{{kind, text}}) : *found;
    if (!item.empty() && note.seen.insert(item).second) {
        note.items.push_back(item);
    }
}

void Notes::addLine(MessageKind kind, const std::string& text, Position position) {
    add(kind, text, "line " + std::to_string(position.line));
}

Warnings Notes::messages() const {
    Warnings result(notes_.size());
    std::ranges::transform(notes_, result.begin(), [](const Note& note) {
        return Message(note.kind, note.items.empty() ? note.text : note.text + ": " + listed(note.items));
    });
    return result;
}

} // namespace retort::xpp
