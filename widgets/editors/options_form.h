#pragma once

#include "editors/data_fields.h"

class QFormLayout;

namespace retort {

/// A form made from declared options. `set` and `signals` are left to the ValueList.
class OptionsForm : public QWidget {
    Q_OBJECT

public:
    explicit OptionsForm(const std::vector<OptionSpec>& specs, QWidget* parent = nullptr);

    void present(const FormChoices& choices, const OptionValues& values);

    void setOptionVisible(const std::string& option, bool isVisible);

signals:
    /// Without a value, the option goes back to its default.
    void optionEdited(const std::string& option, const std::optional<OptionValue>& value);

    /// The user wants the option to name data that has yet to be imported.
    void importWanted(const std::string& option);

private:
    struct Row {
        OptionSpec spec;
        QWidget* field = nullptr;
        bool applies = true;
        bool isVisible = true;
    };

    void showRows();

    using Presenter = std::function<void(const FormChoices&, const OptionValues&)>;

    QWidget* makeField(const OptionSpec& spec);
    QWidget* adopt(Field field);
    QWidget* makePairField(const OptionSpec& spec);
    QWidget* makeSliderField(const OptionSpec& spec);
    QWidget* makeTextField(const OptionSpec& spec);

    std::vector<Presenter> presenters_;
    std::vector<Row> rows_;
    bool showsRare_ = false;
};

} // namespace retort
