#include "import/cells/date_order.h"

#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

constexpr ByOrder<const char*> keys{{"day_first", "month_first", "year_first"}};
constexpr ByOrder<const char*> orderPhrases{{"day first", "month first", "year first"}};

OrderEvidence orderEvidenceOf(const Fields& fields) {
    OrderEvidence total;
    for (const Field& field : fields) {
        const OrderEvidence& own = field.found.orders;
        total.open += own.open;
        total.hasMeridiem |= own.hasMeridiem;
        for (const DateOrder order : dateOrders) {
            total.failures[order] += own.failures[order];
            total.roughness[order] += own.roughness[order];
        }
        if (own.open > 0 && !total.isExampleTelling) {
            total.example = own.example;
            total.isExampleTelling = own.isExampleTelling;
        }
    }
    return total;
}

/// The orders that fit the most dates, the likeliest first.
std::vector<DateOrder> fittingOrders(const OrderEvidence& total) {
    std::vector<DateOrder> orders(dateOrders.begin(), dateOrders.end());
    if (total.hasMeridiem && total.open > 0) {
        std::swap(orders[0], orders[1]);
    }
    const long fewest = std::ranges::min(total.failures.items);
    std::erase_if(orders, [&](DateOrder order) { return total.failures[order] > fewest; });
    // Nearly every date with a short year could start with it, so that order has to earn its place.
    const double smoothest =
        total.roughness[std::ranges::min(orders, {}, [&](DateOrder order) { return total.roughness[order]; })];
    if (orders.size() > 1 && (total.open == 0 || total.roughness[DateOrder::YearFirst] > smoothest)) {
        std::erase(orders, DateOrder::YearFirst);
    }
    std::ranges::stable_sort(orders, {}, [&](DateOrder order) { return total.roughness[order]; });
    return orders;
}

void doubtOrder(const OrderEvidence& total, const std::vector<DateOrder>& orders, Job& job) {
    const WrittenDate date = readDate(total.example.text).value();
    std::vector<Doubt::Answer> answers;
    std::vector<double> days;
    for (const DateOrder order : orders) {
        const double day = date.day[order];
        if (!std::isnan(day) && std::ranges::find(days, day) == days.end()) {
            days.push_back(day);
            answers.push_back({keys[order], capitalised(orderPhrases[order]) + ": " + dayInWords(day)});
        }
    }
    if (answers.size() > 1) {
        job.doubt("dates", total.example.row,
                  inQuotes(total.example.text) + " was read as " + dayInWords(days[0]) + " but may be " +
                      dayInWords(days[1]) + "; set " + setting("dates", answers[0].value) + " or " +
                      setting("dates", answers[1].value),
                  answers, false);
    }
}

} // namespace

DateOrder settleOrder(const Fields& fields, const ImportChoices& given) {
    return given.dates ? *given.dates : fittingOrders(orderEvidenceOf(fields)).front();
}

void reportOrder(const Fields& fields, Job& job) {
    const OrderEvidence total = orderEvidenceOf(fields);
    if (total.open == 0) {
        return;
    }
    const DateOrder order = settleOrder(fields, job.given);
    job.result.used.dates = order;
    job.note("Dates are written " + std::string(orderPhrases[order]) + ".");
    if (!job.given.dates) {
        doubtOrder(total, fittingOrders(total), job);
    }
    const auto mixed = std::ranges::find_if(
        fields, [](const Field& field) { return field.found.orders.open > 0 && field.found.orders.storedDates > 0; });
    if (mixed != fields.end()) {
        job.warn(inQuotes(mixed->name) + " holds both dates and texts such as " + mixed->found.orders.example.cited() +
                 "; the spreadsheet may have swapped day and month in those that it converted");
    }
}

} // namespace retort::importing
