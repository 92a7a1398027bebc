#include "exchange/xppaut/notes.h"

#include "support/text.h"

namespace retort::xpp {

void Notes::add(const std::string& kind, const std::string& item) {
    if (indexOfName(kinds_, kind) < 0) {
        kinds_.push_back({kind});
    }
    Kind& entry = kinds_[indexOfName(kinds_, kind)];
    if (!item.empty() && entry.seen.insert(item).second) {
        entry.items.push_back(item);
    }
}

void Notes::addLine(const std::string& kind, Position position) {
    add(kind, "line " + std::to_string(position.line));
}

std::vector<std::string> Notes::texts() const {
    std::vector<std::string> result;
    result.reserve(kinds_.size());
    for (const Kind& kind : kinds_) {
        result.push_back(kind.items.empty() ? kind.name : kind.name + ": " + listed(kind.items));
    }
    return result;
}

} // namespace retort::xpp
