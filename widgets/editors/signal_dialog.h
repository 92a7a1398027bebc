#pragma once

#include "model/graph/equations.h"

#include <QDialog>

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace retort {

/// Composes the expression in t that a parameter is to follow: a step, pulse, ramp, sine, random steps, or anything.
class SignalDialog : public QDialog {
    Q_OBJECT

public:
    /// `until` is the length of the run, which the proposed times suit.
    SignalDialog(const Parameter& parameter, double value, double until, const std::string& expression,
                 QWidget* parent);

    std::string expression() const;

private:
    void chooseShape(int index);
    void compose();

    std::vector<std::pair<std::string, std::vector<double>>> shapes_;
    QComboBox* shape_;
    QFormLayout* arguments_;
    std::vector<QLineEdit*> fields_;
    QLineEdit* expression_;
};

} // namespace retort
