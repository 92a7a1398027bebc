#pragma once

#include "analyses/options.h"

#include <QWidget>

// The fields of a form for options that name data, columns and choices.
namespace retort {

/// What a form's fields can choose from.
struct FormChoices {
    const Model* model = nullptr; ///< Null while its text has errors.
    NameList data;
    NameList columns;
    NameList variables;                     ///< The columns of numbers, but for the time.
    NameList quantities;                    ///< All columns of numbers.
    std::map<std::string, NameList> listed; ///< For options of the type Listed.
    OptionValues detected;                  ///< What options that are left out have come to.

    /// Takes the columns from the data, which may be null.
    void setColumns(const Dataset* dataset);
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

Field makeFormulaField(const OptionSpec& spec, const FieldEdit& edit);
Field makeInputField(const OptionSpec& spec, const FieldEdit& edit);

} // namespace retort
