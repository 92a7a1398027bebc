#include "report/project_report.h"

#include "analyses/api/catalogue.h"
#include "analyses/data/data_page.h"
#include "report/composition.h"
#include "report/markdown.h"
#include "report/model_section.h"
#include "report/result_section.h"
#include "support/text.h"

#include <QCryptographicHash>
#include <QDate>
#include <QFileInfo>
#include <QSysInfo>

namespace retort {
namespace {

constexpr int longestValueShown = 800;
constexpr int checksumDigits = 16;

/// The comments of a table in the project file, which are its author's notes on it.
std::string commentsOf(const Annotations& annotations) {
    QStringList lines;
    for (const auto& [key, comments] : annotations.comments) {
        for (const QString& line : QString::fromStdString(comments.above + comments.within + comments.below)
                                       .split('\n', Qt::SkipEmptyParts)) {
            // The warning itself is printed, so a comment that announces it is not.
            lines.append(line.startsWith("# Warns: ") ? "" : line.mid(1).trimmed());
        }
        if (!comments.beside.empty()) {
            lines.append(QString::fromStdString(key.empty() ? "" : key + ": ") +
                         QString::fromStdString(comments.beside).trimmed().mid(1).trimmed() + ".");
        }
    }
    return lines.join(' ').simplified().toStdString();
}

std::string optionsText(const OptionSpecs& specs, const OptionValues& values) {
    NameList parts;
    for (const OptionSpec& spec : specs) {
        if (const auto found = values.find(spec.name); found != values.end()) {
            const std::string value = toToml(found->second, spec.type);
            // Lists of numbers with a dotted name are what a saved result is made of, such as a network's weights.
            const bool isBulk =
                spec.name.find('.') != std::string::npos && std::holds_alternative<NumberList>(found->second);
            parts.push_back(spec.name + " = " + (isBulk || sizeOf(value) > longestValueShown ? "…" : value));
        }
    }
    return joined(parts, "; ");
}

std::string checksumOf(const DataFile& file) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    QFile stored(QString::fromStdString(file.path));
    if (file.contents) {
        hash.addData(QByteArrayView(*file.contents));
    } else if (!QFileInfo(stored).isFile() || !stored.open(QIODevice::ReadOnly) || !hash.addData(&stored)) {
        return "not readable";
    }
    return hash.result().toHex().left(checksumDigits).toStdString();
}

std::string fileNameOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).fileName().toStdString();
}

class ProjectReporter {
public:
    ProjectReporter(const Project& project, const std::string& path, Performer& performer, const Monitor& monitor)
        : project_(project), path_(path), performer_(performer), monitor_(monitor) {}

    Report run() {
        // Without the path, so that no message in the report names the folders of its author.
        performAll(project_, {}, project_.analyses, performer_, monitor_,
                   [this](const AnalysisEntry& analysis, Result result) {
                       if (result.failure) {
                           result.failure->place.file = fileNameOf(result.failure->place.file);
                           writer_.report.failures.push_back("the analysis " + inQuotes(analysis.name) +
                                                             " failed: " + toText(*result.failure));
                       }
                       results_[analysis.name] = std::make_shared<const Result>(std::move(result));
                   });
        writeHead();
        writeConclusions();
        writeAll("Figures", project_.figures, &ProjectReporter::writeFigure);
        writeAll("Models", project_.models, &ProjectReporter::writeModelEntry);
        writeAll("Data", project_.data, &ProjectReporter::writeData);
        writeAll("Analyses", project_.analyses, &ProjectReporter::writeAnalysis);
        writeReproduction();
        if (!trimmed(project_.guide).empty()) {
            writer_.heading(2, "Appendix: the guide");
            writer_.markdown(project_.guide, 3);
        }
        return std::move(writer_.report);
    }

private:
    template <class Entry>
    void writeAll(const std::string& title, const std::vector<Entry>& entries,
                  void (ProjectReporter::*write)(const Entry&)) {
        if (!entries.empty()) {
            writer_.heading(2, title);
        }
        for (const Entry& entry : entries) {
            monitor_.throwIfCancelled();
            (this->*write)(entry);
        }
    }

    void noteNames(const NameList& names) { usersNames_.insert(names.begin(), names.end()); }

    void fail(const std::string& subject, const Diagnostic& cause) {
        const std::string text =
            subject + ": " +
            toText(Diagnostic{{fileNameOf(cause.place.file), cause.place.line, cause.place.column}, cause.cause()});
        writer_.report.failures.push_back(text);
        writer_.paragraph(capitalised(text), "warning");
    }

    void writeHead() {
        const std::string stem = QFileInfo(QString::fromStdString(path_)).completeBaseName().toStdString();
        writer_.report.title = project_.title.empty() ? stem : project_.title;
        writer_.report.title = writer_.report.title.empty() ? "Report" : writer_.report.title;
        writer_.heading(1, writer_.report.title);
        writer_.paragraph((project_.author.empty() ? "" : project_.author + ", ") +
                              QDate::currentDate().toString(Qt::ISODate).toStdString(),
                          "aside");
        writer_.paragraph(project_.description);
        if (!trimmed(project_.notes).empty()) {
            writer_.heading(2, "Notes");
            writer_.markdown(project_.notes, 3, true);
        }
    }

    void writeConclusions() {
        if (!project_.analyses.empty()) {
            writer_.heading(2, "Conclusions");
        }
        for (const AnalysisEntry& analysis : project_.analyses) {
            const Result& result = *results_.at(analysis.name);
            const std::string reference = result.warnings.size() == 1 ? " See its warning." : " See its warnings.";
            const std::string caveat = result.failure ? "Failed: " + result.failure->message + "."
                                                      : (result.warnings.empty() ? "" : reference);
            writer_.html(joined({"<ul><li><b>", htmlEscaped(analysis.name), ".</b> ",
                                 proseHtml(result.failure ? "" : result.summary), "<span class=\"warning\">",
                                 htmlEscaped(caveat), "</span></li></ul>"},
                                ""));
        }
    }

    void writeFigure(const FigureEntry& figure) {
        Composition composition = compose(figure, results_);
        if (!composition.sheet.panels.empty()) {
            writer_.figures(
                {{std::move(composition.sheet), markupHtml(optionOr<std::string>(figure.options, "caption")) +
                                                    "<span class=\"aside\"> From " +
                                                    htmlEscaped(listed(analysesOf(figure))) + ".</span>"}});
        }
        for (const Diagnostic& error : composition.errors) {
            fail("the figure " + inQuotes(figure.name) + " is incomplete", error);
        }
        writer_.warnings(composition.warnings);
    }

    void writeModelEntry(const ModelEntry& entry) {
        writer_.heading(3, entry.name, entry.timeUnit.empty() ? "" : "time in " + entry.timeUnit);
        writer_.paragraph(commentsOf(entry.annotations), "aside");
        std::shared_ptr<const Model> model;
        try {
            model = performer_.modelOf({entry.fileInMessages(), entry.text});
            model->setting();
            noteNames(model->settableNames());
            noteNames(namesOf(model->outputs()));
        } catch (const InputError& error) {
            model = nullptr;
            fail("the model " + inQuotes(entry.name) + " has an error", error.diagnostics().front());
        }
        writeModel(writer_, entry.text, model.get());
    }

    void writeData(const DataEntry& entry) {
        const std::array<std::string, 3> origins{"from the file " + fileNameOf(entry.source),
                                                 "from the analysis " + entry.source, "from the data " + entry.source};
        writer_.heading(3, entry.name, origins.at(static_cast<int>(entry.origin)));
        writer_.paragraph(commentsOf(entry.annotations), "aside", true);
        try {
            const std::shared_ptr<const Dataset> data =
                performer_.datasetOf(taskOf(project_, entry), monitor_.withoutProgress());
            noteNames(data->columnNames());
            writer_.paragraph(summaryOf(*data));
            writer_.warnings(data->warnings);
        } catch (const InputError& error) {
            fail("the data " + inQuotes(entry.name) + " cannot be read", error.diagnostics().front());
        }
        const OptionSpecs& specs = dataOptions(entry.origin);
        writer_.paragraph(optionsText(specs, withoutViewOptions(specs, entry.options)), "aside");
    }

    void writeAnalysis(const AnalysisEntry& analysis) {
        const AnalysisKind& kind = *findKind(analysis.kind);
        writer_.heading(3, analysis.name, kind.title + (analysis.model.empty() ? "" : " (" + analysis.model + ")"));
        writer_.paragraph(commentsOf(analysis.annotations), {}, true);
        writer_.paragraph(optionsText(kind.options, analysis.options), "aside", true);
        for (const OptionSpec& spec : kind.options) {
            if (spec.words.empty() && analysis.options.contains(spec.name)) {
                noteNames(namesIn(analysis.options.at(spec.name)));
            }
        }
        writeResultSection(writer_, analysis.name, *results_.at(analysis.name), usersNames_);
    }

    Table seeds() const {
        Texts analyses;
        Texts options;
        Numbers values;
        for (const AnalysisEntry& analysis : project_.analyses) {
            for (const OptionSpec& spec : findKind(analysis.kind)->options) {
                const bool isUsed = analysis.options.contains(spec.name) ||
                                    (spec.fallback && (!spec.applies || spec.applies({analysis.options})));
                if (spec.role == OptionRole::Seed && isUsed) {
                    analyses.push_back(analysis.name);
                    options.push_back(spec.name);
                    values.push_back(
                        optionOr(analysis.options, spec.name, std::get<double>(spec.fallback.value_or(0.0))));
                }
            }
        }
        return {{}, {{"Analysis", "", analyses}, {"Option", "", options}, {"Seed", "", values}}};
    }

    Table checksums() const {
        Texts files;
        Texts sums;
        for (const ModelEntry& model : project_.models) {
            files.push_back(fileNameOf(model.fileInMessages()));
            sums.push_back(checksumOf({{}, std::make_shared<const std::string>(model.text)}));
        }
        for (const DataEntry& data : project_.data) {
            if (data.origin == DataOrigin::File) {
                files.push_back(fileNameOf(data.source));
                sums.push_back(checksumOf(data.file));
            }
        }
        return {{}, {{"File", "", files}, {"SHA-256 begins with", "", sums}}};
    }

    void writeReproduction() {
        const Table seedTable = seeds();
        writer_.heading(2, "Reproducing this report");
        writer_.paragraph(std::string("Computed by ") + RETORT_PARTS + " and Qt " + qVersion() + ", on " +
                              QSysInfo::currentCpuArchitecture().toStdString() +
                              ". Options that are not listed have the defaults of this version. " +
                              (seedTable.rowCount() == 0 ? "No analysis takes a seed. " : "") +
                              "The numbers do not depend on the number of threads. These commands write the report "
                              "again, and every table and figure:",
                          {}, true);
        const std::string file = htmlEscaped(path_.empty() ? "PROJECT" : fileNameOf(path_));
        writer_.html("<pre>retort report " + file + " --out report.pdf\nretort run " + file + " --out results</pre>",
                     true);
        writer_.table("Seeds of the random numbers", seedTable);
        writer_.table("Files", checksums());
    }

    const Project& project_;
    const std::string& path_;
    Performer& performer_;
    const Monitor& monitor_;
    Results results_;
    UsersNames usersNames_; ///< Of the entries written so far.
    ReportWriter writer_;
};

} // namespace

Report reportOf(const Project& project, const std::string& path, Performer& performer, const Monitor& monitor) {
    return ProjectReporter(project, path, performer, monitor).run();
}

} // namespace retort
