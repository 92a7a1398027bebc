#include "plots/plot_geometry.h"

#include <array>
#include <optional>
#include <unordered_set>

namespace retort {
namespace {

/// Beyond this many points, a line that runs over the same pixels again and again is drawn there only once.
constexpr int mostPlainPoints = 5000;

/// Liang and Barsky's clipping. Nothing if the segment misses the frame.
std::optional<std::pair<QPointF, QPointF>> clipped(QPointF from, QPointF to, const QRectF& frame) {
    const QPointF step = to - from;
    double enter = 0;
    double leave = 1;
    const auto keepsSome = [&](double towardsEdge, double room) {
        if (towardsEdge < 0) {
            enter = std::max(enter, room / towardsEdge);
        } else if (towardsEdge > 0) {
            leave = std::min(leave, room / towardsEdge);
        }
        return (towardsEdge != 0 || room >= 0) && enter <= leave;
    };
    if (keepsSome(-step.x(), from.x() - frame.left()) && keepsSome(step.x(), frame.right() - from.x()) &&
        keepsSome(-step.y(), from.y() - frame.top()) && keepsSome(step.y(), frame.bottom() - from.y())) {
        const auto inFrame = [&frame](QPointF point) {
            return QPointF(std::clamp(point.x(), frame.left(), frame.right()),
                           std::clamp(point.y(), frame.top(), frame.bottom()));
        };
        return std::pair(enter == 0 ? from : inFrame(from + enter * step),
                         leave == 1 ? to : inFrame(from + leave * step));
    }
    return std::nullopt;
}

/// Of points that follow each other within one column of pixels, keeps the first, the extremes and the last.
void collapseColumns(QPolygonF& line, double grain) {
    qsizetype kept = 0;
    for (qsizetype first = 0, end = 0; first < line.size(); first = end) {
        qsizetype lowest = first;
        qsizetype highest = first;
        for (end = first; end < line.size() && std::abs(line[end].x() - line[first].x()) < grain; ++end) {
            lowest = line[end].y() < line[lowest].y() ? end : lowest;
            highest = line[end].y() > line[highest].y() ? end : highest;
        }
        qsizetype previous = -1;
        for (const qsizetype index : {first, std::min(lowest, highest), std::max(lowest, highest), end - 1}) {
            if (std::exchange(previous, index) != index) {
                line[kept++] = line[index];
            }
        }
    }
    line.resize(kept);
}

void dropNearPoints(QPolygonF& line, double grain) {
    qsizetype kept = 1;
    for (qsizetype i = 1; i < line.size(); ++i) {
        if (i + 1 == line.size() || (line[i] - line[kept - 1]).manhattanLength() >= 2 * grain) {
            line[kept++] = line[i];
        }
    }
    line.resize(kept);
}

/// Leaves out each segment that joins the same two cells of a fine grid as an earlier one.
std::vector<QPolygonF> withoutRepeats(const std::vector<QPolygonF>& pieces, double grain) {
    const auto cellOf = [grain](QPointF point) {
        const auto index = [grain](double pixel) {
            return static_cast<quint64>(static_cast<qint64>(pixel / (3 * grain))) & 0xFFFFU;
        };
        return (index(point.x()) << 16U) | index(point.y());
    };
    std::unordered_set<quint64> drawn;
    std::vector<QPolygonF> result;
    for (const QPolygonF& piece : pieces) {
        bool isJoined = false;
        for (qsizetype i = 1; i < piece.size(); ++i) {
            const bool isNew = drawn.insert((cellOf(piece[i - 1]) << 32U) | cellOf(piece[i])).second;
            if (isNew && !isJoined) {
                result.push_back({piece[i - 1]});
            }
            if (isNew) {
                result.back().append(piece[i]);
            }
            isJoined = isNew;
        }
    }
    return result;
}

} // namespace

std::vector<QPolygonF> visiblePieces(const std::vector<double>& x, const std::vector<double>& y, const PlaneMap& map,
                                     double grain) {
    const QRectF frame = map.frame();
    std::vector<QPolygonF> pieces;
    QPointF previous(notANumber, notANumber);
    bool isJoined = false;
    for (int i = 0; i < sizeOf(x); ++i) {
        const QPointF point = map.toPixel(x[i], y[i]);
        const bool isDefined = std::isfinite(point.x() + point.y() + previous.x() + previous.y());
        const auto segment = isDefined ? clipped(previous, point, frame) : std::nullopt;
        if (segment && !isJoined) {
            pieces.push_back({segment->first});
        }
        if (segment) {
            pieces.back().append(segment->second);
        }
        isJoined = segment && segment->second == point;
        previous = point;
    }
    qsizetype count = 0;
    for (QPolygonF& piece : pieces) {
        collapseColumns(piece, grain);
        dropNearPoints(piece, grain);
        count += piece.size();
    }
    return count > mostPlainPoints ? withoutRepeats(pieces, grain) : pieces;
}

// Sutherland and Hodgman: cut by one edge of the frame after another.
QPolygonF visiblePart(QPolygonF polygon, const QRectF& frame) {
    const std::array<std::pair<QPointF, double>, 4> edges{
        {{{1, 0}, frame.left()}, {{-1, 0}, -frame.right()}, {{0, 1}, frame.top()}, {{0, -1}, -frame.bottom()}}};
    for (const auto& [inwards, level] : edges) {
        QPolygonF kept;
        for (qsizetype i = 0; i < polygon.size(); ++i) {
            const QPointF from = polygon[i];
            const QPointF to = polygon[(i + 1) % polygon.size()];
            const double before = QPointF::dotProduct(from, inwards) - level;
            const double after = QPointF::dotProduct(to, inwards) - level;
            if (before >= 0) {
                kept.append(from);
            }
            if ((before >= 0) != (after >= 0)) {
                kept.append(from + before / (before - after) * (to - from));
            }
        }
        polygon = kept;
    }
    return polygon;
}

} // namespace retort
