#pragma once

#include <QColor>

#include <optional>

class QPalette;

namespace retort {

/// The colours of plots and code. The hues are those of Okabe and Ito, which colour-blind readers can tell apart.
struct Theme {
    QColor paper;
    QColor ink;
    QColor faint;
    QColor grid;
    QColor blue;
    QColor vermilion;
    QColor green;
    QColor purple;
    QColor orange;
    QColor sky;
    bool isGrey = false;            ///< Dashes then tell apart what colours otherwise do.
    std::optional<int> curveDashes; ///< The number of the dash pattern that all plain curves take.

    static Theme light();
    static Theme grey();
    static Theme of(const QPalette& palette);

    QColor seriesColour(int index) const;

    /// The theme with every hue replaced by that of one series; past the last series, by the colour of text.
    Theme inOneHue(int index) const;
};

enum class Appearance { Desktop, Light, Dark };

void applyAppearance(Appearance appearance);

} // namespace retort
