#include "cli/command_line.h"

#include "analyses/catalogue.h"
#include "cli/describe_command.h"

#include "cli/run_command.h"
#include "project/project_files.h"
#include "support/text.h"

#include <QCommandLineParser>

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

std::vector<std::string> suffixesIn(const QString& list) {
    std::vector<std::string> suffixes;
    for (const QString& word : list == "none" ? QStringList() : list.split(',')) {
        const QString suffix = word.trimmed().toLower();
        if (!QStringList{"pdf", "svg", "png"}.contains(suffix)) {
            throw usageError("--figures takes pdf, svg and png, or none, but not " + inQuotes(word.toStdString()));
        }
        suffixes.push_back(suffix.toStdString());
    }
    return suffixes;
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
                       .figures = suffixesIn(parser.value("figures")),
                       .threads = parser.value("threads").toInt()};
    if (command.threads < 1 || command.threads > mostThreads) {
        throw usageError("--threads takes a whole number from 1 to " + std::to_string(mostThreads));
    }
    for (const QString& name : parser.values("only")) {
        command.only.push_back(name.toStdString());
    }
    return command;
}

int run(const QStringList& arguments, Graphics& graphics) {
    const RunCommand command = parseRunCommand(arguments);
    if (!command.figures.empty()) {
        graphics.startDrawing();
    }
    return static_cast<int>(runProject(command, graphics, std::cout, std::cerr));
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

int openWindow(const QStringList& arguments, Graphics& graphics) {
    if (arguments.size() > 1 || arguments.value(0).startsWith('-')) {
        const std::string word = arguments.front().toStdString();
        throw usageError("unknown command " + inQuotes(word) +
                         suggestion(word, {"run", "describe", "convert", "options", "--help", "--version"}));
    }
    if (std::ranges::all_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}, qEnvironmentVariableIsEmpty)) {
        throw usageError("there is no display for the window; 'retort run' needs none");
    }
    return graphics.openWindow(arguments.value(0));
}

} // namespace

int runCommandLine(int argc, char** argv, Graphics& graphics) {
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
            return arguments.value(0) == "run" ? run(arguments, graphics) : openWindow(arguments, graphics);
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
