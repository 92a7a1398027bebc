#pragma once

#include "analyses/options.h"

#include <QWidget>

class QFormLayout;

namespace retort {

/// A form made from declared options. `set` and `signals` are left to the ValueList.
class OptionsForm : public QWidget {
    Q_OBJECT

public:
    explicit OptionsForm(const std::vector<OptionSpec>& specs, QWidget* parent = nullptr);

    /// `model` may be null, while its text has errors.
    void present(const Model* model, const OptionValues& values);

    void setOptionVisible(const std::string& option, bool isVisible);

signals:
    /// Without a value, the option goes back to its default.
    void optionEdited(const std::string& option, const std::optional<OptionValue>& value);

private:
    using Presenter = std::function<void(const Model*, const OptionValues&)>;

    QWidget* makeField(const OptionSpec& spec);
    QWidget* makePairField(const OptionSpec& spec);
    QWidget* makeTextField(const OptionSpec& spec);

    std::vector<Presenter> presenters_;
};

} // namespace retort
