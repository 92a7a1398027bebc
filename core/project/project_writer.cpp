#include "project/project_writer.h"

#include "analyses/catalogue.h"
#include "analyses/desk.h"
#include "project/figure_options.h"

namespace retort {
namespace {

/// Text of several lines keeps them in the file.
std::string tomlText(const std::string& text) {
    if (text.find('\n') == std::string::npos) {
        return toToml(text);
    }
    std::string written = R"(""")";
    for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
        end = std::min(text.size(), text.find('\n', start));
        const std::string quoted = toToml(text.substr(start, end - start));
        written += "\n" + quoted.substr(1, quoted.size() - 2);
    }
    return written + R"(""")";
}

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
            writeLine(key, key + " = " + tomlText(value));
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

void writeFigure(std::string& text, const FigureEntry& figure) {
    TableWriter table(text, figure.annotations, "[[figure]]");
    table.write("name", figure.name);
    table.writeOptions(figureOptions(), figure.options);
    for (const PanelEntry& panel : figure.panels) {
        TableWriter(text, panel.annotations, "[[figure.panel]]").writeOptions(panelOptions(), panel.options);
        for (const FigurePart& series : panel.series) {
            TableWriter(text, series.annotations, "[[figure.panel.series]]")
                .writeOptions(seriesOptions(), series.options);
        }
        for (const FigurePart& note : panel.notes) {
            TableWriter(text, note.annotations, "[[figure.panel.note]]").writeOptions(noteOptions(), note.options);
        }
    }
}

} // namespace

std::string projectText(const Project& project) {
    std::string text;
    TableWriter root(text, project.annotations, "");
    root.write("format", static_cast<double>(projectFormat));
    for (const auto& [key, member] : projectTexts) {
        root.writeUnlessEmpty(key, project.*member);
    }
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
    for (const FigureEntry& figure : project.figures) {
        writeFigure(text, figure);
    }
    return project.closingRemark.empty() ? text : text + "\n" + project.closingRemark;
}

} // namespace retort
