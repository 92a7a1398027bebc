#pragma once

#include "analyses/api/figure.h"
#include "common/theme.h"
#include "plots/marked_text.h"

namespace retort {

/// The labels of series with their samples, in rows or in one column.
class Legend {
public:
    enum class Arrangement { Rows, Column };

    Legend() = default;
    Legend(const QFont& font, double width, Arrangement arrangement = Arrangement::Rows)
        : font_(font), width_(width), arrangement_(arrangement) {}

    /// Lists all the figure's series, and takes their labels as plain text.
    Legend(const Figure& figure, const Theme& theme, const QFont& font, double width);

    /// Adds an entry, unless the markup is empty or already has an entry.
    void add(const Series& series, const std::string& markup, const Theme& theme);
    void addShades(const Axis& shade, const Theme& theme);

    QSizeF size() const { return size_; }
    const std::vector<std::string>& labels() const { return labels_; }
    void paint(QPainter& painter, QPointF topLeft) const;

private:
    struct Entry {
        Series series;
        Theme theme;
        std::optional<Range> shades; ///< In place of a series, a stretch of the axis of colour.
        Axis shade;
        double sampleWidth = 0;
        MarkedText text;
        QRectF box;
    };

    void place(Entry entry, const std::string& markup);
    static void paintShades(QPainter& painter, const Entry& entry, const QRectF& box);

    QFont font_;
    double width_ = 0;
    Arrangement arrangement_ = Arrangement::Rows;
    std::vector<Entry> entries_;
    std::vector<std::string> labels_;
    QSizeF size_{0, 0};
};

} // namespace retort
