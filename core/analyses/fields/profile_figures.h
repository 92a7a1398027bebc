#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/simulation/simulation.h"

// Figures of what varies along a grid or an array.
namespace retort {

OptionSpec profilesOption();

/// The profiles that the option `profiles` names, or else the first fields. Throws InputError.
std::vector<const Profile*> shownProfiles(const Request& request);

/// All outputs of a model at one time or steady state, and the style of their curves.
struct LabelledOutputs {
    Series look;
    std::vector<double> outputs;
    std::vector<double> parameters;
};

/// One figure for each grid, with a panel for each of its profiles.
std::vector<Figure> profileFigures(const Model& model, const std::vector<const Profile*>& profiles,
                                   const std::vector<LabelledOutputs>& moments, const std::string& name = "profiles",
                                   const std::string& title = "Profiles");

/// Animated figures of the profiles during a run, with about 200 frames.
std::vector<Figure> profileAnimations(const Request& request, const std::vector<const Profile*>& profiles,
                                      const Trajectory& path);

/// A heat map of a profile over time and position.
Figure spaceTimeFigure(const Request& request, const Profile& profile, const Trajectory& path);

} // namespace retort
