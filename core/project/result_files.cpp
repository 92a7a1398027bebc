#include "project/result_files.h"

#include "data/csv_writer.h"
#include "project/text_file.h"
#include "support/text.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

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

void removeEarlierResult(QDir folder) {
    QFile file(folder.filePath("result.json"));
    if (!file.open(QIODevice::ReadOnly)) {
        return;
    }
    for (const auto& name : QJsonDocument::fromJson(file.readAll())["files"].toArray()) {
        if (!name.toString().contains('/')) {
            folder.remove(name.toString());
        }
    }
}

} // namespace

void makeFolder(const std::string& folder) {
    if (!QDir().mkpath(QString::fromStdString(folder))) {
        throw InputError({folder}, "cannot make this folder");
    }
}

void writeResult(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures) {
    makeFolder(folder);
    removeEarlierResult(QDir(QString::fromStdString(folder)));
    std::vector<std::string> files;
    const auto write = [&](const std::string& name, const auto& contents) {
        files.push_back(name);
        writeFileAtomically(folder + "/" + name, contents);
    };
    for (const ResultFile& figure : figures) {
        write(figure.name, figure.contents);
    }
    for (const Table& table : result.tables) {
        write(table.name + ".csv", [&table](const TextSink& sink) { writeCsv(table, sink); });
    }
    for (const ResultFile& file : result.files) {
        write(file.name, file.contents);
    }
    if (result.closedLoop) {
        write("closed_loop.model", result.closedLoop->text);
    }
    QJsonObject values;
    for (const NamedResult& named : result.values) {
        values[QString::fromStdString(named.name)] =
            std::visit([](const auto& held) { return toJson(held); }, named.value);
    }
    QJsonObject root{{"status", result.failure ? "failed" : "done"},
                     {"summary", toJson(result.summary)},
                     {"findings", toJson(result.findings)},
                     {"values", values},
                     {"warnings", toJson(result.warnings)},
                     {"seconds", result.seconds},
                     {"files", toJson(files)}};
    if (result.failure) {
        root["failure"] = toJson(toText(*result.failure));
    }
    writeFileAtomically(folder + "/result.json", QJsonDocument(root).toJson().toStdString());
}

} // namespace retort
