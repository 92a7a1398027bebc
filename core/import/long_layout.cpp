#include "import/long_layout.h"

#include "import/cell_text.h"
#include "import/clocks.h"
#include "import/column_units.h"
#include "import/common_times.h"
#include "import/quality.h"
#include "import/set_aside.h"
#include "import/times.h"
#include "support/text.h"
#include "units/units.h"

#include <cmath>
#include <set>

namespace retort::importing {
namespace {

std::string_view labelAt(const Fields& fields, int field, std::size_t row) {
    if (field < 0 || std::isnan(fields[field].values[row])) {
        return {};
    }
    return fields[field].labels[static_cast<int>(fields[field].values[row])];
}

/// A location tells nothing more if each tag has only one.
bool tagsShareLocations(const Field& tags, const Field& locations) {
    Numbers first(tags.labels.size(), notANumber);
    for (std::size_t row = 0; row < tags.values.size(); ++row) {
        if (!std::isnan(tags.values[row]) && !std::isnan(locations.values[row])) {
            double& known = first[static_cast<int>(tags.values[row])];
            if (!std::isnan(known) && known != locations.values[row]) {
                return true;
            }
            known = locations.values[row];
        }
    }
    return false;
}

/// Makes each pair of a location and a tag a tag of its own.
void qualifyTags(Fields& fields, const LongRoles& roles, Job& job) {
    Field& tags = fields[roles.tag];
    std::map<std::string, int> codes;
    Texts labels;
    for (std::size_t row = 0; row < tags.values.size(); ++row) {
        if (std::isnan(tags.values[row])) {
            continue;
        }
        const std::string location(labelAt(fields, roles.location, row));
        const std::string name =
            (location.empty() ? "" : location + " ") + std::string(labelAt(fields, roles.tag, row));
        const auto [entry, isNew] = codes.try_emplace(name, sizeOf(labels));
        if (isNew) {
            labels.push_back(name);
            job.checkSize(1, sizeOf(labels), 0);
        }
        tags.values[row] = entry->second;
    }
    tags.labels = std::move(labels);
    job.note("Each name starts with its " + inQuotes(fields[roles.location].name) + ".");
}

void warnOfLookalikes(const Texts& tags, Job& job) {
    std::map<std::string, const std::string*> seen;
    for (const std::string& tag : tags) {
        if (const auto [entry, isNew] = seen.try_emplace(folded(tag), &tag); !isNew) {
            job.warn("the tags " + inQuotes(*entry->second) + " and " + inQuotes(tag) +
                     " differ only in spelling, and were kept apart");
            return;
        }
    }
}

/// Brings a reading whose unit differs from its tag's first into that. One of another kind of quantity is no reading.
class UnitChanges {
public:
    double converted(double value, std::string_view unit, const Field& readings) {
        const auto [entry, isNew] = conversions_.try_emplace({std::string(unit), readings.unit});
        entry->second = isNew ? unitConversion(unit, readings.unit) : entry->second;
        (entry->second ? converted_ : refused_).insert(readings.name);
        refusedCount_ += entry->second || std::isnan(value) ? 0 : 1;
        return entry->second ? (*entry->second)(value) : notANumber;
    }

    void report(Job& job) const {
        if (!converted_.empty()) {
            job.note("The unit of " + someOf({converted_.begin(), converted_.end()}) +
                     " changes from row to row; all readings were converted to the first.");
        }
        if (refusedCount_ > 0) {
            job.result.cellsSetAside += refusedCount_;
            job.warn("set aside " + counted(refusedCount_, "reading") + " of " +
                     someOf({refused_.begin(), refused_.end()}) +
                     ", in a unit that cannot be converted to the tag's first");
        }
    }

private:
    std::map<std::pair<std::string, std::string>, std::optional<UnitConversion>> conversions_;
    std::set<std::string> converted_;
    std::set<std::string> refused_;
    long refusedCount_ = 0;
};

std::vector<Series> splitByTag(const Fields& fields, const LongRoles& roles, Job& job) {
    const Field& tags = fields[roles.tag];
    const Field& values = fields[roles.value];
    job.checkSize(1, sizeOf(tags.labels) + 1, 0);
    std::vector<Series> all(tags.labels.size());
    UnitChanges changes;
    long untagged = 0;
    for (std::size_t row = 0; row < tags.values.size(); ++row) {
        if (std::isnan(tags.values[row])) {
            untagged += std::isnan(values.values[row]) ? 0 : 1;
            continue;
        }
        Series& series = all[static_cast<int>(tags.values[row])];
        Field& readings = series.readings;
        if (readings.name.empty()) {
            readings.name = tidiedName(labelAt(fields, roles.tag, row));
        }
        if (readings.description.empty()) {
            readings.description = labelAt(fields, roles.description, row);
        }
        const std::string_view unit = roles.unit < 0 ? values.unit : labelAt(fields, roles.unit, row);
        if (readings.unit.empty()) {
            readings.unit = unit;
        }
        const double value = values.values[row];
        readings.values.push_back(unit.empty() || unit == readings.unit ? value
                                                                        : changes.converted(value, unit, readings));
        series.times.push_back(fields[roles.time].values[row]);
    }
    std::erase_if(all, [](const Series& series) { return series.times.empty(); });
    if (untagged > 0) {
        job.result.cellsSetAside += untagged;
        job.warn("set aside " + counted(untagged, "reading") + " without a tag");
    }
    changes.report(job);
    return all;
}

void describeLongLayout(const Fields& fields, const LongRoles& roles, Job& job) {
    ImportChoices& used = job.result.used;
    used.layout = Layout::Long;
    used.tagColumn = fields[roles.tag].name;
    used.valueColumn = fields[roles.value].name;
    used.qualityColumn = roles.quality < 0 ? std::string(noColumn) : fields[roles.quality].name;
    std::vector<std::string> unused;
    for (int i = 0; i < sizeOf(fields); ++i) {
        if (!roles.has(i)) {
            unused.push_back(fields[i].name);
        }
    }
    job.note("The file has one reading a row: the values in " + inQuotes(*used.valueColumn) +
             " became a column for each tag in " + inQuotes(*used.tagColumn) + "." +
             (unused.empty() ? "" : " Left out: " + someOf(unused) + "."));
    reportTime(fields, roles.time, job);
}

} // namespace

Fields turnLong(Fields fields, const LongRoles& roles, Job& job) {
    describeLongLayout(fields, roles, job);
    Fields read;
    for (const int field : {roles.time, roles.value}) {
        read.push_back({.name = fields[field].name, .found = fields[field].found});
    }
    reportSetAside(read, job);
    if (roles.quality >= 0) {
        QualityFilter filter(job);
        filter.apply(std::move(fields[roles.quality]), {&fields[roles.value]});
        filter.report();
    }
    makeLabels(fields[roles.tag]);
    if (roles.location >= 0 && tagsShareLocations(fields[roles.tag], fields[roles.location])) {
        qualifyTags(fields, roles, job);
    }
    settleUnits(fields, roles.time, job);
    std::vector<Series> series = splitByTag(fields, roles, job);
    for (Series& one : series) {
        unwrapClock(fields[roles.time], one.times);
    }
    warnOfLookalikes(fields[roles.tag].labels, job);
    Field time = std::move(fields[roles.time]);
    time.found = {};
    fields.clear();
    return ontoCommonTimes(std::move(time), std::move(series), job);
}

} // namespace retort::importing
