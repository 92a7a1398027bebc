#include "exchange/xppaut/import.h"

#include "exchange/xppaut/events.h"
#include "model/model.h"
#include "model/model_limits.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

/// Model text that remembers which statement each of its lines came from.
class Listing {
public:
    /// Empty lines never come first or in pairs.
    void add(const std::string& line, Position origin) {
        if (line.empty() && (text_.empty() || text_.ends_with("\n\n"))) {
            return;
        }
        text_ += line + "\n";
        origins_.push_back(origin);
    }

    std::string text() const { return text_.ends_with("\n\n") ? text_.substr(0, text_.size() - 1) : text_; }

    /// Throws what the compiler finds wrong, at the places in the .ode file.
    void requireCompiles() const {
        try {
            Model::compile({.text = text_})->setting();
        } catch (const InputError& error) {
            std::vector<Diagnostic> diagnostics = error.diagnostics();
            for (Diagnostic& diagnostic : diagnostics) {
                const Position origin = origins_[std::clamp(diagnostic.place.line, 1, sizeOf(origins_)) - 1];
                diagnostic.place = {.line = origin.line, .column = origin.column};
            }
            // The elements of an array share their line, and usually their errors.
            const auto repeats =
                std::ranges::unique(diagnostics, {}, [](const Diagnostic& item) { return toText(item); });
            diagnostics.erase(repeats.begin(), repeats.end());
            throw InputError(std::move(diagnostics));
        }
    }

private:
    std::string text_;
    std::vector<Position> origins_;
};

class Converter {
public:
    Converter(const OdeFile& file, Notes& notes)
        : file_(file), notes_(notes), symbols_(file.definitions, notes), formulas_(file, symbols_, notes),
          events_(symbols_, formulas_, notes) {}

    Listing run() {
        // Sums and shifts need the values of derived parameters, wherever in the file those stand.
        writeAll({DefinitionKind::Parameter, DefinitionKind::Number, DefinitionKind::Derived});
        writeAll({DefinitionKind::Fixed, DefinitionKind::Function});
        writeAll({DefinitionKind::Rate, DefinitionKind::Auxiliary});
        for (const Global& global : file_.globals) {
            for (const std::string& event : events_.eventsFor(global)) {
                add(global.entry, event);
            }
        }
        checkOrderOfEvaluation();
        writeStates();
        return listing();
    }

private:
    void writeAll(const std::set<DefinitionKind>& kinds) {
        for (const Definition& definition : file_.definitions) {
            if (kinds.contains(definition.kind)) {
                write(definition);
            }
        }
    }

    void write(const Definition& definition) {
        if (definition.kind == DefinitionKind::Function) {
            writeFunction(definition);
        } else if (!symbols_.modelName(definition).empty() && !formulas_.isSwitched(definition)) {
            add(definition.entry, leftSideOf(definition) + " = " + formulas_.define(definition).text);
        }
    }

    std::string leftSideOf(const Definition& definition) const {
        const std::string& name = symbols_.modelName(definition);
        switch (definition.kind) {
        case DefinitionKind::Parameter: return "param " + name;
        case DefinitionKind::Number: return "const " + name;
        case DefinitionKind::Rate: return name + "'";
        default: return "let " + name;
        }
    }

    void writeFunction(const Definition& function) {
        Replacements arguments;
        std::vector<Written> names;
        for (const Name& argument : function.arguments) {
            names.push_back({symbols_.argumentName(argument)});
            if (!arguments.try_emplace(argument.key(), names.back()).second) {
                throw errorAt(argument.position, "named-twice",
                              "the argument " + inQuotes(argument.spelling) + " is named twice");
            }
        }
        add(function.entry, "fn " + writtenCall(symbols_.modelName(function), names).text + " = " +
                                formulas_.define(function, arguments).text);
    }

    /// An algebraic variable is always up to date, whereas XPPAUT computes derived parameters before the run and fixed
    /// quantities in the order of the file.
    void checkOrderOfEvaluation() {
        for (const Definition& definition : file_.definitions) {
            if (definition.kind == DefinitionKind::Derived || definition.kind == DefinitionKind::Fixed) {
                for (const std::string& key : formulas_.usedBy(definition, {DefinitionKind::Function})) {
                    checkUse(definition, symbols_.find(key));
                }
            }
        }
    }

    /// `used` is null for time.
    void checkUse(const Definition& user, const Definition* used) {
        const bool isFixed = used != nullptr && used->kind == DefinitionKind::Fixed;
        if (user.kind == DefinitionKind::Derived &&
            (used == nullptr || isFixed || used->kind == DefinitionKind::Rate)) {
            throw errorAt(user.subject.position, "not-constant",
                          "a derived parameter may use only numbers and parameters, not " +
                              inQuotes(used == nullptr ? "t" : used->subject.spelling));
        }
        if (isFixed && used > &user) {
            notes_.add("evaluation-order",
                       "fixed quantities used before their definition are up to date, where XPPAUT's lag behind",
                       symbols_.modelName(*used));
        }
    }

    /// States are declared together, in the order of their equations and before the first.
    void writeStates() {
        const auto first = std::ranges::find(file_.definitions, DefinitionKind::Rate, &Definition::kind);
        if (first == file_.definitions.end()) {
            throw errorAt({}, "missing-equation", "the file has no differential equation");
        }
        firstRateEntry_ = first->entry;
        const Replacements initial = events_.initialValues(file_);
        for (const DefinitionKind kind : {DefinitionKind::Rate, DefinitionKind::Parameter}) {
            for (const Definition& definition : file_.definitions) {
                if (definition.kind == kind && initial.contains(definition.subject.key())) {
                    writeState(definition, initial.at(definition.subject.key()));
                }
            }
        }
    }

    void writeState(const Definition& definition, const Written& initial) {
        const std::string& name = symbols_.modelName(definition);
        stateLines_.emplace_back("state " + name + " = " + initial.text, definition.subject.position);
        count(stateLines_.back().first, definition.entry);
        if (definition.kind == DefinitionKind::Parameter) {
            add(definition.entry, name + "' = 0");
        }
    }

    void add(int entry, const std::string& line) {
        count(line, entry);
        lines_[entry].push_back(line);
    }

    void count(const std::string& line, int entry) {
        bytes_ += line.size();
        if (bytes_ > limits::modelBytes) {
            throw limitError(file_.entries[entry].position, "the converted model", limits::modelBytes, "byte");
        }
    }

    Listing listing() {
        if (file_.duration <= 0) {
            notes_.add("no-end-time", "'total' is not positive, so it gives no run length");
        }
        Listing result;
        for (const Message& note : notes_.messages()) {
            result.add("# Note: " + note.text, {});
        }
        result.add({}, {});
        for (const std::string& helper : formulas_.helpers()) {
            result.add(helper, {});
        }
        for (int entry = 0; entry < sizeOf(file_.entries); ++entry) {
            if (entry == firstRateEntry_) {
                for (const auto& [line, origin] : stateLines_) {
                    result.add(line, origin);
                }
            }
            list(file_.entries[entry], lines_[entry], result);
        }
        return result;
    }

    static void list(const Entry& entry, std::vector<std::string>& lines, Listing& result) {
        if (entry.comment && !lines.empty()) {
            lines.front() += "  #" + *entry.comment;
        } else if (entry.comment || entry.isCommentOnly) {
            lines.push_back(entry.comment ? "#" + *entry.comment : std::string());
        }
        for (const std::string& line : lines) {
            result.add(line, entry.position);
        }
    }

    const OdeFile& file_;
    Notes& notes_;
    Symbols symbols_;
    FormulaWriter formulas_;
    EventWriter events_;
    std::map<int, std::vector<std::string>> lines_; ///< The converted lines of each entry.
    std::vector<std::pair<std::string, Position>> stateLines_;
    int firstRateEntry_ = 0;
    std::size_t bytes_ = 0;
};

} // namespace
} // namespace retort::xpp

namespace retort {

ImportedModel importXppaut(const std::string& fileName, std::string_view text) {
    try {
        xpp::Notes notes;
        const xpp::OdeFile file = readStatements(expandArrays(readLines(text, notes)), notes);
        const xpp::Listing listing = xpp::Converter(file, notes).run();
        listing.requireCompiles();
        return {listing.text(), notes.messages(), file.duration > 0 ? std::optional(file.duration) : std::nullopt};
    } catch (const InputError& error) {
        std::vector<Diagnostic> diagnostics = error.diagnostics();
        for (Diagnostic& diagnostic : diagnostics) {
            diagnostic.place.file = fileName;
        }
        throw InputError(std::move(diagnostics));
    }
}

} // namespace retort
