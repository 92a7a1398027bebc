#include "project/result_files.h"

#include "data/csv_writer.h"
#include "project/output_record.h"
#include "project/text_file.h"
#include "support/text.h"

#include <QDir>
#include <QJsonArray>

namespace retort {
namespace {

QJsonValue toJson(bool flag) {
    return flag;
}

QJsonValue toJson(double number) {
    return number;
}

QJsonValue toJson(const std::string& text) {
    return QString::fromStdString(text);
}

QJsonArray toJson(const std::vector<std::string>& texts) {
    QJsonArray array;
    for (const std::string& text : texts) {
        array.append(toJson(text));
    }
    return array;
}

/// A file by its name in the folder. It refers to what it is made from.
struct OutputFile {
    std::string name;
    FileProducer produce;
};

OutputFile outputOf(const std::string& name, const std::string& contents) {
    return {name, [&contents](const TextSink& sink) { sink(contents); }};
}

std::vector<OutputFile> outputsOf(const std::vector<ResultFile>& files) {
    std::vector<OutputFile> outputs(files.size());
    std::ranges::transform(files, outputs.begin(),
                           [](const ResultFile& file) { return outputOf(file.name, file.contents); });
    return outputs;
}

std::vector<OutputFile> outputsOf(const Result& result, const std::vector<ResultFile>& figures) {
    std::vector<OutputFile> outputs = outputsOf(figures);
    for (const Table& table : result.tables) {
        outputs.push_back({table.name + ".csv", [&table](const TextSink& sink) { writeCsv(table, sink); }});
    }
    std::ranges::copy(outputsOf(result.files), std::back_inserter(outputs));
    if (result.closedLoop) {
        outputs.push_back(outputOf("closed_loop.model", result.closedLoop->text));
    }
    return outputs;
}

QJsonObject conclusionsOf(const Result& result) {
    QJsonObject values;
    for (const NamedResult& named : result.values) {
        values[QString::fromStdString(named.name)] =
            std::visit([](const auto& held) { return toJson(held); }, named.value);
    }
    QJsonObject root{{"status", result.failure ? "failed" : "done"}, {"summary", toJson(result.summary)},
                     {"findings", toJson(result.findings)},          {"values", values},
                     {"warnings", toJson(textsOf(result.warnings))}, {"seconds", result.seconds}};
    if (result.failure) {
        root["failure"] = toJson(toText(*result.failure));
    }
    return root;
}

/// Replaces the files together with their record, which gets `entries`, and their checksums beside `checksums`.
void writeRecorded(const OutputRecord& record, const std::vector<OutputFile>& outputs, const QJsonObject& entries,
                   QJsonObject checksums) {
    record.requireReplaceable(namesOf(outputs));
    makeFolder(record.folder());
    std::vector<std::pair<std::string, FileProducer>> files;
    files.reserve(outputs.size() + 1);
    for (const OutputFile& output : outputs) {
        files.emplace_back(record.pathOf(output.name), [&](const TextSink& sink) {
            FileChecksum checksum;
            output.produce([&](std::string_view piece) {
                checksum.add(piece);
                sink(piece);
            });
            checksums[QString::fromStdString(output.name)] = checksum.text();
        });
    }
    files.emplace_back(record.path(), [&](const TextSink& sink) { sink(OutputRecord::textOf(entries, checksums)); });
    writeFilesTogether(files);
}

} // namespace

void makeFolder(const std::string& folder) {
    if (!QDir().mkpath(QString::fromStdString(folder))) {
        throw InputError({folder}, "file-error", "cannot make this folder");
    }
}

bool mayObstructResult(const std::string& folder, const InputFiles& inputs) {
    const OutputRecord record(folder, resultRecordName, inputs);
    record.requireReplaceable({});
    const QStringList files =
        QDir(QString::fromStdString(folder)).entryList(QDir::AllEntries | QDir::System | QDir::NoDotAndDotDot);
    return !std::ranges::all_of(files,
                                [&record](const QString& file) { return record.mayReplace(file.toStdString()); });
}

void checkResultFolder(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures,
                       const InputFiles& inputs) {
    OutputRecord(folder, resultRecordName, inputs).requireReplaceable(namesOf(outputsOf(result, figures)));
}

void writeResult(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures,
                 const InputFiles& inputs) {
    const OutputRecord earlier(folder, resultRecordName, inputs);
    const std::vector<OutputFile> outputs = outputsOf(result, figures);
    NameList outdated = earlier.files();
    std::erase_if(outdated, [&](const std::string& file) {
        return indexOfName(outputs, file) >= 0 || file == resultRecordName || !earlier.mayReplace(file);
    });
    QJsonObject entries = conclusionsOf(result);
    entries["files"] = toJson(namesOf(outputs));
    writeRecorded(earlier, outputs, entries, {});
    for (const std::string& file : outdated) {
        QFile::remove(QString::fromStdString(earlier.pathOf(file)));
    }
}

void checkComposedFigures(const NameList& files, const std::string& folder, const InputFiles& inputs) {
    OutputRecord(folder, figureRecordName, inputs).requireReplaceable(files);
}

void writeComposedFigure(const std::vector<ResultFile>& files, const std::string& folder, const InputFiles& inputs) {
    const OutputRecord earlier(folder, figureRecordName, inputs);
    writeRecorded(earlier, outputsOf(files), {}, earlier.checksums());
}

} // namespace retort
