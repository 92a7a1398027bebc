#include "import/cells/decimal_marks.h"

#include "import/cells/number_text.h"
#include "support/text.h"

namespace retort::importing {
namespace {

enum class Certainty { Settled, Likely, Open };

struct Ruling {
    DecimalMark mark = DecimalMark::Point;
    Certainty certainty = Certainty::Settled;
};

long openCount(const MarkEvidence& evidence) {
    return evidence.openPoints + evidence.openCommas;
}

bool dependsOnMark(const Field& field) {
    const MarkEvidence& evidence = field.found.marks;
    return evidence.points + evidence.commas + openCount(evidence) > 0;
}

std::string nameOf(DecimalMark mark) {
    return mark == DecimalMark::Point ? "point" : "comma";
}

DecimalMark otherThan(DecimalMark mark) {
    return mark == DecimalMark::Point ? DecimalMark::Comma : DecimalMark::Point;
}

MarkEvidence markEvidenceOf(const Fields& fields) {
    MarkEvidence total;
    for (const Field& field : fields) {
        const MarkEvidence& own = field.found.marks;
        total.points += own.points;
        total.commas += own.commas;
        total.openPoints += own.openPoints;
        total.openCommas += own.openCommas;
        total.bareHundreds += openCount(own) > 0 ? own.bareHundreds : 0;
        total.bareThousands += openCount(own) > 0 ? own.bareThousands : 0;
    }
    return total;
}

/// A few cells against many are slips; more show that the marks are mixed.
Ruling byMajority(const MarkEvidence& evidence) {
    const auto [fewer, more] = std::minmax(evidence.points, evidence.commas);
    return {evidence.commas > evidence.points ? DecimalMark::Comma : DecimalMark::Point,
            10 * fewer <= more ? Certainty::Settled : Certainty::Open};
}

/// For a file in which every mark is followed by exactly three digits.
Ruling byHabit(const MarkEvidence& total, std::optional<Separator> separator) {
    const bool hasPoints = total.openPoints > 0;
    if (total.openCommas == 0 && (!hasPoints || separator == Separator::Comma)) {
        return {};
    }
    if (hasPoints && total.openCommas > 0) {
        return {DecimalMark::Point, separator == Separator::Comma ? Certainty::Likely : Certainty::Open};
    }
    const DecimalMark written = hasPoints ? DecimalMark::Point : DecimalMark::Comma;
    if (total.bareThousands > 0) {
        return {written, Certainty::Likely};
    }
    if (total.bareHundreds > 0) {
        return {otherThan(written), Certainty::Open};
    }
    // Semicolons are used where the comma is the decimal mark.
    const DecimalMark customary = separator == Separator::Semicolon ? DecimalMark::Comma : DecimalMark::Point;
    return {customary, written == customary ? Certainty::Likely : Certainty::Open};
}

Ruling rulingFor(const Field& field, const MarkEvidence& total, std::optional<Separator> separator) {
    const MarkEvidence& own = field.found.marks;
    if (own.points + own.commas > 0) {
        return byMajority(own);
    }
    if (total.points + total.commas == 0) {
        return byHabit(total, separator);
    }
    // Between commas a bare point is at home, so another column's quoted "55,2" does not prove it marks thousands.
    if (separator == Separator::Comma && own.openPoints > 0 && own.openCommas == 0) {
        return total.points > 0 ? Ruling() : Ruling{DecimalMark::Comma, Certainty::Likely};
    }
    return byMajority(total);
}

void doubtMark(const Field& field, Certainty certainty, Job& job) {
    const Example& example = field.found.marks.open;
    const WrittenNumber number = readNumber(example.text);
    std::vector<Doubt::Answer> answers;
    for (const DecimalMark mark : {field.mark, otherThan(field.mark)}) {
        answers.push_back(
            {nameOf(mark), "Decimal " + nameOf(mark) + ": " + example.text + " is " + exactNumber(number.with(mark))});
    }
    job.doubt("decimal", example.row,
              inQuotes(example.text) + " in " + inQuotes(field.name) + " may be " +
                  exactNumber(number.with(field.mark)) + " or " + exactNumber(number.with(otherThan(field.mark))) +
                  ", and the file does not settle which; set " + setting("decimal", answers[0].value) +
                  " for the first or " + setting("decimal", answers[1].value) + " for the second",
              answers, certainty == Certainty::Open);
}

} // namespace

bool settleMarks(Fields& fields, std::optional<Separator> separator, const ImportChoices& given) {
    const MarkEvidence total = markEvidenceOf(fields);
    bool changesValues = false;
    for (Field& field : fields) {
        const DecimalMark mark = given.decimal ? *given.decimal : rulingFor(field, total, separator).mark;
        changesValues |= mark != field.mark && dependsOnMark(field);
        field.mark = mark;
    }
    return changesValues;
}

void reportMarks(const Fields& fields, std::optional<Separator> separator, Job& job) {
    const MarkEvidence total = markEvidenceOf(fields);
    std::vector<std::string> withPoints;
    std::vector<std::string> withCommas;
    const Field* doubtful = nullptr;
    Certainty lowest = Certainty::Settled;
    for (const Field& field : fields) {
        if (dependsOnMark(field)) {
            (field.mark == DecimalMark::Point ? withPoints : withCommas).push_back(field.name);
        }
        const Certainty certainty = rulingFor(field, total, separator).certainty;
        if (certainty > lowest && openCount(field.found.marks) > 0 && !job.given.decimal) {
            doubtful = &field;
            lowest = certainty;
        }
    }
    if (!withPoints.empty() && !withCommas.empty()) {
        job.warn("the decimal mark is a comma in " + someOf(withCommas) + " but a point in " + someOf(withPoints) +
                 "; each column was read by its own");
    } else if (!withPoints.empty() || !withCommas.empty()) {
        job.result.used.decimal = withPoints.empty() ? DecimalMark::Comma : DecimalMark::Point;
        job.note("The decimal mark is a " + nameOf(*job.result.used.decimal) + ".");
    }
    if (doubtful != nullptr) {
        doubtMark(*doubtful, lowest, job);
    }
}

} // namespace retort::importing
