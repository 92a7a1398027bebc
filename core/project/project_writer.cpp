#include "project/project_writer.h"

#include "analyses/catalogue.h"
#include "analyses/desk.h"

namespace retort {
namespace {

class TableWriter {
public:
    TableWriter(std::string& text, const Annotations& annotations, const std::string& header)
        : text_(text), remarks_(annotations.remarks) {
        if (!header.empty()) {
            text_ += "\n";
            writeLine("", header);
        }
    }

    void write(const std::string& key, const OptionValue& value) { writeLine(key, key + " = " + toToml(value)); }

    void writeUnlessEmpty(const std::string& key, const std::string& value) {
        if (!value.empty()) {
            write(key, value);
        }
    }

    void writeOptions(const std::vector<OptionSpec>& specs, const OptionValues& values) {
        for (const OptionSpec& spec : specs) {
            if (const auto found = values.find(spec.name); found != values.end()) {
                writeLine(spec.name, spec.name + " = " + toToml(found->second, spec.type));
            }
        }
    }

private:
    void writeLine(const std::string& key, const std::string& line) {
        // The options of one group share their comments.
        const auto entry = remarks_.extract(key.substr(0, key.find('.')));
        const Remark remark = entry.empty() ? Remark() : entry.mapped();
        text_ += remark.above + line + remark.beside + "\n";
    }

    std::string& text_;
    std::map<std::string, Remark> remarks_;
};

} // namespace

std::string projectText(const Project& project) {
    std::string text;
    TableWriter root(text, project.annotations, "");
    root.write("format", static_cast<double>(projectFormat));
    root.writeUnlessEmpty("title", project.title);
    root.writeUnlessEmpty("description", project.description);
    root.writeUnlessEmpty("opens", project.opens);
    for (const ModelEntry& model : project.models) {
        TableWriter table(text, model.annotations, "[[model]]");
        table.write("name", model.name);
        table.write("file", model.file);
        table.writeUnlessEmpty("time_unit", model.timeUnit);
        if (!model.desk.empty()) {
            TableWriter(text, model.deskAnnotations, "[model.desk]").writeOptions(deskOptions(), model.desk);
        }
    }
    for (const DataEntry& data : project.data) {
        TableWriter table(text, data.annotations, "[[data]]");
        table.write("name", data.name);
        table.write(keyOf(data.origin), data.source);
        table.writeOptions(dataOptions(data.origin), data.options);
    }
    for (const AnalysisEntry& analysis : project.analyses) {
        TableWriter table(text, analysis.annotations, "[[analysis]]");
        table.write("name", analysis.name);
        table.write("kind", analysis.kind);
        table.writeUnlessEmpty(findKind(analysis.kind)->modelKey(), analysis.model);
        table.writeOptions(findKind(analysis.kind)->options, analysis.options);
    }
    return project.closingRemark.empty() ? text : text + "\n" + project.closingRemark;
}

} // namespace retort
