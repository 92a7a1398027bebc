#include "project/project_writer.h"

#include "analyses/api/catalogue.h"
#include "analyses/api/figure_options.h"
#include "analyses/model_page/model_page.h"
#include "project/project_reader.h"
#include "support/text.h"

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

/// An option that is a table, as tables of one entry each, by the entry's name. Empty for any other option.
std::map<std::string, OptionValue> entriesOfOption(const OptionValue& value) {
    std::map<std::string, OptionValue> entries;
    std::visit(
        [&entries]<class Value>(const Value& held) {
            if constexpr (requires { typename Value::mapped_type; }) {
                for (const auto& entry : held) {
                    entries.emplace(entry.first, Value{entry});
                }
            }
        },
        value);
    return entries;
}

bool spells(const std::string& text, const OptionValue& value, const OptionSpec& spec) {
    try {
        return parseOption(text, spec) == value;
    } catch (const InputError&) {
        return false;
    }
}

/// Writes one table with its comments. Those of keys that it no longer has stay at its end.
class TableWriter {
public:
    TableWriter(const Annotations& annotations, const std::string& header) : comments_(annotations.comments) {
        const KeyComments own = takeComments("");
        below_ = own.below;
        if (!header.empty()) {
            text_ = "\n" + own.above + own.within + header + own.beside + "\n";
        }
    }

    TableWriter& write(const std::string& key, const OptionValue& value) {
        writeLine(key, key, toToml(value));
        return *this;
    }

    /// An empty text is left out, unless it has a comment.
    TableWriter& writeText(const std::string& key, const std::string& value) {
        if (!value.empty() || comments_.contains(key)) {
            writeLine(key, key, tomlText(value));
        }
        return *this;
    }

    TableWriter& writeOptions(const OptionSpecs& specs, const OptionValues& values) {
        for (const OptionSpec& spec : specs) {
            if (const auto found = values.find(spec.name); found != values.end()) {
                writeOption(spec, found->second);
            }
        }
        return *this;
    }

    std::string text() const {
        std::string text = text_;
        for (const auto& [key, comments] : comments_) {
            text += comments.above + comments.within + asLine(comments.beside);
        }
        return text + below_;
    }

private:
    static std::string asLine(const std::string& beside) {
        return beside.empty() ? "" : beside.substr(beside.find('#')) + "\n";
    }

    KeyComments takeComments(const std::string& key) {
        const auto entry = comments_.extract(key);
        return entry.empty() ? KeyComments() : entry.mapped();
    }

    /// A table whose entries have comments gets a line for each, with a dotted key.
    void writeOption(const OptionSpec& spec, const OptionValue& value) {
        const std::map<std::string, OptionValue> entries = entriesOfOption(value);
        if (std::ranges::none_of(
                entries, [&](const auto& entry) { return comments_.contains(spec.name + "." + entry.first); })) {
            writeLine(spec.name, spec.name, toToml(value, spec.type),
                      [&](const std::string& spelling) { return spells(spelling, value, spec); });
            return;
        }
        for (const auto& entry : entries) {
            const std::string opening = "{ " + tomlKey(entry.first) + " = ";
            const std::string closing = " }";
            const std::string table = toToml(entry.second, spec.type);
            writeLine(spec.name + "." + entry.first, spec.name + "." + tomlKey(entry.first),
                      table.substr(opening.size(), table.size() - opening.size() - closing.size()),
                      [&](const std::string& spelling) {
                          return spells(joined({opening, spelling, closing}, ""), entry.second, spec);
                      });
        }
    }

    /// A value with comments inside it keeps its spelling for as long as `isCurrent` accepts that.
    void writeLine(const std::string& key, const std::string& writtenKey, const std::string& value,
                   const std::function<bool(const std::string&)>& isCurrent = {}) {
        KeyComments comments = takeComments(key);
        // The first line of a group takes the comments on the group as a whole.
        for (std::size_t dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
            KeyComments group = takeComments(key.substr(0, dot));
            if (comments.beside.empty() && comments.spelling.empty()) {
                std::swap(comments.beside, group.beside);
            }
            text_ += group.above + group.within + asLine(group.beside);
        }
        const bool keepsSpelling = !comments.spelling.empty() && isCurrent && isCurrent(comments.spelling);
        text_ += comments.above + (keepsSpelling ? "" : comments.within) + writtenKey + " = " +
                 (keepsSpelling ? comments.spelling : value) + comments.beside + "\n";
    }

    std::map<std::string, KeyComments> comments_; ///< Those that are not yet written.
    std::string text_;
    std::string below_;
};

std::string partText(const FigurePart& part, const std::string& header, const OptionSpecs& specs) {
    return TableWriter(part.annotations, header).writeOptions(specs, part.options).text();
}

std::string figureTables(const FigureEntry& figure) {
    std::string text = TableWriter(figure.annotations, "[[figure]]")
                           .write("name", figure.name)
                           .writeOptions(figureOptions(), figure.options)
                           .text();
    for (const PanelEntry& panel : figure.panels) {
        text += partText(panel, "[[figure.panel]]", panelOptions());
        for (const FigurePart& series : panel.series) {
            text += partText(series, "[[figure.panel.series]]", seriesOptions());
        }
        for (const FigurePart& note : panel.notes) {
            text += partText(note, "[[figure.panel.note]]", noteOptions());
        }
    }
    return text;
}

} // namespace

std::string projectText(const Project& project) {
    TableWriter root(project.annotations, "");
    root.write("format", static_cast<double>(projectFormat));
    for (const auto& [key, member] : projectTexts) {
        root.writeText(key, project.*member);
    }
    std::string text = root.text();
    for (const ModelEntry& model : project.models) {
        text += TableWriter(model.annotations, "[[model]]")
                    .write("name", model.name)
                    .write("file", model.file)
                    .writeText(modelTimeUnitOption().name, model.timeUnit)
                    .text();
        if (!model.page.empty() || !model.pageAnnotations.comments.empty()) {
            text +=
                TableWriter(model.pageAnnotations, "[model.desk]").writeOptions(modelPageOptions(), model.page).text();
        }
    }
    for (const DataEntry& data : project.data) {
        text += TableWriter(data.annotations, "[[data]]")
                    .write("name", data.name)
                    .write(keyOf(data.origin), data.source)
                    .writeOptions(dataOptions(data.origin), data.options)
                    .text();
    }
    for (const AnalysisEntry& analysis : project.analyses) {
        const AnalysisKind& kind = *findKind(analysis.kind);
        TableWriter table(analysis.annotations, "[[analysis]]");
        table.write("name", analysis.name).write("kind", analysis.kind);
        if (!analysis.model.empty()) {
            table.write(kind.modelKey(), analysis.model);
        }
        text += table.writeOptions(kind.options, analysis.options).text();
    }
    for (const FigureEntry& figure : project.figures) {
        text += figureTables(figure);
    }
    return project.closingComments.empty() ? text : text + "\n" + project.closingComments;
}

} // namespace retort
