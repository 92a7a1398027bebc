#include "tests/support/programs.h"

#include <QProcessEnvironment>
#include <QTemporaryFile>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <vector>

namespace retort::test {
namespace {

/// Texts as the list of pointers, ending in null, that a new process takes.
class ProcessTexts {
public:
    explicit ProcessTexts(const QStringList& texts) : bytes_(texts.size()), pointers_(texts.size() + 1) {
        for (qsizetype i = 0; i < texts.size(); ++i) {
            bytes_[i] = texts[i].toLocal8Bit();
            pointers_[i] = bytes_[i].data();
        }
    }

    char* const* pointers() const { return pointers_.data(); }

private:
    std::vector<QByteArray> bytes_;
    std::vector<char*> pointers_;
};

QStringList environmentWithoutDisplay(const QMap<QString, QString>& variables) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
        environment.remove(name);
    }
    for (const auto& [name, value] : variables.asKeyValueRange()) {
        environment.insert(name, value);
    }
    return environment.toStringList();
}

std::string writtenInto(QFile& file) {
    file.seek(0);
    return file.readAll().toStdString();
}

} // namespace

// QProcess of Qt 6.4 starts a child in the parent's memory, which the thread sanitizer does not survive.
Finished execute(const QString& program, const QStringList& arguments, const QMap<QString, QString>& variables) {
    QTemporaryFile out;
    QTemporaryFile messages;
    if (!out.open() || !messages.open()) {
        return {};
    }
    posix_spawn_file_actions_t redirections;
    posix_spawn_file_actions_init(&redirections);
    posix_spawn_file_actions_adddup2(&redirections, out.handle(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&redirections, messages.handle(), STDERR_FILENO);
    const ProcessTexts command(QStringList{program} + arguments);
    const ProcessTexts environment(environmentWithoutDisplay(variables));
    pid_t child = 0;
    const int error =
        posix_spawnp(&child, *command.pointers(), &redirections, nullptr, command.pointers(), environment.pointers());
    posix_spawn_file_actions_destroy(&redirections);
    int ending = 0;
    const bool hasExited = error == 0 && waitpid(child, &ending, 0) == child && WIFEXITED(ending);
    return {hasExited ? WEXITSTATUS(ending) : -1, writtenInto(out), writtenInto(messages)};
}

} // namespace retort::test
