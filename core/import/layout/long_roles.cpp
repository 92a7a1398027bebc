#include "import/layout/long_roles.h"

#include "import/cells/vocabulary.h"
#include "import/layout/quality.h"
#include "import/layout/times.h"

#include <cmath>
#include <set>

namespace retort::importing {
namespace {

constexpr int mostLongColumns = 60;

using Test = std::function<bool(const Field&)>;

/// Hands out the fields, each to one role.
class Casting {
public:
    explicit Casting(const Fields& fields) : fields_(&fields) {}

    LongRoles roles;

    std::vector<int> all(const Test& test) const {
        std::vector<int> found;
        for (int i = 0; i < sizeOf(*fields_); ++i) {
            if (!roles.has(i) && test((*fields_)[i])) {
                found.push_back(i);
            }
        }
        return found;
    }

    /// The first that passes the earliest test that any passes, or -1.
    int first(std::initializer_list<Test> tests) const {
        for (const Test& test : tests) {
            if (const std::vector<int> found = all(test); !found.empty()) {
                return found.front();
            }
        }
        return -1;
    }

    int textNamed(Role role) const {
        return first({[role](const Field& field) { return field.kind == Kind::Text && states(field.name, role); },
                      [role](const Field& field) { return field.kind == Kind::Text && hints(field.name, role); }});
    }

private:
    const Fields* fields_;
};

/// Whether rows with different tags share their times, which rows of a wide table do not.
bool sharesTimes(const Field& tags, const Field& time) {
    constexpr int mostRowsSought = 200'000;
    std::map<double, double> firstTags;
    const int rows = sizeOf(tags.values);
    int shared = 0;
    for (int row = 0; row < rows; ++row) {
        const double moment = time.values[row];
        if (std::isnan(moment) || std::isnan(tags.values[row])) {
            continue;
        }
        const auto known =
            row < mostRowsSought ? firstTags.try_emplace(moment, tags.values[row]).first : firstTags.find(moment);
        shared += known != firstTags.end() && known->second != tags.values[row] ? 1 : 0;
    }
    return 4 * shared >= std::min(rows, mostRowsSought);
}

bool recurs(const Field& tags) {
    return tags.kind != Kind::Text || tags.labels.size() < tags.values.size();
}

/// "Sample point" and "Sample name" say where, and make the tag only if nothing says what.
int findTag(const Casting& casting, const Fields& fields) {
    const Field& time = fields[casting.roles.time];
    const auto saysWhat = [](const Field& field) {
        return field.kind == Kind::Text && !hints(field.name, Role::Location);
    };
    return casting.first(
        {[&](const Field& field) { return saysWhat(field) && states(field.name, Role::Tag); },
         [&](const Field& field) { return field.kind == Kind::Text && states(field.name, Role::Tag); },
         [&](const Field& field) {
             return field.kind == Kind::Number && states(field.name, Role::Tag) && sharesTimes(field, time);
         },
         [&](const Field& field) { return saysWhat(field) && hints(field.name, Role::Tag); },
         [&](const Field& field) { return field.kind == Kind::Text && recurs(field) && sharesTimes(field, time); }});
}

int findValue(const Casting& casting) {
    // "Value 1, Value 2" are the columns of a wide table, so only a lone match counts.
    const std::array<Test, 3> tests{[](const Field& field) { return states(field.name, Role::Value); },
                                    [](const Field& field) { return hints(field.name, Role::Value); },
                                    [](const Field&) { return true; }};
    for (const Test& test : tests) {
        const std::vector<int> found =
            casting.all([&test](const Field& field) { return field.kind == Kind::Number && test(field); });
        if (found.size() == 1) {
            return found.front();
        }
    }
    return -1;
}

bool holdsCodes(const Field& field) {
    return field.kind == Kind::Text ||
           (field.kind == Kind::Number &&
            std::ranges::none_of(field.values, [](double value) { return value > std::floor(value); }));
}

int findQuality(const Casting& casting, const ImportChoices& given) {
    return casting.first(
        {[&](const Field& field) { return hints(field.name, Role::Quality) && holdsQualities(field, given); },
         [&](const Field& field) {
             return states(field.name, Role::Quality) && holdsCodes(field) && !holdsMachineStates(field, given);
         },
         [&](const Field& field) { return field.heading.empty() && holdsQualities(field, given); }});
}

/// A location that is new in nearly every row, or never returns at a later time, is a sample's number.
int findLocation(const Casting& casting, const Fields& fields) {
    const Numbers& times = fields[casting.roles.time].values;
    return casting.first({[&times](const Field& field) {
        if (field.kind != Kind::Text || field.labels.size() < 2 || !hints(field.name, Role::Location)) {
            return false;
        }
        std::map<double, double> firstTimes;
        std::set<double> returning;
        for (std::size_t row = 0; row < times.size(); ++row) {
            const double code = field.values[row];
            if (!std::isnan(code) && !std::isnan(times[row]) &&
                firstTimes.try_emplace(code, times[row]).first->second != times[row]) {
                returning.insert(code);
            }
        }
        return 2 * returning.size() >= field.labels.size() || !hints(field.name, Role::Sampling) ||
               (states(field.name, Role::Location) && hints(field.name, Role::Tag) && !returning.empty());
    }});
}

bool isConvincing(const LongRoles& roles, const Fields& fields) {
    const Field& tags = fields[roles.tag];
    const bool areNamed = states(tags.name, Role::Tag) && hints(fields[roles.value].name, Role::Value);
    // Beside other numbers, an unnamed value would be one of several measurements.
    return recurs(tags) && (areNamed || sharesTimes(tags, fields[roles.time]));
}

void require(int field, std::string_view key, const Job& job) {
    if (field < 0) {
        job.fail(0, "the long layout needs a " + std::string(key) + ", and none was found; name one, or set " +
                        setting("layout", "wide"));
    }
}

} // namespace

std::optional<LongRoles> findLongRoles(const Fields& fields, const Job& job) {
    const ImportChoices& given = job.given;
    const auto isGiven = [](const std::optional<std::string>& name) { return name && *name != noColumn; };
    const bool isLong =
        given.layout ? given.layout == Layout::Long : isGiven(given.tagColumn) || isGiven(given.valueColumn);
    if (!isLong && (given.layout || sizeOf(fields) > mostLongColumns)) {
        return std::nullopt;
    }
    Casting casting(fields);
    LongRoles& roles = casting.roles;
    roles.time = findTime(fields, true, job);
    if (roles.time < 0 && !isLong) {
        return std::nullopt;
    }
    require(roles.time, "time_column", job);
    const auto chosen = [&](std::string_view key, const std::optional<std::string>& name) {
        const int field = name ? fieldNamed(fields, key, *name, job) : -1;
        if (field >= 0 && roles.has(field)) {
            job.fail(0, std::string(key) + " names a column that has another role already");
        }
        return field;
    };
    roles.tag = chosen("tag_column", given.tagColumn);
    roles.value = chosen("value_column", given.valueColumn);
    roles.quality = chosen("quality_column", given.qualityColumn);
    roles.quality = given.qualityColumn ? roles.quality : findQuality(casting, given);
    roles.tag = given.tagColumn ? roles.tag : findTag(casting, fields);
    roles.value = given.valueColumn ? roles.value : findValue(casting);
    if (!isLong && (roles.tag < 0 || roles.value < 0 || !isConvincing(roles, fields))) {
        return std::nullopt;
    }
    require(roles.tag, "tag_column", job);
    require(roles.value, "value_column", job);
    roles.unit = casting.textNamed(Role::Unit);
    roles.description = casting.textNamed(Role::Description);
    roles.location = findLocation(casting, fields);
    return roles;
}

} // namespace retort::importing
