#pragma once

#include <QString>

#include <string_view>

class QLabel;
class QLayout;
class QPushButton;
class QToolButton;
class QWidget;

namespace retort {

inline QString qs(std::string_view text) {
    return QString::fromUtf8(text.data(), std::ssize(text));
}

/// A label that shows its text as it is. Qt's default would render whatever looks like HTML.
QLabel* plainLabel(const QString& text = {}, QWidget* parent = nullptr);
QLabel* wrappingLabel(const QString& text = {});
QLabel* headingLabel(const QString& text);

/// Escapes a text for a tool tip, which has no plain-text mode.
QString plainToolTip(const QString& text);

/// Escapes a text for a menu, button or tab, where '&' would mark a shortcut.
QString withoutMnemonic(QString text);

/// A flat button with a text, reachable by Tab.
QToolButton* flatButton(const QString& text, const QString& toolTip, const QString& objectName);

QPushButton* namedButton(const QString& text, const QString& objectName);

/// Takes a widget away at once and deletes it later, since it may be in the middle of a click. It may be null.
void discardWidget(QWidget* widget);
void emptyLayout(QLayout& layout);

/// `answers` and the result are QMessageBox's standard buttons.
int askPlainly(QWidget* parent, const QString& question, int answers);

void showPlainWarning(QWidget* parent, const QString& heading, const QString& details);

} // namespace retort
