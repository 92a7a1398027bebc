#pragma once

#include <QColor>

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

    static Theme light();
    static Theme of(const QPalette& palette);

    QColor seriesColour(int index) const;
};

enum class Appearance { Desktop, Light, Dark };

void applyAppearance(Appearance appearance);

} // namespace retort
