#pragma once

#include "analyses/api/options.h"

#include <QWidget>

class QPushButton;

// The fields of a form for options that name data, columns and choices.
namespace retort {

struct Field {
    QWidget* widget = nullptr;
    std::function<void(const OptionContext&)> present;
};

/// Without a value, the option goes back to its default.
using FieldEdit = std::function<void(const std::optional<OptionValue>&)>;

/// A list to choose one name from. For data it ends in an entry that calls `import`.
Field makeChoiceField(const OptionSpec& spec, const FieldEdit& edit, const std::function<void()>& import);

/// A button that opens a list of columns, or of data, to tick.
Field makeTickField(const OptionSpec& spec, const FieldEdit& edit);

/// The text for a value that was chosen automatically. It says "detected" only for data, where there is no model.
QString chosenText(const OptionContext& context, const QString& value);

QPushButton* leftAlignedButton(const QString& objectName);
void setElidedText(QPushButton& button, const std::string& text);

} // namespace retort
