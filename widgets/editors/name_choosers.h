#pragma once

#include "analyses/api/options.h"

#include <QComboBox>
#include <QToolButton>

namespace retort {

/// Chooses one of the model's names.
class NameBox : public QComboBox {
    Q_OBJECT

public:
    explicit NameBox(const QString& objectName);

    void present(const NameList& names, const std::string& current);

signals:
    void chosen(const std::string& name);

private:
    NameList names_;
};

/// Ticks some of the model's names.
class NamesButton : public QToolButton {
    Q_OBJECT

public:
    explicit NamesButton(const QString& objectName);

    void present(const NameList& names, const NameList& ticked);

signals:
    void chosen(const NameList& names);

private:
    void fillMenu(QMenu& entries);

    NameList names_;
    NameList ticked_;
};

} // namespace retort
