#pragma once

#include "analyses/model_page/model_page.h"

#include <QListWidget>

namespace retort {

/// The steady states at the sliders' values, with their character and eigenvalues.
class SteadyList : public QListWidget {
    Q_OBJECT

public:
    SteadyList();

    void present(const ShownSteadyStates& found);

    /// Shows plain lines of text in place of steady states.
    void presentTexts(const std::vector<std::string>& texts);

signals:
    void picked(const std::vector<double>& states);

private:
    void showLines(const std::vector<std::string>& texts);
    void pick(const QListWidgetItem* item);

    std::vector<SteadyState> listed_;
};

} // namespace retort
