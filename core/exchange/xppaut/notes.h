#pragma once

#include "exchange/xppaut/text.h"

#include <set>

namespace retort::xpp {

/// Gathers one note a kind, however often the kind occurs.
class Notes {
public:
    void add(const std::string& kind, const std::string& item = {});
    void addLine(const std::string& kind, Position position);

    /// "kind: item and item", in the order of first occurrence.
    std::vector<std::string> texts() const;

private:
    struct Kind {
        std::string name;
        std::vector<std::string> items;
        std::set<std::string> seen;
    };

    std::vector<Kind> kinds_;
};

} // namespace retort::xpp
