#pragma once

#include "analyses/options.h"

#include <QWidget>

class QPushButton;

// The fields of a form for options that name data, columns and choices.
namespace retort {

/// What a form's fields can choose from.
struct FormChoices {
    const Model* model = nullptr; ///< Null while its text has errors.
    NameList data;
    NameList columns;
    NameList variables;                     ///< The columns of numbers, but for the time.
    NameList quantities;                    ///< All columns of numbers.
    std::map<std::string, NameList> listed; ///< By option, or "states" and "inputs".
    OptionValues detected;                  ///< What options that are left out have come to.

    /// Beside a model nothing is detected; the analysis chooses.
    QString detectedText(const QString& value) const {
        return model != nullptr ? value : QObject::tr("%1 (detected)").arg(value);
    }

    /// Takes the columns from the data, which may be null.
    void setColumns(const Dataset* dataset);
};

/// What a field was last shown, for its buttons to act on.
struct Shown {
    FormChoices choices;
    OptionValues values;
};

struct Field {
    QWidget* widget = nullptr;
    std::function<void(const FormChoices&, const OptionValues&)> present;
};

/// Without a value, the option goes back to its default.
using FieldEdit = std::function<void(const std::optional<OptionValue>&)>;

/// A list to choose one name from. For data it ends in an entry that calls `import`.
Field makeChoiceField(const OptionSpec& spec, const FieldEdit& edit, const std::function<void()>& import);

/// A button that opens a list of columns, or of data, to tick.
Field makeTickField(const OptionSpec& spec, const FieldEdit& edit);

QPushButton* leftAlignedButton(const QString& objectName);
void setElidedText(QPushButton& button, const std::string& text);

} // namespace retort
