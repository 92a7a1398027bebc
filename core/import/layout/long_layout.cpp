#include "import/layout/long_layout.h"

#include "data/clock.h"
#include "import/cells/cell_text.h"
#include "import/layout/column_units.h"
#include "import/layout/common_times.h"
#include "import/layout/quality.h"
#include "import/layout/set_aside.h"
#include "import/layout/times.h"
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

/// Brings the readings of a tag into the unit of its first. One of another kind of quantity is no reading.
void unifyUnits(Field& readings, const std::map<std::string_view, std::vector<std::size_t>>& rowsByUnit, Job& job) {
    for (const auto& [unit, rows] : rowsByUnit) {
        const std::optional<UnitConversion> conversion = unitConversion(unit, readings.unit);
        for (const std::size_t row : rows) {
            readings.values[row] = conversion ? (*conversion)(readings.values[row]) : notANumber;
        }
        if (!conversion) {
            job.result.cellsSetAside += sizeOf(rows);
            job.warn("set aside " + counted(sizeOf(rows), "reading") + " of " + inQuotes(readings.name) + " in " +
                     std::string(unit) + ", which cannot be converted to " + readings.unit);
        }
        readings.found.otherUnit.count += conversion && conversion->changesNumbers() ? 1 : 0;
    }
}

std::vector<Series> splitByTag(const Fields& fields, const LongRoles& roles, Job& job) {
    const Field& tags = fields[roles.tag];
    const Field& values = fields[roles.value];
    job.checkSize(1, sizeOf(tags.labels) + 1, 0);
    std::vector<Series> all(tags.labels.size());
    std::map<Series*, std::map<std::string_view, std::vector<std::size_t>>> otherUnits;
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
        } else if (!unit.empty() && unit != readings.unit && !std::isnan(values.values[row])) {
            otherUnits[&series][unit].push_back(readings.values.size());
        }
        readings.values.push_back(values.values[row]);
        series.times.push_back(fields[roles.time].values[row]);
    }
    for (const auto& [series, rowsByUnit] : otherUnits) {
        unifyUnits(series->readings, rowsByUnit, job);
    }
    std::erase_if(all, [](const Series& series) { return series.times.empty(); });
    if (untagged > 0) {
        job.result.cellsSetAside += untagged;
        job.warn("set aside " + counted(untagged, "reading") + " without a tag");
    }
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
        unwrapClock(one.times, fields[roles.time].values, fields[roles.time].clockPeriod);
    }
    warnOfLookalikes(fields[roles.tag].labels, job);
    Field time = std::move(fields[roles.time]);
    time.found = {};
    fields.clear();
    return ontoCommonTimes(std::move(time), std::move(series), job);
}

} // namespace retort::importing
