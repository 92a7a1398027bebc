#include "panels/steady_list.h"

#include "common/qt_text.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostListed = 50;

} // namespace

SteadyList::SteadyList() {
    setObjectName("steadyStates");
    setAccessibleName(tr("Steady states"));
    setAlternatingRowColors(true);
    setWordWrap(true);
    setSpacing(2);
    setSelectionMode(QAbstractItemView::NoSelection);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    connect(this, &QListWidget::itemClicked, this, &SteadyList::pick);
    connect(this, &QListWidget::itemActivated, this, &SteadyList::pick);
}

void SteadyList::present(const ShownSteadyStates& found) {
    const auto& [steady, wereSought, places] = found;
    listed_.assign(steady.found.begin(), steady.found.begin() + std::min(sizeOf(steady.found), mostListed));
    std::vector<std::string> texts;
    texts.reserve(listed_.size() + steady.warnings.size() + 1);
    for (const SteadyState& state : listed_) {
        texts.push_back(places[texts.size()] + "\n" +
                        std::array{"● ", "◇ ", "○ "}.at(static_cast<int>(state.spectrum.stability())) +
                        state.spectrum.character() + ", λ = " + eigenvaluesText(state.spectrum, 3));
    }
    if (steady.found.size() > listed_.size()) {
        texts.push_back(tr("and %1 more").arg(steady.found.size() - listed_.size()).toStdString());
    } else if (listed_.empty() && wereSought) {
        texts.push_back(
            (steady.isExhaustive ? tr("There is no steady state inside the states' ranges.") : tr("None found."))
                .toStdString());
    }
    std::ranges::transform(textsOf(steady.warnings), std::back_inserter(texts), capitalised);
    showLines(texts);
}

void SteadyList::presentTexts(const std::vector<std::string>& texts) {
    listed_.clear();
    showLines(texts);
}

void SteadyList::showLines(const std::vector<std::string>& texts) {
    QStringList lines;
    for (const std::string& text : texts) {
        // A line may break between quantities, but not inside one.
        lines.append(qs(text).replace(" = ", "\u00A0=\u00A0"));
    }
    setItemTexts(*this, lines);
    for (int row = 0; row < count(); ++row) {
        item(row)->setToolTip(row < sizeOf(listed_) ? tr("Click to start the trajectory here") : QString());
    }
}

void SteadyList::pick(const QListWidgetItem* item) {
    if (row(item) < sizeOf(listed_)) {
        emit picked(std::vector(listed_[row(item)].states));
    }
}

} // namespace retort
