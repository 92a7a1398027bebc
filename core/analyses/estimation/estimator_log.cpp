#include "analyses/data/data_inputs.h"
#include "analyses/data/data_sources.h"
#include "analyses/data/data_units.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "data/time_series.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostEstimatedRows = 1'000'000;
constexpr int mostEstimatedValues = 10'000'000;

/// Turns the columns of `data` and `lab` into observations.
class LogReader {
public:
    LogReader(const Request& request, Result& result)
        : request_(request), options_(request.options), result_(result), data_(*request.data.at("data")),
          lab_(request.dataOf("lab")), dataTimes_(modelTimes(request, data_)),
          labTimes_(lab_ ? modelTimesBeside(request, data_, *lab_, unambiguousTimes(*lab_, options_, "lab"), "lab")
                         : Numbers()) {
        requireRoomForRows(request, data_.rowCount() + sizeOf(labTimes_), "data");
        for (const int row : rowsInTimeOrder(data_, dataTimes_)) {
            if (dataTimes_[row] >= 0 && (times_.empty() || dataTimes_[row] > times_.back())) {
                times_.push_back(dataTimes_[row]);
            }
        }
        if (sizeOf(times_) < 2) {
            throw options_.error("data", "too-little-data",
                                 inQuotes(data_.name) + " needs at least two rows with different times, from t = 0 on");
        }
    }

    ObservationLog read(const NameList& measured) {
        const Vector delays = sensorNumbers(request_, "delays", Vector::Zero(sizeOf(measured)));
        const NamedTexts columns = options_.find<NamedTexts>("columns").value_or(NamedTexts());
        for (const auto& [name, column] : columns) {
            indexIn(options_, "columns", name, measured, "measured");
        }
        for (int sensor = 0; sensor < sizeOf(measured); ++sensor) {
            readSensor(sensor, measured[sensor],
                       columns.contains(measured[sensor]) ? columns.at(measured[sensor]) : measured[sensor],
                       delays[sensor]);
        }
        if (lab_ && !readsLab_) {
            result_.warnings.emplace_back("unused-data", "nothing is read from " + inQuotes(lab_->name) + ", since " +
                                                             inQuotes(data_.name) + " has every measured column");
        }
        result_.findings.push_back(joined(sources_, "; ") + ".");
        ObservationLog log{times_};
        std::ranges::transform(taken_, std::back_inserter(log.times), &Taken::time);
        std::ranges::sort(log.times);
        log.times.erase(std::unique(log.times.begin(), log.times.end()), log.times.end());
        for (Taken& one : taken_) {
            one.observation.row = static_cast<int>(std::ranges::lower_bound(log.times, one.time) - log.times.begin());
            log.observations.push_back(one.observation);
        }
        log.finish(sizeOf(measured));
        return log;
    }

    Numbers truthIn(const std::string& name, const std::string& variable, const ObservationLog& log) const {
        const bool isInLab = !data_.find(name);
        const Dataset& source = isInLab ? *lab_ : data_;
        const Numbers& times = isInLab ? labTimes_ : dataTimes_;
        const SharedColumn column = inModelUnit(request_, source, source.find(name), variable, "truth." + variable);
        return *valuesAt(*column, times, rowsInTimeOrder(source, times), log.times, Match::Exact, {}).numbers();
    }

private:
    struct Taken {
        double time = 0;
        Observation observation;
    };

    const Dataset& sourceOf(const std::string& name, const std::string& column) {
        const bool isInLab = lab_ && (lab_->find(column) ? !data_.find(column) : !data_.findQuantity(column));
        const Dataset& source = isInLab ? *lab_ : data_;
        if (const SharedColumn found = source.findQuantity(column); !found || !found->isQuantity()) {
            throw options_.error("measured", "unknown-column",
                                 inQuotes(data_.name) + (lab_ ? " and " + inQuotes(lab_->name) + " have" : " has") +
                                     " no column of numbers named " + inQuotes(column) +
                                     "; say in 'columns' which one holds the readings of " + inQuotes(name) +
                                     suggestion(column, data_.quantityNames()));
        }
        return source;
    }

    /// A time that was computed may differ from a row's by rounding alone.
    double snapped(double time) const {
        const double slack = 1e-13 * times_.back();
        const auto near = std::ranges::lower_bound(times_, time - slack);
        return near != times_.end() && *near <= time + slack ? *near : time;
    }

    void readSensor(int sensor, const std::string& name, const std::string& columnName, double delay) {
        const Dataset& source = sourceOf(name, columnName);
        const SharedColumn readings = inModelUnit(request_, source, source.findQuantity(columnName), name, "measured");
        const Column& column = *readings;
        const Numbers& times = &source == &data_ ? dataTimes_ : labTimes_;
        const std::optional<std::string> reported =
            &source == &data_ ? std::nullopt : options_.find<std::string>("reported");
        const Numbers arrivals =
            reported ? modelTimesBeside(request_, data_, source,
                                        requiredColumn(source, *reported, options_, "reported"), "reported")
                     : Numbers(times.size(), notANumber);
        const double age = options_.get<std::string>("stamped") == "arrival" ? delay : 0;
        const std::string start = "the start at t = " + briefNumber(times_.front());
        const std::size_t before = taken_.size();
        int early = 0;
        for (const int row : rowsInTimeOrder(source, times)) {
            const double time = snapped(times[row] - age);
            if (!column.isMissing(row) && time >= times_.front()) {
                taken_.push_back({time,
                                  {0, sensor, (*column.numbers())[row],
                                   std::isnan(arrivals[row]) ? time + delay : std::max(time, arrivals[row])}});
            }
            early += !column.isMissing(row) && time < times_.front() ? 1 : 0;
        }
        if (taken_.size() == before) {
            throw options_.error("measured", "too-little-data",
                                 inQuotes(columnName) + " has no reading since " + start);
        }
        readsLab_ = readsLab_ || &source != &data_;
        sources_.push_back(name + " has " + counted(static_cast<long>(taken_.size() - before), "reading") + " from " +
                           inQuotes(source.name) + (reported || delay > 0 ? ", each used once it is known" : ""));
        if (early > 0) {
            result_.warnings.emplace_back("readings-left-out", counted(early, "reading") + " of " +
                                                                   inQuotes(columnName) + " before " + start +
                                                                   (early == 1 ? " is" : " are") + " left out");
        }
    }

    const Request& request_;
    const Options& options_;
    Result& result_;
    const Dataset& data_;
    std::shared_ptr<const Dataset> lab_;
    Numbers dataTimes_;
    Numbers labTimes_;
    Numbers times_; ///< The distinct times of `data`, from t = 0 on.
    std::vector<Taken> taken_;
    Texts sources_;
    bool readsLab_ = false;
};

} // namespace

void requireRoomForRows(const Request& request, double rows, const std::string& option) {
    if (rows > mostEstimatedRows || rows * request.model->stateCount() > mostEstimatedValues) {
        throw request.options.error(option, "size-limit",
                                    "an estimator has a limit of " + counted(mostEstimatedRows, "row") + ", and of " +
                                        std::to_string(mostEstimatedValues) +
                                        " for rows times states; this would take " + briefNumber(rows, 3) + " rows");
    }
}

Vector sensorNumbers(const Request& request, const std::string& option, const Vector& defaults) {
    return numbersFor(request.options, option, request.options.get<NameList>("measured"), defaults, "measured");
}

LoggedReadings readLog(const Request& request, Result& result) {
    LogReader reader(request, result);
    LoggedReadings logged{reader.read(request.options.get<NameList>("measured"))};
    for (const auto& [name, column] : request.options.find<NamedTexts>("truth").value_or(NamedTexts())) {
        logged.truths[name] = reader.truthIn(column, name, logged.log);
    }
    return logged;
}

} // namespace retort
