#pragma once

#include <QMap>
#include <QStringList>

#include <string>

namespace retort::test {

struct Finished {
    int status = -1; ///< -1 if the program did not start, or was ended by a signal.
    std::string out;
    std::string messages;
};

/// Runs a program with no display.
Finished execute(const QString& program, const QStringList& arguments, const QMap<QString, QString>& variables = {});

} // namespace retort::test
