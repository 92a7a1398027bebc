#include "common/theme.h"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QStyleOption>
#include <QWidget>

#include <array>

namespace retort {
namespace {

QPalette darkPalette() {
    QPalette palette(QColor(0x3A3D42), QColor(0x2C2F33));
    palette.setColor(QPalette::Base, QColor(0x1E2023));
    palette.setColor(QPalette::AlternateBase, QColor(0x26292D));
    palette.setColor(QPalette::Highlight, QColor(0x2F7FB8));
    palette.setColor(QPalette::Link, QColor(0x56B4E9));
    palette.setColor(QPalette::PlaceholderText, QColor(0x90969E));
    for (const QPalette::ColorRole role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, QColor(0xE4E6E9));
        palette.setColor(QPalette::Disabled, role, QColor(0x80858C));
    }
    return palette;
}

/// Qt outlines tick boxes and menus in a darker shade of the window, which on a dark one cannot be seen.
class VisibleBoxes final : public QProxyStyle {
public:
    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if ((element == PE_IndicatorCheckBox || element == PE_PanelMenu) &&
            option->palette.color(QPalette::Base).lightness() < 128) {
            painter->save();
            painter->setPen(option->palette.color(QPalette::Disabled, QPalette::Text));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5));
            painter->restore();
        }
    }
};

} // namespace

Theme Theme::light() {
    return {0xFFFFFF, 0x1D2125, 0x737A82, 0xE9EBEE, 0x0072B2, 0xD55E00, 0x008A64, 0xB8589A, 0xC98500, 0x3A9BD5};
}

Theme Theme::grey() {
    return {0xFFFFFF, 0x111111, 0x777777, 0xE8E8E8, 0x111111, 0x707070, 0x404040, 0x909090, 0x585858, 0xA0A0A0, true};
}

Theme Theme::inOneHue(int index) const {
    Theme theme = *this;
    const std::array hues{&theme.blue, &theme.vermilion, &theme.green, &theme.purple, &theme.orange, &theme.sky};
    for (QColor* hue : hues) {
        *hue = index < std::ssize(hues) ? seriesColour(index) : ink;
    }
    return theme;
}

Theme Theme::of(const QPalette& palette) {
    const QColor base = palette.color(QPalette::Base);
    if (base.lightness() >= 128) {
        return light();
    }
    return {base, 0xE4E6E9, 0x949BA3, base.lighter(150), 0x56B4E9, 0xFF8340, 0x2EC99B, 0xE39AC4, 0xF0B429, 0x9AD4F5};
}

QColor Theme::seriesColour(int index) const {
    const std::array colours{blue, vermilion, green, purple, orange, sky};
    return colours.at(index % colours.size());
}

void applyAppearance(Appearance appearance) {
    static const QPalette desktop = QApplication::palette();
    if (dynamic_cast<VisibleBoxes*>(QApplication::style()) == nullptr) {
        QApplication::setStyle(new VisibleBoxes);
    }
    if (appearance == Appearance::Dark) {
        QApplication::setPalette(darkPalette());
    } else {
        QApplication::setPalette(appearance == Appearance::Light ? QPalette(QColor(0xEFEFEF), QColor(0xEFEFEF))
                                                                 : desktop);
    }
    // A widget with a style sheet keeps the colours that it had when that was set.
    for (QWidget* widget : QApplication::allWidgets()) {
        if (const QString sheet = widget->styleSheet(); !sheet.isEmpty()) {
            widget->setStyleSheet({});
            widget->setStyleSheet(sheet);
        }
    }
}

} // namespace retort
