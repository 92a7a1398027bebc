#pragma once

#include "exchange/xppaut/text.h"

#include <set>

namespace retort::xpp {

/// Gathers one note of each kind, which lists the items or the lines that it applies to.
class Notes {
public:
    void add(MessageKind kind, const std::string& text, const std::string& item = {});
    void addLine(MessageKind kind, const std::string& text, Position position);

    /// "text: item and item", in the order of first occurrence.
    Warnings messages() const;

private:
    struct Note : Message {
        std::vector<std::string> items;
        std::set<std::string> seen;
    };

    std::vector<Note> notes_;
};

} // namespace retort::xpp
