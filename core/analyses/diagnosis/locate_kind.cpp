#include "analyses/diagnosis/locate_kind.h"

#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/diagnosis/diagnosis_kinds.h"
#include "analyses/fitting/experiments.h"
#include "analyses/simulation/campaign_plan.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

std::string multiplierText(double multiplier) {
    return briefNumber(multiplier, std::abs(multiplier - 1) < 0.02 ? 4 : 3);
}

constexpr int mostCauses = 500;
constexpr int drawnProfiles = 5;

NameList chosenNames(const Request& request, const std::vector<AdditiveTerm>& terms) {
    const Options& options = request.options;
    NameList names = options.find<NameList>("candidates").value_or(namesOf(request.model->parameters()));
    if (!options.find<NameList>("candidates")) {
        const NamedTexts inputs = options.find<NamedTexts>("inputs").value_or(NamedTexts());
        std::erase_if(names, [&inputs](const std::string& name) { return inputs.contains(name); });
    }
    if (options.get<bool>("terms")) {
        std::ranges::copy(namesOf(terms), std::back_inserter(names));
    }
    NameList unique;
    std::ranges::copy_if(names, std::back_inserter(unique), [&unique](const std::string& name) {
        return sizeOf(unique) <= mostCauses && std::ranges::count(unique, name) == 0;
    });
    if (sizeOf(unique) > mostCauses) {
        throw options.error("candidates", "there is a limit of " + counted(mostCauses, "candidate"));
    }
    return unique;
}

std::vector<Candidate> possibleCauses(const Request& request, Warnings& warnings) {
    const std::vector<AdditiveTerm> terms = additiveTerms(request.source);
    const NameList inputs = request.model->inputNames();
    std::vector<Candidate> candidates;
    NameList zeros;
    int termCount = 0;
    for (const std::string& name : chosenNames(request, terms)) {
        if (const int term = indexOfName(terms, name); term >= 0) {
            candidates.push_back({name, multiplierName(termCount++), terms[term].place, notANumber, terms[term]});
            continue;
        }
        if (std::ranges::count(inputs, name) == 0) {
            throw request.options.error("candidates",
                                        inQuotes(name) + " is no parameter, state or term of the model" +
                                            suggestionOrChoices(name, candidateNames(*request.model, request.source)));
        }
        const bool isFromData = request.options.find<NamedTexts>("inputs").value_or(NamedTexts()).contains(name);
        const double value = isFromData ? notANumber : inputValue(*request.model, request.setting, name);
        if (value == 0) {
            zeros.push_back(inQuotes(name));
        } else {
            candidates.push_back({name, name, inputVariable(*request.model, name).place, value});
        }
    }
    if (!zeros.empty()) {
        warnings.push_back("not tried, since no multiplier changes a zero: " + listed(zeros));
    }
    if (candidates.empty()) {
        throw request.options.error(
            "candidates", "there is no candidate to try" +
                              (zeros.empty() ? "" : "; no multiplier changes a zero, such as " + zeros.front()) +
                              ". Choose 'candidates', or try all the 'terms' of the equations");
    }
    return candidates;
}

ModelSource sourceWithTerms(const Request& request, const std::vector<Candidate>& candidates) {
    std::vector<AdditiveTerm> terms;
    for (const Candidate& candidate : candidates) {
        if (candidate.term) {
            terms.push_back(*candidate.term);
        }
    }
    return withMultipliers(request.source, terms);
}

/// A location with the names that its results need.
class LocationReport {
public:
    LocationReport(Location location, std::vector<Candidate> candidates)
        : location_(std::move(location)), candidates_(std::move(candidates)) {}

    const Candidate& candidateAt(int rank) const { return candidates_[location_.suspects[rank].candidate]; }

    /// "Yxs × 0.8 (0.45 → 0.36)".
    std::string change(int rank) const {
        const Candidate& candidate = candidateAt(rank);
        const double multiplier = location_.suspects[rank].multiplier;
        return (candidate.term ? "the term " + candidate.name : candidate.name) + " × " + multiplierText(multiplier) +
               (std::isnan(candidate.value) ? ""
                                            : " (" + briefNumber(candidate.value, 3) + " → " +
                                                  briefNumber(multiplier * candidate.value, 3) + ")");
    }

    std::string summary(const NameList& outputs) const {
        if (location_.verdict == Verdict::NoMismatch) {
            return "No mismatch was detected: no candidate fits the data clearly better than the model as it is.";
        }
        if (location_.verdict == Verdict::Unexplained) {
            NameList biased;
            for (int k = 0; k < sizeOf(outputs); ++k) {
                if (location_.bias[k] > mostBias) {
                    biased.push_back(outputs[k] + " by " + percent(location_.misses[k], 2));
                }
            }
            return "No single candidate explains the data: even with the best, " + change(0) +
                   ", the model systematically misses " + listed(biased) +
                   ". There may be several faults, one that is not listed, or meters that drift.";
        }
        NameList rivals;
        for (int rank = 1; rank < location_.tiedCount; ++rank) {
            rivals.push_back(change(rank));
        }
        return "The cause is " + change(0) + ". " +
               (rivals.empty() ? "No other candidate fits as well."
                               : "The data cannot tell it from " + listed(rivals) + ".");
    }

    Table table() const {
        const std::vector<Suspect>& all = location_.suspects;
        const auto nameOf = [this](const Suspect& suspect) { return candidates_[suspect.candidate].name; };
        const auto valueOf = [this](const Suspect& suspect) {
            return candidates_[suspect.candidate].value * suspect.multiplier;
        };
        const auto isTied = [&](const Suspect& suspect) { return &suspect - all.data() < location_.tiedCount; };
        return {"ranking",
                {columnOf<Texts>("candidate", "", all, nameOf), columnOf("multiplier", "", all, &Suspect::multiplier),
                 columnOf("value", "", all, valueOf), columnOf("gain", "", all, &Suspect::gain),
                 columnOf<Flags>("tied", "", all, isTied),
                 columnOf("projected_multiplier", "", all, &Suspect::projectedMultiplier),
                 columnOf("projected_gain", "", all, &Suspect::projectedGain)}};
    }

    Figure ranking() const {
        Texts names;
        Numbers gains;
        for (int rank = 0; rank < refitted(); ++rank) {
            names.push_back(candidateAt(rank).name + " × " + multiplierText(location_.suspects[rank].multiplier));
            gains.push_back(location_.suspects[rank].gain);
        }
        Figure figure = rankingFigure("ranking", "Refit of each candidate", {"gain in score"}, names, gains,
                                      location_.verdict == Verdict::Located ? location_.tiedCount : 0);
        figure.panels.front().series.push_back({.label = "least for a mismatch",
                                                .style = Style::Event,
                                                .x = share({leastGainOfMismatch}),
                                                .y = share({notANumber})});
        return figure;
    }

    Figure profiles() const {
        Panel panel{{"gain in score"}};
        const double best = refitted() == 0 ? 0 : std::max(location_.suspects.front().gain, leastGainOfMismatch);
        panel.y.range = {-0.5 * best, 1.1 * best + 1};
        for (int rank = 0; rank < std::min(refitted(), drawnProfiles); ++rank) {
            SeriesBuilder points;
            for (const auto& [multiplier, gain] : location_.suspects[rank].gains) {
                points.add(multiplier, gain);
            }
            SeriesBuilder(points).moveInto(panel, {.colour = rank});
            points.moveInto(panel, {.label = candidateAt(rank).name, .style = Style::Knot, .colour = rank});
        }
        return {"profiles", "Gain against multiplier", {.name = "multiplier", .isLogarithmic = true}, {panel}};
    }

    std::vector<Action> actionsFor(int rank) const {
        const Candidate& candidate = candidateAt(rank);
        std::vector<Action> actions{
            {.label = "Show " + (candidate.term ? "the term" : candidate.name) + " in the equations",
             .place = candidate.place}};
        if (!std::isnan(candidate.value) && location_.verdict == Verdict::Located && rank < location_.tiedCount) {
            const double value = roundedTo(candidate.value * location_.suspects[rank].multiplier, 4);
            actions.push_back({.label = "Apply to model", .modelValues = {{candidate.name, value}}});
        }
        return actions;
    }

    /// A click on a candidate's bar goes to its place.
    std::optional<Pick> pick(const Click& click, int barCount) const {
        const long rank = barCount - std::lround(click.y);
        if (click.figure != "ranking" || rank < 0 || rank >= barCount) {
            return std::nullopt;
        }
        return Pick{.actions = {actionsFor(static_cast<int>(rank)).front()}};
    }

    void warnOfBound(Warnings& warnings) const {
        if (location_.verdict != Verdict::NoMismatch &&
            std::abs(std::log(location_.suspects.front().multiplier)) > std::log(widestMultiplier) - 1e-3) {
            warnings.push_back("the best multiplier is at the end of the search, from 1/" +
                               briefNumber(widestMultiplier) + " to " + briefNumber(widestMultiplier) +
                               "; the true one may lie beyond");
        }
    }

    LocatedCause cause(const NameList& outputs) const {
        LocatedCause found{location_.verdict, {}, outputs, location_.misses};
        for (int rank = 0; rank < location_.tiedCount; ++rank) {
            found.tied.push_back(candidateAt(rank));
        }
        return found;
    }

private:
    int refitted() const {
        return static_cast<int>(std::ranges::count_if(
            location_.suspects, [](const Suspect& suspect) { return !std::isnan(suspect.gain); }));
    }

    Location location_;
    std::vector<Candidate> candidates_;
};

Result runLocate(const Request& request) {
    static const std::map<std::string, Residuals> kinds{
        {"automatic", Residuals::Automatic}, {"relative", Residuals::Relative}, {"absolute", Residuals::Absolute}};
    constexpr std::array verdicts{"located", "no_mismatch", "unexplained"};
    Result result;
    const std::vector<Candidate> candidates = possibleCauses(request, result.warnings);
    Experiments experiments = experimentsOf(request, sourceWithTerms(request, candidates),
                                            request.options.get<double>("rtol"), result.warnings);
    const Matrix unchanged = experiments.start(request.monitor.withoutProgress(), result.warnings);
    const Misfit misfit(experiments.observed, kinds.at(request.options.get<std::string>("residuals")),
                        experiments.followsOn());
    const auto predict = [&](int candidate, double multiplier, const Monitor& monitor) {
        return experiments.predicted({.multipliers = {{candidates[candidate].multiplied, multiplier}}}, monitor);
    };
    const auto refitted = static_cast<int>(request.options.find<double>("screen").value_or(mostCauses));
    const Location location = locate(misfit, unchanged, predict, sizeOf(candidates), refitted, request.monitor);
    const auto report = std::make_shared<const LocationReport>(location, candidates);
    result.tables = {report->table(), experiments.table("predictions", location.best)};
    result.figures = {report->ranking(), report->profiles(),
                      residualFigure(experiments, request.timeUnit, unchanged, location.best, "best candidate"),
                      matchFigure(experiments, request.timeUnit, unchanged, location.best, "best candidate")};
    result.linkage = Linkage{.tiles = {"ranking", "residuals"}};
    if (!location.isComplete) {
        result.failure = {{},
                          "the search was cancelled; the candidates that were tried are kept, but there is no verdict"};
        return result;
    }
    result.summary = report->summary(experiments.outputs);
    result.values = {{"verdict", std::string(verdicts.at(static_cast<int>(location.verdict)))},
                     {"gain", location.suspects.front().gain},
                     {"bias", location.bias.maxCoeff()}};
    result.findings = {"Each of " + counted(sizeOf(candidates), "candidate") + " was tried alone on " +
                       experiments.description(request.timeUnit) +
                       (refitted < sizeOf(candidates)
                            ? ", and the best " + std::to_string(refitted) + " of the linear screen were refitted"
                            : "") +
                       ". A fault that these measurements do not feel cannot be found."};
    NameList misses;
    for (int k = 0; k < location.misses.size(); ++k) {
        misses.push_back(experiments.outputs[k] +
                         (std::isnan(location.misses[k]) ? " unmeasured" : " " + percent(location.misses[k], 2)));
    }
    result.findings.push_back(
        "The mean miss that is left, which the noise of the meters and of the process should explain: " +
        listed(misses) + ".");
    report->warnOfBound(result.warnings);
    result.actions = location.verdict == Verdict::Located ? report->actionsFor(0) : std::vector<Action>();
    result.detail = report->cause(experiments.outputs);
    result.pick = [report, bars = sizeOf(*result.figures.front().panels.front().y.categories)](const Click& click) {
        return report->pick(click, bars);
    };
    return result;
}

} // namespace

NameList candidateNames(const Model& model, const ModelSource& source) {
    NameList names = model.inputNames();
    std::ranges::copy(namesOf(additiveTerms(source)), std::back_inserter(names));
    return names;
}

AnalysisKind locateKind() {
    AnalysisKind kind{
        .name = "locate",
        .title = "Search for the cause",
        .help = "Refits each candidate alone, and names the one that explains why the model misses the data.",
        .options = experimentOptions(),
        .run = runLocate,
        .check = [](const Request& request) {
            Warnings warnings;
            experimentsOf(request, sourceWithTerms(request, possibleCauses(request, warnings)), 1, warnings);
        }};
    kind.options.insert(kind.options.end(),
                        {{.name = "candidates",
                          .type = listOf(item::name),
                          .help = "Parameters, initial states, and terms written as \"x': k*x\".",
                          .automatic = "all but the inputs",
                          .offers = [](const OptionContext& context) { return context.mismatchCandidates; }},
                         {.name = "terms",
                          .label = "all terms",
                          .type = item::flag,
                          .help = "Try a multiplier on every term of the equations as well.",
                          .fallback = false},
                         {.name = "screen",
                          .label = "refit the best",
                          .type = item::wholeNumber,
                          .help = "Refit only so many: the best of the quick linear projection.",
                          .automatic = "all",
                          .limits = {1, mostCauses}},
                         {.name = "residuals",
                          .type = item::choice,
                          .help = "Automatic is relative for an output that keeps one sign, and absolute for others.",
                          .fallback = std::string("automatic"),
                          .group = OptionGroup::Advanced,
                          .words = {"automatic", "relative", "absolute"}},
                         {.name = "rtol",
                          .help = "The relative error allowed in one step.",
                          .fallback = 1e-5,
                          .limits = {1e-13, 1e-4},
                          .group = OptionGroup::Advanced}});
    return kind;
}

} // namespace retort
