#include "panels/figure_outline.h"

#include "analyses/api/figure_options.h"
#include "common/qt_text.h"
#include "report/composition.h"
#include "report/markup.h"

namespace retort {
namespace {

QString plainOf(const FigurePart& part, const std::string& option) {
    QString text;
    for (const TextRun& run : parseMarkup(optionOr<std::string>(part.options, option)).runs) {
        text += qs(run.text);
    }
    return text.simplified();
}

} // namespace

FigureOutline::FigureOutline() {
    setObjectName("outline");
    setAccessibleName(tr("Parts of the figure"));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(this, &QListWidget::currentRowChanged, this, [this](int row) {
        if (row >= 0) {
            emit chosen(parts_.at(row));
        }
    });
}

void FigureOutline::present(const FigureEntry& figure, PartId current) {
    QStringList texts{tr("Whole figure")};
    parts_ = {{}};
    const auto add = [&](PartId part, const QString& text) {
        parts_.push_back(part);
        texts.append(QString(part.sort == PartId::Sort::Panel ? 2 : 8, ' ') + text);
    };
    for (int p = 0; p < sizeOf(figure.panels); ++p) {
        const PanelEntry& panel = figure.panels[p];
        add({PartId::Sort::Panel, p}, tr("Panel %1 %2").arg(qs(letterOfPanel(p)), plainOf(panel, part_key::title)));
        for (int i = 0; i < sizeOf(panel.series); ++i) {
            const auto quantity = optionOr<std::string>(panel.series[i].options, part_key::y);
            add({PartId::Sort::Series, p, i},
                qs(analysisOf(panel.series[i]) + (quantity.empty() ? "" : ": " + quantity)));
        }
        for (int i = 0; i < sizeOf(panel.notes); ++i) {
            const QString text = plainOf(panel.notes[i], part_key::text);
            add({PartId::Sort::Note, p, i}, text.isEmpty() ? tr("Arrow") : "“" + text + "”");
        }
    }
    const QSignalBlocker blocker(this);
    setItemTexts(*this, texts);
    setCurrentRow(static_cast<int>(std::ranges::find(parts_, current) - parts_.begin()));
}

LegendList::LegendList() {
    setObjectName("legendEntries");
    setAccessibleName(tr("Entries of the legend"));
    setToolTip(tr("Untick what is not to be drawn. Double-click an entry to rename it."));
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(this, &QListWidget::itemChanged, this, &LegendList::report);
}

void LegendList::present(const NameList& entries, const OptionValues& options) {
    entries_ = entries;
    options_ = options;
    const auto renamed = optionOr<NamedTexts>(options, part_key::rename);
    QStringList texts;
    for (const std::string& entry : entries) {
        texts.append(qs(renamed.contains(entry) ? renamed.at(entry) : literalMarkup(entry)));
    }
    const QSignalBlocker blocker(this);
    setItemTexts(*this, texts);
    for (int row = 0; row < count(); ++row) {
        item(row)->setFlags(Qt::ItemIsEnabled | Qt::ItemIsSelectable | Qt::ItemIsEditable | Qt::ItemIsUserCheckable);
        item(row)->setCheckState(std::ranges::count(optionOr<NameList>(options, part_key::hide), entries[row]) > 0
                                     ? Qt::Unchecked
                                     : Qt::Checked);
    }
    setFixedHeight(std::clamp(count(), 1, 6) * std::max(sizeHintForRow(0), fontMetrics().height()) + 6);
    setVisible(count() > 0);
}

void LegendList::report(const QListWidgetItem* changed) {
    const std::string entry = entries_.at(row(changed));
    auto hidden = optionOr<NameList>(options_, part_key::hide);
    if ((std::erase(hidden, entry) > 0) == (changed->checkState() == Qt::Checked)) {
        hidden.insert(hidden.end(), changed->checkState() == Qt::Checked ? 0 : 1, entry);
        emit optionEdited(part_key::hide, hidden);
        return;
    }
    auto renamed = optionOr<NamedTexts>(options_, part_key::rename);
    renamed[entry] = changed->text().toStdString();
    std::erase_if(renamed, [](const auto& pair) { return pair.second == literalMarkup(pair.first); });
    emit optionEdited(part_key::rename, renamed);
}

} // namespace retort
