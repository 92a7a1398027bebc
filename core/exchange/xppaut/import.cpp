#include "exchange/xppaut/import.h"

#include "exchange/xppaut/arrays.h"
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
            // The elements of an array share their line, and mostly their faults.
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
        : file_(file), notes_(notes), symbols_(file.statements, notes), formulas_(file, symbols_, notes),
          events_(symbols_, formulas_, notes) {}

    Listing run() {
        // Sums and shifts need the values of derived parameters, wherever in the file those stand.
        writeAll({StatementKind::Parameter, StatementKind::Number, StatementKind::Derived});
        writeAll({StatementKind::Fixed, StatementKind::Function});
        writeAll({StatementKind::Rate, StatementKind::Auxiliary});
        writeAll({StatementKind::Global});
        checkOrderOfEvaluation();
        writeStates();
        return listing();
    }

private:
    void writeAll(const std::set<StatementKind>& kinds) {
        for (const Statement& statement : file_.statements) {
            if (kinds.contains(statement.kind)) {
                write(statement);
            }
        }
    }

    void write(const Statement& statement) {
        if (statement.kind == StatementKind::Global) {
            for (const std::string& event : events_.eventsFor(statement)) {
                add(statement, event);
            }
        } else if (statement.kind == StatementKind::Function) {
            writeFunction(statement);
        } else if (!symbols_.modelName(statement).empty() && !formulas_.isSwitched(statement)) {
            add(statement, leftSideOf(statement) + " = " + formulas_.define(statement).text);
        }
    }

    std::string leftSideOf(const Statement& statement) const {
        const std::string& name = symbols_.modelName(statement);
        switch (statement.kind) {
        case StatementKind::Parameter: return "param " + name;
        case StatementKind::Number: return "const " + name;
        case StatementKind::Rate: return name + "'";
        default: return "let " + name;
        }
    }

    void writeFunction(const Statement& function) {
        Replacements arguments;
        std::vector<Written> names;
        for (const Name& argument : function.arguments) {
            names.push_back({symbols_.argumentName(argument)});
            if (!arguments.try_emplace(argument.key(), names.back()).second) {
                throw errorAt(argument.position, "the argument " + inQuotes(argument.spelling) + " is named twice");
            }
        }
        add(function, "fn " + writtenCall(symbols_.modelName(function), names).text + " = " +
                          formulas_.define(function, arguments).text);
    }

    /// A let is always up to date. XPPAUT works out derived parameters before the run, and fixed quantities in the
    /// order of the file.
    void checkOrderOfEvaluation() {
        for (const Statement& statement : file_.statements) {
            if (statement.kind == StatementKind::Derived || statement.kind == StatementKind::Fixed) {
                for (const std::string& key : formulas_.usedBy(statement, {StatementKind::Function})) {
                    checkUse(statement, symbols_.find(key));
                }
            }
        }
    }

    /// `used` is null for time.
    void checkUse(const Statement& user, const Statement* used) {
        const bool isFixed = used != nullptr && used->kind == StatementKind::Fixed;
        if (user.kind == StatementKind::Derived && (used == nullptr || isFixed || used->kind == StatementKind::Rate)) {
            throw errorAt(user.subject.position, "a derived parameter may use only numbers and parameters, not " +
                                                     inQuotes(used == nullptr ? "t" : used->subject.spelling));
        }
        if (isFixed && used > &user) {
            notes_.add("fixed quantities used before their definition are up to date, where XPPAUT's lag behind",
                       symbols_.modelName(*used));
        }
    }

    /// States are declared together, in the order of their equations and before the first.
    void writeStates() {
        const auto first = std::ranges::find(file_.statements, StatementKind::Rate, &Statement::kind);
        if (first == file_.statements.end()) {
            throw errorAt({}, "the file has no differential equation");
        }
        firstRate_ = &*first;
        const Replacements initial = events_.initialValues(file_);
        for (const StatementKind kind : {StatementKind::Rate, StatementKind::Parameter}) {
            for (const Statement& statement : file_.statements) {
                if (statement.kind == kind && initial.contains(statement.subject.key())) {
                    writeState(statement, initial.at(statement.subject.key()));
                }
            }
        }
    }

    void writeState(const Statement& statement, const Written& initial) {
        const std::string& name = symbols_.modelName(statement);
        stateLines_.emplace_back("state " + name + " = " + initial.text, statement.subject.position);
        count(stateLines_.back().first, statement);
        if (statement.kind == StatementKind::Parameter) {
            add(statement, name + "' = 0");
        }
    }

    void add(const Statement& statement, const std::string& line) {
        count(line, statement);
        lines_[&statement].push_back(line);
    }

    void count(const std::string& line, const Statement& statement) {
        bytes_ += line.size();
        if (bytes_ > limits::modelBytes) {
            throw limitError(statement.subject.position, "the converted model", limits::modelBytes, "byte");
        }
    }

    Listing listing() {
        if (file_.duration <= 0) {
            notes_.add("'total' is not positive, so it gives no run length");
        }
        Listing result;
        for (const std::string& note : notes_.texts()) {
            result.add("# Note: " + note, {});
        }
        result.add({}, {});
        for (const std::string& helper : formulas_.helpers()) {
            result.add(helper, {});
        }
        for (const Statement& statement : file_.statements) {
            if (&statement == firstRate_) {
                for (const auto& [line, origin] : stateLines_) {
                    result.add(line, origin);
                }
            }
            list(statement, result);
        }
        return result;
    }

    void list(const Statement& statement, Listing& result) {
        std::vector<std::string>& lines = lines_[&statement];
        if (statement.comment && !lines.empty()) {
            lines.front() += "  #" + *statement.comment;
        } else if (statement.comment || statement.kind == StatementKind::Remark) {
            lines.push_back(statement.comment ? "#" + *statement.comment : std::string());
        }
        for (const std::string& line : lines) {
            result.add(line, statement.subject.position);
        }
    }

    const OdeFile& file_;
    Notes& notes_;
    Symbols symbols_;
    FormulaWriter formulas_;
    EventWriter events_;
    std::map<const Statement*, std::vector<std::string>> lines_;
    std::vector<std::pair<std::string, Position>> stateLines_;
    const Statement* firstRate_ = nullptr;
    std::size_t bytes_ = 0;
};

XppConversion convert(std::string_view text) {
    Notes notes;
    const OdeFile file = readStatements(expandArrays(readLines(text, notes)), notes);
    const Listing listing = Converter(file, notes).run();
    listing.requireCompiles();
    return {listing.text(), notes.texts(), file.duration > 0 ? std::optional(file.duration) : std::nullopt};
}

} // namespace
} // namespace retort::xpp

namespace retort {

XppConversion convertXpp(const std::string& fileName, std::string_view text) {
    try {
        return xpp::convert(text);
    } catch (const InputError& error) {
        std::vector<Diagnostic> diagnostics = error.diagnostics();
        for (Diagnostic& diagnostic : diagnostics) {
            diagnostic.place.file = fileName;
        }
        throw InputError(std::move(diagnostics));
    }
}

} // namespace retort
