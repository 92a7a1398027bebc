#include "app/command_line.h"

#include "analyses/catalogue.h"
#include "app/describe_command.h"
#include "app/main_window.h"
#include "app/run_command.h"
#include "project/project_files.h"
#include "support/text.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTemporaryDir>
#include <QThread>

#include <iostream>

namespace retort {
namespace {

constexpr std::string_view usage = R"(usage:
  retort [FILE]       open the window, with a project (.retort), a model (.model), an XPPAUT file (.ode) or data
  retort run PROJECT --out DIR [--figures pdf,svg,png|none] [--only NAME] [--threads N]
                      run the project's analyses and write their results, without a display
  retort describe DATAFILE [--KEY VALUE]...
                      tell how a data file is read, and each column's statistics; a KEY such as --decimal comma
                      or --header-row 3 overrides what is detected, as that key of [[data]] does
  retort convert FILE.ode
                      print an XPPAUT file as a model
  retort options      list the options of every kind of analysis
  retort --version
)";

constexpr int mostThreads = 256;

InputError usageError(const std::string& cause) {
    return {{"retort"}, cause + "\nTry 'retort --help'."};
}

std::vector<FigureFormat> formatsIn(const QString& list) {
    std::vector<FigureFormat> formats;
    for (const QString& suffix : list == "none" ? QStringList() : list.split(',')) {
        const std::optional<FigureFormat> format = formatWithSuffix(suffix.trimmed().toLower().toStdString());
        if (!format) {
            throw usageError("--figures takes pdf, svg and png, or none, but not " + inQuotes(suffix.toStdString()));
        }
        formats.push_back(*format);
    }
    return formats;
}

/// `arguments` start with the word "run".
RunCommand parseRunCommand(const QStringList& arguments) {
    QCommandLineParser parser;
    parser.addOptions({{"out", {}, "DIR"},
                       {"figures", {}, "LIST", "pdf"},
                       {"only", {}, "NAME"},
                       {"threads", {}, "N", QString::number(std::min(QThread::idealThreadCount(), mostThreads))}});
    if (!parser.parse(arguments)) {
        const QStringList unknown = parser.unknownOptionNames();
        const std::string option = unknown.isEmpty() ? "" : "--" + unknown.front().toStdString();
        throw usageError(unknown.isEmpty()
                             ? parser.errorText().toStdString()
                             : "unknown option " + inQuotes(option) +
                                   suggestionOrChoices(option, {"--out", "--figures", "--only", "--threads"}));
    }
    if (parser.positionalArguments().size() != 1 || parser.value("out").isEmpty()) {
        throw usageError("run takes one project file and --out DIR");
    }
    RunCommand command{.project = parser.positionalArguments().front().toStdString(),
                       .outputFolder = parser.value("out").toStdString(),
                       .figures = formatsIn(parser.value("figures")),
                       .threads = parser.value("threads").toInt()};
    if (command.threads < 1 || command.threads > mostThreads) {
        throw usageError("--threads takes a whole number from 1 to " + std::to_string(mostThreads));
    }
    for (const QString& name : parser.values("only")) {
        command.only.push_back(name.toStdString());
    }
    return command;
}

int run(const QStringList& arguments, char** argv) {
    const RunCommand command = parseRunCommand(arguments);
    int argc = 1;
    std::optional<QTemporaryDir> runtimeFolder;
    std::optional<QApplication> application;
    if (!command.figures.empty()) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        qunsetenv("QT_QPA_PLATFORMTHEME");
        // Qt warns of a missing runtime folder, which is usual on a server and would read as a fault of the project.
        if (qEnvironmentVariableIsEmpty("XDG_RUNTIME_DIR")) {
            qputenv("XDG_RUNTIME_DIR", runtimeFolder.emplace().path().toUtf8());
        }
        application.emplace(argc, argv);
    }
    return static_cast<int>(runProject(command, std::cout, std::cerr));
}

void convert(const QStringList& arguments) {
    const std::string path = arguments.value(1).toStdString();
    if (arguments.size() != 2 || !isXppautFile(path)) {
        throw usageError("convert takes one .ode file");
    }
    const ModelEntry model = loadProject(path).models.front();
    for (const std::string& note : model.importNotes) {
        std::cerr << path << ": warning: " << note << '\n';
    }
    std::cout << model.text;
}

int openWindow(const QStringList& arguments, char** argv) {
    if (arguments.size() > 1 || arguments.value(0).startsWith('-')) {
        const std::string word = arguments.front().toStdString();
        throw usageError("unknown command " + inQuotes(word) +
                         suggestion(word, {"run", "describe", "convert", "options", "--help", "--version"}));
    }
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty)) {
        throw usageError("there is no display for the window; 'retort run' needs none");
    }
    int argc = 1;
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("retort");
    QApplication::setApplicationName("retort");
    QApplication::setApplicationVersion(RETORT_VERSION);
    MainWindow window;
    window.show();
    if (!arguments.isEmpty()) {
        window.openFile(arguments.front());
    }
    return QApplication::exec();
}

} // namespace

int runCommandLine(int argc, char** argv) {
    QStringList arguments;
    for (const char* argument : std::span(argv, argc).subspan(1)) {
        arguments.append(QString::fromUtf8(argument));
    }
    try {
        if (arguments.contains("--help") || arguments.contains("-h")) {
            std::cout << usage;
        } else if (arguments == QStringList{"--version"}) {
            std::cout << "retort " << RETORT_VERSION << '\n';
        } else if (arguments.value(0) == "describe") {
            describeFile(arguments, std::cout, std::cerr);
        } else if (arguments.value(0) == "convert") {
            convert(arguments);
        } else if (arguments == QStringList{"options"}) {
            std::cout << optionReference();
        } else {
            return arguments.value(0) == "run" ? run(arguments, argv) : openWindow(arguments, argv);
        }
        return static_cast<int>(ExitStatus::Done);
    } catch (const InputError& error) {
        std::cerr << error.what() << '\n';
        return static_cast<int>(ExitStatus::BadInput);
    } catch (const std::exception& error) {
        std::cerr << "retort: " << error.what() << '\n';
        return static_cast<int>(ExitStatus::AnalysisFailed);
    }
}

} // namespace retort
