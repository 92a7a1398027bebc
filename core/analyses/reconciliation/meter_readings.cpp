#include "analyses/reconciliation/meter_readings.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_units.h"
#include "data/row_set.h"
#include "data/statistics.h"
#include "data/time_scale.h"
#include "support/text.h"
#include "units/heading.h"

#include <set>
#include <utility>

namespace retort {
namespace {

/// A 95 % half-width, in sigmas, as VDI 2048 has it.
constexpr double halfWidthSigmas = 1.96;
constexpr int fewestInWindow = 3;

const NameList& formNames() {
    static const NameList names{"table", "window", "history"};
    return names;
}

/// The column of this lower-case name, in any case and with any unit; null if there is none.
SharedColumn columnCalled(const Dataset& data, std::string_view name) {
    const auto found = std::ranges::find_if(data.columns, [name](const SharedColumn& column) {
        return std::ranges::equal(splitHeading(column->name).quantity, name, [](char given, char wanted) {
            return given == wanted || (given >= 'A' && given <= 'Z' && given - 'A' + 'a' == wanted);
        });
    });
    return found == data.columns.end() ? nullptr : *found;
}

class MeterReader {
public:
    explicit MeterReader(const Request& request)
        : request_(request), options_(request.options), data_(*request.data.at("measurements")),
          sigmas_(options_.find<NamedValues>("sigmas").value_or(NamedValues())),
          percents_(options_.find<NamedValues>("percent").value_or(NamedValues())),
          biases_(options_.find<NamedValues>("biases").value_or(NamedValues())) {
        for (const Variable& output : request.model->outputs()) {
            names_.push_back(output.name);
        }
        for (const Parameter& parameter : request.model->parameters()) {
            names_.push_back(parameter.name);
        }
    }

    MeterReadings read() {
        const bool isTable = columnCalled(data_, "name") && columnCalled(data_, "value");
        const std::string form = options_.find<std::string>("readings").value_or(isTable ? "table" : "window");
        result_.form = static_cast<ReadingForm>(std::ranges::find(formNames(), form) - formNames().begin());
        if (isTable != (result_.form == ReadingForm::Table)) {
            throw options_.error("readings", isTable ? inQuotes(data_.name) + " has one row a meter, and so no " + form
                                                     : "a table of measurements needs the columns name and value");
        }
        findRows();
        if (isTable) {
            readTable();
        } else {
            readColumns();
        }
        if (result_.meters.empty()) {
            throw error(inQuotes(data_.name) + " has no reading of the model's variables");
        }
        if (!result_.unread.empty()) {
            result_.warnings.push_back("left out for want of a reading: " + listed(result_.unread));
        }
        return std::move(result_);
    }

private:
    InputError error(const std::string& message) const { return options_.error("measurements", message); }

    Range timesAsked() const {
        const std::optional<NameList> ends = options_.find<NameList>("between");
        if (!ends) {
            return {};
        }
        if (!data_.time() || !data_.doubtOfTimes.empty()) {
            throw options_.error("between", data_.time() ? data_.doubtOfTimes
                                                         : inQuotes(data_.name) + " has no times; choose by 'rows'");
        }
        const auto timeOf = [this](const std::string& text) {
            return parseTime(*data_.time(), text).value_or(notANumber);
        };
        if (ends->size() != 2 || !(timeOf(ends->front()) <= timeOf(ends->back()))) {
            throw options_.error("between", std::string("'between' takes a first and a last time, such as ") +
                                                (data_.time()->isDate ? "2025-03-29 08:00" : "10"));
        }
        return {timeOf(ends->front()), timeOf(ends->back())};
    }

    void findRows() {
        Flags isAsked(data_.rowCount(), true);
        if (const std::optional<std::string> text = options_.find<std::string>("rows")) {
            const RowSet asked = RowSet::parse(*text).value_or(RowSet());
            if (asked.end() > data_.rowCount()) {
                throw options_.error("rows", inQuotes(data_.name) + " has only " + counted(data_.rowCount(), "row"));
            }
            isAsked = asked.flags(data_.rowCount());
        }
        const Range times = timesAsked();
        for (const int row : positionsOf(isAsked)) {
            if (!data_.isExcluded[row] && (times == Range() || times.contains((*data_.time()->numbers())[row]))) {
                result_.rows.push_back(row);
            }
        }
        if (result_.rows.empty()) {
            throw error("no row of " + inQuotes(data_.name) + " is left to reconcile");
        }
    }

    /// Brings a row of a table into the model's unit. Its sigma is in the unit of its own column, or else in that of
    /// the value.
    void convert(MeterReading& meter, const std::string& unit, const std::string& sigmaUnit) const {
        const MeasuredQuantity target = quantityOfModel(request_, meter.variable);
        const Range reading{meter.value, meter.value};
        const MeasuredQuantity value{meter.name, unit, [reading] { return reading; }};
        const UnitConversion conversion = conversionOf(request_, data_, value, target, "measurements", "in its row");
        // A percentage is one of the reading as the meter shows it, which an offset would change.
        if (meter.share != 0 && conversion.offset != 0) {
            meter.sigma = std::exchange(meter.share, 0) * std::abs(meter.value);
        } else if (!sigmaUnit.empty()) {
            const MeasuredQuantity sigma{"the sigma of " + meter.name, sigmaUnit, value.extent};
            meter.sigma *=
                conversionOf(request_, data_, sigma, unit.empty() ? target : value, "measurements", "in its heading")
                    .factor;
        }
        meter.value = conversion(meter.value);
        meter.sigma *= conversion.factor;
    }

    /// The options have the last word on its sigma. `whyNoSigma` tells what the data lack.
    void add(MeterReading meter, const std::string& whyNoSigma) {
        if (sigmas_.contains(meter.variable) && percents_.contains(meter.variable)) {
            throw options_.error("percent", inQuotes(meter.variable) + " is in both 'sigmas' and 'percent'");
        }
        meter.bias = biases_.contains(meter.variable) ? biases_.at(meter.variable) : 0;
        meter.value -= meter.bias;
        meter.share = percents_.contains(meter.variable) ? percents_.at(meter.variable) / 100 : meter.share;
        meter.sigma = meter.share != 0 ? meter.share * std::abs(meter.value) : meter.sigma;
        if (sigmas_.contains(meter.variable)) {
            meter.sigma = sigmas_.at(meter.variable);
            meter.share = 0;
        }
        if (!(meter.sigma > 0)) {
            throw error(inQuotes(meter.name) + " has no positive sigma: " +
                        (meter.share > 0 ? "a percentage of a reading of 0 is 0" : whyNoSigma));
        }
        if (meter.sigma < 1e-12 * std::abs(meter.value) || !Range{1e-100, 1e100}.contains(meter.sigma)) {
            throw error("the sigma of " + inQuotes(meter.name) +
                        " is beyond what the arithmetic can follow: it must be " +
                        "from 1e-100 to 1e100, and at least 1e-12 of the reading");
        }
        const std::string stem = meter.name;
        for (int number = 2; !taken_.insert(meter.name).second; ++number) {
            meter.name = stem + " (" + std::to_string(number) + ")";
        }
        result_.meters.push_back(std::move(meter));
    }

    /// Null if there is no such column, or nothing in it.
    SharedColumn numbersCalled(std::string_view name) const {
        SharedColumn column = columnCalled(data_, name);
        if (column && !column->isQuantity() &&
            !std::ranges::all_of(result_.rows, [&column](int row) { return column->isMissing(row); })) {
            throw error("the column " + inQuotes(column->name) + " must hold numbers");
        }
        return column && column->isQuantity() ? column : nullptr;
    }

    /// Whether the column `sigma` holds percentages of the readings.
    bool isRelative(const SharedColumn& sigma, const Column& value) const {
        const auto isMixed = [&sigma](const std::string& warning) {
            return warning.find(inQuotes(sigma->name) + " have a percent sign") != std::string::npos;
        };
        if (sigma && std::ranges::any_of(textsOf(data_.warnings), isMixed)) {
            throw error("only some sigmas have a percent sign; put those in a column of their own, called percent");
        }
        return sigma && sigma->unit == "%" && value.unit != "%";
    }

    void readTable() {
        const SharedColumn values = numbersCalled("value");
        if (!values) {
            return;
        }
        const SharedColumn names = columnCalled(data_, "name");
        const SharedColumn tags = columnCalled(data_, "tag");
        SharedColumn units;
        for (const char* name : {"unit", "units", "uom"}) {
            units = units ? units : columnCalled(data_, name);
        }
        const std::array spreads{numbersCalled("sigma"), numbersCalled("percent"), numbersCalled("half_width")};
        const std::array<bool, 3> isShare{isRelative(spreads[0], *values), true, isRelative(spreads[2], *values)};
        for (const int row : result_.rows) {
            MeterReading meter{tags && !tags->isMissing(row) ? tags->text(row) : names->text(row), names->text(row),
                               (*values->numbers())[row]};
            if (std::ranges::count(names_, meter.variable) == 0) {
                throw error(inQuotes(meter.variable) + " in row " + std::to_string(row + 1) + " of " +
                            inQuotes(data_.name) + " is not a name of the model" + suggestion(meter.variable, names_));
            }
            if (std::isnan(meter.value)) {
                result_.unread.push_back(meter.name);
                continue;
            }
            const std::string sigmaUnit = takeSpread(meter, row, spreads, isShare);
            if (values->hadSeveralUnits && sigmaUnit.empty() && meter.sigma > 0) {
                throw error(
                    "the values are in several units, so that of the sigma of " + inQuotes(meter.name) +
                    " is not known; write it in the sigma's cell too, or give the units in a column called unit");
            }
            convert(meter, units && !units->isMissing(row) ? units->text(row) : values->unit, sigmaUnit);
            add(std::move(meter),
                "give one in the column sigma, percent or half_width; what is known exactly is a param");
        }
    }

    /// Returns the unit of the sigma, if its column has one.
    std::string takeSpread(MeterReading& meter, int row, const std::array<SharedColumn, 3>& spreads,
                           const std::array<bool, 3>& isShare) const {
        int given = 0;
        std::string unit;
        for (int i = 0; i < sizeOf(spreads); ++i) {
            if (spreads.at(i) && !spreads.at(i)->isMissing(row)) {
                const double spread = (*spreads.at(i)->numbers())[row] / (i == 2 ? halfWidthSigmas : 1);
                (isShare.at(i) ? meter.share : meter.sigma) = isShare.at(i) ? spread / 100 : spread;
                unit = isShare.at(i) ? "" : spreads.at(i)->unit;
                ++given;
            }
        }
        if (given > 1) {
            throw error(inQuotes(meter.name) + " has more than one of sigma, percent and half_width");
        }
        return unit;
    }

    void readColumn(const std::string& variable, const SharedColumn& logged) {
        const SharedColumn column = inModelUnit(request_, data_, logged, variable, "measurements");
        Numbers readings;
        for (const int row : result_.rows) {
            if (!column->isMissing(row)) {
                readings.push_back((*column->numbers())[row]);
            }
        }
        if (readings.empty()) {
            result_.unread.push_back(variable);
            return;
        }
        const Statistics statistics = statisticsOf(readings);
        const bool isRobust = options_.get<std::string>("average") == "median";
        const double scatter =
            isRobust || statistics.least == statistics.greatest ? scatterOf(readings) : statistics.sd;
        const bool areEnough = sizeOf(readings) >= fewestInWindow;
        const double sigma = result_.form == ReadingForm::History ? noiseOf(readings) : scatter;
        add({.name = variable,
             .variable = variable,
             .value = isRobust ? statistics.median : statistics.mean,
             .sigma = areEnough ? sigma : notANumber,
             .column = column,
             .count = sizeOf(readings),
             .steadiness = steadinessOf(readings)},
            std::string(areEnough ? "its readings do not scatter, so it may be stuck" : "it has too few readings") +
                "; give it one in 'sigmas' or 'percent'");
    }

    void readColumns() {
        const NamedTexts tags = options_.find<NamedTexts>("tags").value_or(NamedTexts());
        const NameList quantities = data_.variableNames();
        std::set<std::string> free(quantities.begin(), quantities.end());
        for (const auto& [variable, column] : tags) {
            if (free.erase(column) == 0) {
                throw options_.error("tags",
                                     "the column " + inQuotes(column) + " can be the meter of only one variable");
            }
        }
        for (const std::string& name : names_) {
            const SharedColumn column = data_.findQuantity(tags.contains(name) ? tags.at(name) : name);
            if (column && (tags.contains(name) || free.erase(column->name) > 0)) {
                readColumn(name, column);
            }
        }
        result_.unusedColumns.assign(free.begin(), free.end());
        if (result_.meters.empty() && result_.unread.empty()) {
            throw error(inQuotes(data_.name) + " has neither the columns name and value, nor any named after a " +
                        "variable of the model; 'tags' says which column measures what");
        }
    }

    const Request& request_;
    const Options& options_;
    const Dataset& data_;
    NamedValues sigmas_;
    NamedValues percents_;
    NamedValues biases_;
    NameList names_;
    std::set<std::string> taken_;
    MeterReadings result_;
};

} // namespace

const std::string& nameOf(ReadingForm form) {
    return formNames().at(static_cast<int>(form));
}

OptionSpecs readingOptions() {
    const auto perVariable = [](const std::string& name, const std::string& help, const std::string& automatic,
                                retort::Range limits) {
        return OptionSpec{.name = name,
                          .type = tableOf(NameSource::Quantities, item::number),
                          .help = help,
                          .automatic = automatic,
                          .limits = limits,
                          .group = OptionGroup::Advanced,
                          .offers = outputsAnd("free"),
                          .firstEntry = [name](const Model&, const std::string&) {
                              return std::string(name == "biases" ? "0" : "1");
                          }};
    };
    return {{.name = "measurements",
             .type = item::data,
             .help = "A table with the columns name, value and one of sigma, percent and half_width; or a time series "
                     "with one column a meter.",
             .group = OptionGroup::Data,
             .voids = {"readings", "rows", "between", "row", "tags"},
             .first = currentData},
            {.name = "readings",
             .type = item::choice,
             .help = "A table has one row a meter. A window sums up the rows of a time series, and a history takes "
                     "each on its own.",
             .automatic = "by the columns",
             .words = formNames()},
            {.name = "rows",
             .type = item::rows,
             .help = "The rows of the window or history.",
             .automatic = "all",
             .voids = {"row"}},
            {.name = "between",
             .type = listOf(item::text),
             .help = "Its first and last time, as dates or numbers.",
             .automatic = "all",
             .group = OptionGroup::Advanced,
             .voids = {"row"}},
            {.name = "average",
             .type = item::choice,
             .help = "A window gives each meter's median and MAD, or its mean and sd.",
             .fallback = std::string("median"),
             .group = OptionGroup::Advanced,
             .words = {"median", "mean"}},
            {.name = "tags",
             .type = tableOf(NameSource::Quantities, item::numericColumn),
             .help = "The column of a time series that measures each variable.",
             .automatic = "the column of its name",
             .group = OptionGroup::Advanced},
            perVariable("sigmas", "The sigma of the meters on these variables.", "from the data", {1e-100, 1e100}),
            perVariable("percent", "The same, in percent of the reading.", "from the data", {1e-10, 1e6}),
            perVariable("biases", "What the meters on these variables are known to read too much; it is taken off.",
                        "none", {})};
}

MeterReadings meterReadingsOf(const Request& request) {
    return request.data.contains("measurements") ? MeterReader(request).read() : MeterReadings();
}

} // namespace retort
