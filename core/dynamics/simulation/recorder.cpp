#include "dynamics/simulation/recorder.h"

#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

/// Where steps are long, rows are filled in so that a run has at least this many.
constexpr int fewestRows = 400;
constexpr int mostRows = 1'000'000;
constexpr int mostValues = 30'000'000;
constexpr int mostOutputWarnings = 5;

void keepEveryOther(std::vector<double>& values) {
    for (int i = 0; 2 * i < sizeOf(values); ++i) {
        values[i] = values[2 * i];
    }
    values.resize((values.size() + 1) / 2);
}

} // namespace

Recorder::Recorder(const Model& model, const Setting& setting, const SimulationOptions& options, RootDomain& domain,
                   Simulation& result)
    : model_(model), setting_(setting), options_(options), domain_(domain), result_(result),
      outputs_(model.outputKernel(), setting.parameters), row_(model.outputs().size()), states_(model.stateCount()),
      isWarnedOf_(row_.size()) {
    result.path.outputs.resize(row_.size());
    result.atTimes.outputs.resize(row_.size());
    result.peaks.resize(states_.size());
}

void Recorder::recordStepBefore(double end, const Integrator& integrator) {
    for (; nextRequested_ < sizeOf(options_.times) && options_.times[nextRequested_] < end; ++nextRequested_) {
        const double time = options_.times[nextRequested_];
        integrator.interpolate(time, states_);
        evaluate(time, states_);
        append(result_.atTimes, time);
    }
    for (; options_.keepsPath && options_.until * nextFiller_ / fewestRows < end; ++nextFiller_) {
        const double time = options_.until * nextFiller_ / fewestRows;
        if (time > result_.path.time.back()) {
            integrator.interpolate(time, states_);
            recordPath(time, time, states_);
        }
    }
}

void Recorder::recordPath(double time, double sideTime, std::span<const double> states) {
    for (int i = 0; i < sizeOf(states); ++i) {
        result_.peaks[i] = std::max(result_.peaks[i], std::abs(states[i]));
    }
    if (!options_.keepsPath || (offeredRows_++ % stride_ != 0 && time < options_.until)) {
        return;
    }
    evaluate(sideTime, states);
    warnOfBadOutputs(sideTime, states);
    if (repeatsLastRow(time)) {
        return;
    }
    if (sizeOf(result_.path.time) >= std::min(mostRows, mostValues / sizeOf(row_))) {
        thinPath();
    }
    append(result_.path, time);
}

void Recorder::recordArrival(double time, double sideTime, std::span<const double> states) {
    recordPath(time, sideTime, states);
    for (; nextRequested_ < sizeOf(options_.times) && options_.times[nextRequested_] <= sideTime; ++nextRequested_) {
        evaluate(options_.times[nextRequested_], states);
        append(result_.atTimes, options_.times[nextRequested_]);
    }
}

void Recorder::evaluate(double time, std::span<const double> states) {
    cleaned_.assign(states.begin(), states.end());
    domain_.clean(cleaned_);
    outputs_({time, cleaned_}, row_);
    // An empty tank shows as empty, but a concentration in it keeps the value that it has in the last drop.
    if (domain_.removeRemainders(cleaned_)) {
        std::vector<double> whenEmpty(row_.size());
        outputs_({time, cleaned_}, whenEmpty);
        std::ranges::transform(whenEmpty, row_, row_.begin(),
                               [](double value, double wet) { return std::isfinite(value) ? value : wet; });
    }
    domain_.completeLets(time, cleaned_, std::span(row_).subspan(states.size(), model_.equations().lets.size()));
}

void Recorder::append(Trajectory& trajectory, double time) const {
    trajectory.time.push_back(time);
    for (int i = 0; i < sizeOf(row_); ++i) {
        trajectory.outputs[i].push_back(row_[i]);
    }
}

bool Recorder::repeatsLastRow(double time) const {
    const auto isAlike = [](double value, const std::vector<double>& column) {
        return !(std::abs(value - column.back()) > 1e-9 * std::abs(value));
    };
    return !result_.path.time.empty() && result_.path.time.back() == time &&
           std::ranges::equal(row_, result_.path.outputs, isAlike);
}

void Recorder::warnOfBadOutputs(double time, std::span<const double> states) {
    for (int i = 0; i < sizeOf(row_) && warningCount_ < mostOutputWarnings; ++i) {
        const bool isState = i < model_.stateCount();
        const Range bounds = isState ? setting_.bounds[i] : Range{};
        const double slack = isState ? std::max(1e-6, 10 * options_.relativeTolerance) *
                                           (bounds.isBounded() ? bounds.width() : setting_.typicalSize(i))
                                     : 0;
        if (isWarnedOf_[i] ||
            (std::isfinite(row_[i]) && Range{bounds.low - slack, bounds.high + slack}.contains(row_[i]))) {
            continue;
        }
        const Variable& output = model_.outputs()[i];
        const auto fault = findNonFinite(model_.equations(), output.node, setting_.parameters, {time, states});
        const std::string when = " at t = " + briefNumber(time);
        result_.warnings.push_back(
            fault
                ? Message("not-finite", inQuotes(output.name) + " has no value" + when + ": " + fault->message)
                : Message("out-of-range", inQuotes(output.name) + " is outside its range [" + briefNumber(bounds.low) +
                                              ", " + briefNumber(bounds.high) + "]" + when));
        isWarnedOf_[i] = true;
        ++warningCount_;
    }
}

void Recorder::thinPath() {
    if (stride_ == 1) {
        result_.warnings.emplace_back("rows-thinned",
                                      "the run has more than " + counted(sizeOf(result_.path.time), "row") +
                                          ", so only some are kept and peaks may be missing; 'times' gives exact rows");
    }
    stride_ *= 2;
    keepEveryOther(result_.path.time);
    std::ranges::for_each(result_.path.outputs, keepEveryOther);
}

} // namespace retort
