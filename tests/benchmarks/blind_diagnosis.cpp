// Gives a simulated penicillin plant one fault at a time, and counts how often each method finds it.
#include "analyses/diagnosis/comparison.h"
#include "analyses/diagnosis/locate_kind.h"
#include "support/text.h"
#include "tests/support/studies.h"

#include <iostream>

namespace retort::test {
namespace {

constexpr int seedsOfFault = 4;
constexpr int faultFreePlants = 20;
constexpr double leastHitRate = 0.9;

/// A parameter with the auxiliary variables that it belongs to, in the set of six and in the set of four.
struct Fault {
    std::string name;
    double value = 0;
    NameList amongSix;
    NameList amongFour;
};

std::vector<Fault> plantedFaults() {
    return {{"alpha", 70, {"x1"}, {"x1"}}, {"mu_x", 0.092, {"x2"}, {"x2", "x3"}}, {"mu_p", 0.005, {"x3"}, {"x2", "x3"}},
            {"K", 0.04, {"x4"}, {"x4"}},   {"Yxs", 0.45, {"x5"}, {"x2"}},         {"Yps", 0.9, {"x5"}, {"x2"}},
            {"mx", 0.014, {"x5"}, {"x2"}}, {"Yxo", 0.04, {"x6"}, {"x3"}},         {"Ypo", 0.2, {"x6"}, {"x3"}},
            {"mo", 0.467, {"x6"}, {"x3"}}};
}

constexpr const char* setOfSix = "auxiliary = { x1 = 'kLa*(CLs - CL)', x2 = 'mu*X', x3 = 'mupp*X', x4 = 'K*P', "
                                 "x5 = 'mu*X/Yxs + mupp*X/Yps + mx*X', x6 = 'mu*X/Yxo + mupp*X/Ypo + mo*X' }\n";
constexpr const char* setOfFour = "auxiliary = { x1 = 'kLa*(CLs - CL)', x2 = 'mu*X/Yxs + mupp*X/Yps + mx*X', "
                                  "x3 = 'mu*X/Yxo + mupp*X/Ypo + mo*X', x4 = 'K*P' }\n";

struct Comparer {
    std::string title;
    std::string kind;
    bool hasSix = false;
    std::string options;
};

std::vector<Comparer> comparers() {
    return {{"MRLR, six variables", "mrlr", true},
            {"MRLR, four variables", "mrlr", false},
            {"PCC, six", "pcc", true},
            {"PCC, four", "pcc", false},
            {"PCC with the network, six", "pcc", true, "decorrelate = 'network'\n"},
            {"PCC with the network, four", "pcc", false, "decorrelate = 'network'\n"},
            {"PCC with regression, four", "pcc", false, "decorrelate = 'regression'\n"}};
}

std::string projectTextOf(const std::string& fault, int seed) {
    const std::string run = "until = 300\nrtol = 1e-4\noutputs = ['S', 'CL', 'X', 'P', 'V']\n";
    const std::string design =
        run +
        "ranges = { F = [0.035, 0.045], Pw = [20, 50], S = [5, 50], fg = [3, 10] }\nseed = " + std::to_string(seed) +
        "\n";
    const std::string noise = "repetitions = 20\nprocess_noise = { F = 0.01, Pw = 0.01, fg = 0.01 }\nnoise_hold = 20\n"
                              "measurement_noise = { CL = 0.002, P = 0.01, S = 0.02, V = 0.002, X = 0.005 }\n";
    const std::string set = "set = { " + fault + " }\n";
    std::string text = modelEntry() + analysisEntry("plant", "campaign", design + noise + set) +
                       analysisEntry("model", "campaign", design + noise + "noise_seed = 0") +
                       analysisEntry("truth", "campaign", design + set) + analysisEntry("nominal", "campaign", design) +
                       dataEntry("p", "result = 'plant'") + dataEntry("m", "result = 'model'") +
                       analysisEntry("locate", "locate",
                                     run + "data = 'p'\nrepetition = 'repetition'\n"
                                           "inputs = { F = 'F', Pw = 'Pw', S = 'S_0', fg = 'fg' }\n"
                                           "candidates = ['mu_x', 'Kx', 'mu_p', 'Kp', 'KI', 'K', 'Yxs', 'Yps', 'Yxo', "
                                           "'Ypo', 'mx', 'mo', 'alpha', 'sf']");
    int number = 0;
    for (const Comparer& comparer : comparers()) {
        text += analysisEntry("c" + std::to_string(number++), comparer.kind,
                              "model_data = 'm'\nprocess_data = 'p'\n" + comparer.options +
                                  (comparer.hasSix ? setOfSix : setOfFour));
    }
    return text;
}

/// Runs the analyses of a project through their typed functions, and remembers the data that they share.
struct BlindStudy {
    ScratchProject project;
    Performer performer;

    template <class Outcome>
    Outcome outcomeOf(const std::string& analysis, Outcome (*perform)(const Request&)) {
        Task task = project.task(analysis);
        AnalysisKind kind = *task.kind;
        std::optional<Outcome> outcome;
        kind.run = [&](const Request& request) { return outcome.emplace(perform(request)).result; };
        task.kind = &kind;
        performer.perform(task);
        return outcome.value();
    }

    /// The five outputs of the first repetition of a parameter study.
    Matrix outputsOf(const std::string& analysis) {
        const std::shared_ptr<const Result> runs = performer.sharedResultOf(project.task(analysis));
        Matrix values(100, 5);
        for (int k = 0; k < values.cols(); ++k) {
            values.col(k) = toVector(*runs->tables.front().columns.at(k + 1).numbers()).head(values.rows());
        }
        return values;
    }
};

/// Whether the true fault, were it known, would fit the first repetition clearly better than none.
bool isDetectable(BlindStudy& study) {
    const Misfit misfit(study.outputsOf("plant"), ResidualScale::Relative);
    const auto devianceOf = [&](const char* runs) { return laplaceDeviance(misfit.residuals(study.outputsOf(runs))); };
    return devianceOf("nominal") - devianceOf("truth") > mismatchThreshold;
}

struct Answer {
    std::string method;
    bool isRight = false;
    bool alarms = false;
};

/// The answer of the re-estimation comes first.
std::vector<Answer> answersOf(BlindStudy& study, const Fault& truth) {
    const LocateOutcome search = study.outcomeOf("locate", performLocate);
    const Column& names = columnOf(search.result, "ranking", "candidate");
    const std::vector<CandidateFit>& fits = search.localisation.ranking;
    const auto best = std::ranges::max_element(fits, {}, &CandidateFit::projectedStatistic);
    std::vector<Answer> answers{{"Re-estimation (`locate`), 14 parameters", names.text(0) == truth.name,
                                 search.localisation.verdict != MismatchVerdict::NoMismatch},
                                {"Linear screen alone", names.text(static_cast<int>(best - fits.begin())) == truth.name,
                                 best->projectedStatistic > mismatchThreshold}};
    int number = 0;
    for (const Comparer& comparer : comparers()) {
        const ComparisonOutcome outcome =
            study.outcomeOf("c" + std::to_string(number++), comparer.kind == "mrlr" ? performMrlr : performPcc);
        const std::string named = outcome.leader < 0 ? "" : outcome.comparison.names[outcome.leader];
        const NameList& right = comparer.hasSix ? truth.amongSix : truth.amongFour;
        answers.push_back({comparer.title, std::ranges::count(right, named) > 0, outcome.isMismatch});
    }
    return answers;
}

using Trials = std::vector<std::vector<Answer>>;

double shareOf(const Trials& trials, int method, bool Answer::*what) {
    const auto count =
        std::ranges::count_if(trials, [&](const std::vector<Answer>& answers) { return answers[method].*what; });
    return static_cast<double>(count) / sizeOf(trials);
}

int runBenchmark() {
    BlindStudy study;
    study.project.write("m.model", readTextFile(bundledPath("penicillin/penicillin.model"), 1'000'000));
    Trials faulty;
    Trials faultFree;
    int seed = 0;
    for (const Fault& truth : plantedFaults()) {
        for (int trial = 0; trial < 2 * seedsOfFault; ++trial) {
            const std::string fault = truth.name + " = " + exactNumber(truth.value * (trial < seedsOfFault ? 0.5 : 2));
            study.project.load(projectTextOf(fault, ++seed));
            const bool counts = isDetectable(study);
            if (counts) {
                faulty.push_back(answersOf(study, truth));
            }
            const char* outcome = counts && faulty.back().front().isRight ? "named" : "missed";
            std::cerr << fault << ", seed " << seed << ": " << (counts ? outcome : "not detectable") << '\n';
        }
    }
    const int faults = seed;
    for (int plant = 0; plant < faultFreePlants; ++plant) {
        study.project.load(projectTextOf("", ++seed));
        faultFree.push_back(answersOf(study, {}));
    }
    std::cout << faulty.size() << " of " << faults << " faults are detectable; " << faultFreePlants
              << " plants are fault-free.\n\n"
              << "| Method | Sees the fault | Names it first | False alarms |\n|---|---|---|---|\n";
    for (int method = 0; method < sizeOf(faultFree.front()); ++method) {
        std::cout << "| " << faultFree.front()[method].method << " | "
                  << percent(shareOf(faulty, method, &Answer::alarms), 2) << " | "
                  << percent(shareOf(faulty, method, &Answer::isRight), 2) << " | "
                  << percent(shareOf(faultFree, method, &Answer::alarms), 2) << " |\n";
    }
    return shareOf(faulty, 0, &Answer::isRight) >= leastHitRate ? 0 : 1;
}

} // namespace
} // namespace retort::test

int main() {
    try {
        return retort::test::runBenchmark();
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
