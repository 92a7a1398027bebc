#include "dynamics/diagram.h"

namespace retort {

std::string keyOf(PointType type) {
    switch (type) {
    case PointType::Fold: return "fold";
    case PointType::Hopf: return "hopf";
    case PointType::Branch: return "branch";
    }
    return {};
}

std::string keyOf(Criticality criticality) {
    switch (criticality) {
    case Criticality::Supercritical: return "supercritical";
    case Criticality::Subcritical: return "subcritical";
    case Criticality::Degenerate: return "degenerate";
    case Criticality::None: break;
    }
    return {};
}

std::string nounFor(PointType type) {
    switch (type) {
    case PointType::Fold: return "fold";
    case PointType::Hopf: return "Hopf point";
    case PointType::Branch: return "branch point";
    }
    return {};
}

} // namespace retort
