#pragma once

#include "dynamics/steady_states.h"

#include <QListWidget>

namespace retort {

/// The steady states at the sliders' values, with their character and eigenvalues.
class SteadyList : public QListWidget {
    Q_OBJECT

public:
    explicit SteadyList(QWidget* parent = nullptr);

    void present(const SteadyStates& steady, const std::vector<std::string>& places);

signals:
    void picked(const std::vector<double>& states);

private:
    void pick(const QListWidgetItem* item);

    std::vector<SteadyState> listed_;
};

} // namespace retort
