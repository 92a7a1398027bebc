#pragma once

#include "report/figure_edits.h"

#include <QListWidget>

namespace retort {

/// The parts of a composed figure, as an indented list.
class FigureOutline : public QListWidget {
    Q_OBJECT

public:
    FigureOutline();

    void present(const FigureEntry& figure, PartId current);

signals:
    void chosen(retort::PartId part);

private:
    std::vector<PartId> parts_;
};

/// The entries that an analysis gives the legend, each to tick or to rename.
class LegendList : public QListWidget {
    Q_OBJECT

public:
    LegendList();

    /// `options` are those of the series.
    void present(const NameList& entries, const OptionValues& options);

signals:
    void optionEdited(const std::string& option, const std::optional<retort::OptionValue>& value);

private:
    void report(const QListWidgetItem* changed);

    NameList entries_;
    OptionValues options_;
};

} // namespace retort
