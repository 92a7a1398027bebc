#include "exchange/xppaut/statements.h"

#include "support/text.h"

namespace retort::xpp {
namespace {

void skipCommas(Cursor& cursor) {
    while (cursor.accept(",")) {
    }
}

/// XPPAUT recognises a method by its first letter, and treats the equations as a map if it recognises none.
void requireContinuousMethod(const Name& option, const Text& method) {
    const std::string key = lowerCase(method.view());
    if (key.starts_with('d')) {
        throw unsupported(option.position, "a map ('meth=discrete')");
    }
    if (key.find_first_of("abcegmqrsvy258") != 0) {
        throw errorAt(option.position, "unknown-choice",
                      "unknown method " + inQuotes(key) + ", which XPPAUT would take for a map");
    }
}

class XppStatementReader {
public:
    explicit XppStatementReader(Notes& notes) : notes_(notes) {}

    OdeFile run(const std::vector<Line>& lines) {
        for (const Line& line : lines) {
            const std::size_t first = file_.entries.size();
            read(line);
            if (file_.entries.size() > first) {
                file_.entries[first].comment = line.comment;
            } else if (line.comment || line.kind == LineKind::Comment) {
                file_.entries.push_back({line.text.position(), line.comment, true});
            }
        }
        return std::move(file_);
    }

private:
    void read(const Line& line) {
        Cursor cursor(line.text);
        switch (line.kind) {
        case LineKind::Definition: readDefinition(cursor, line.hasOwnRange); break;
        case LineKind::Parameters: readList(cursor, DefinitionKind::Parameter); break;
        case LineKind::Numbers: readList(cursor, DefinitionKind::Number); break;
        case LineKind::Initials: readList(cursor, DefinitionKind::Initial); break;
        case LineKind::Auxiliary: readAuxiliary(cursor); break;
        case LineKind::Global: readGlobal(cursor); break;
        case LineKind::Options: readOptions(cursor); break;
        case LineKind::Boundary: notes_.add("ignored-boundary", "boundary conditions are ignored"); break;
        case LineKind::Only: notes_.add("ignored-only", "'only' is ignored; every quantity is reported"); break;
        case LineKind::Set:
            notes_.add("ignored-sets", "named sets are ignored", std::string(cursor.takeUntil(" {").view()));
            break;
        case LineKind::Comment:
        case LineKind::Block:
        case LineKind::Done: break;
        }
    }

    /// Where XPPAUT expects a number, it reads the number at the start and ignores the rest.
    double leadingNumber(const Name& name, const Text& text) {
        Cursor cursor(text);
        const bool isNegative = !cursor.accept("+") && cursor.accept("-");
        const double value = cursor.number().value_or(0) * (isNegative ? -1 : 1);
        if (!cursor.atEnd()) {
            notes_.add("leading-number", "as in XPPAUT, only the number at the start of a value counts",
                       name.spelling + " is " + exactNumber(value) + " and not " + inQuotes(trimmed(text.view())));
        }
        return value;
    }

    int addEntry(Position position) {
        file_.entries.push_back({position});
        return sizeOf(file_.entries) - 1;
    }

    void addValue(DefinitionKind kind, const Name& name, const Text& text) {
        file_.definitions.push_back(
            {kind, name, {.name = name, .number = leadingNumber(name, text)}, addEntry(name.position)});
    }

    void addFormula(DefinitionKind kind, const Name& name, Cursor& cursor) {
        cursor.expect("=");
        file_.definitions.push_back({kind, name, readExpression(cursor, notes_), addEntry(name.position)});
        cursor.expectEnd();
    }

    /// The value of an item of a list; empty if it has none.
    Text takeValue(Cursor& cursor) {
        if (!cursor.accept("=")) {
            return {};
        }
        Cursor ahead = cursor;
        ahead.takeUntil(" ,=");
        if (cursor.followsBlank() && ahead.accept("=")) {
            return {};
        }
        if (cursor.followsBlank() && !cursor.atEnd()) {
            notes_.addLine("blank-before-value",
                           "a value after '=' and a blank is used, though XPPAUT would not read it", cursor.position());
        }
        return cursor.takeUntil(" ,");
    }

    void readList(Cursor& cursor, DefinitionKind kind) {
        for (skipCommas(cursor); !cursor.atEnd(); skipCommas(cursor)) {
            const Name name = cursor.name();
            addValue(kind, name, takeValue(cursor));
        }
    }

    void readOptions(Cursor& cursor) {
        for (skipCommas(cursor); !cursor.atEnd(); skipCommas(cursor)) {
            const Name name = cursor.name();
            applyOption(name, takeValue(cursor));
        }
    }

    /// XPPAUT recognises an option by its first letters.
    void applyOption(const Name& name, const Text& value) {
        const std::string key = name.key();
        if (key.starts_with("meth")) {
            requireContinuousMethod(name, value);
        }
        if (key.starts_with("dll_")) {
            throw unsupported(name.position, "exported C code (" + inQuotes(name.spelling) + ")");
        }
        if (key.starts_with("total")) {
            file_.duration = leadingNumber(name, value);
        } else if (key.starts_with("t0")) {
            file_.startTime = leadingNumber(name, value);
        } else if (key.starts_with("fold") || key.starts_with("tor_per")) {
            notes_.add("not-wrapped",
                       "states are not wrapped onto a circle ('fold', 'tor_per'), so they can differ from XPPAUT's by "
                       "whole periods",
                       key.starts_with("fold") ? std::string(value.view()) : std::string());
        } else if (key == "dt" && value.view().starts_with('-')) {
            notes_.add("negative-step", "a negative 'dt' makes XPPAUT run backwards in time; Retort runs forwards");
        } else if (key.starts_with("poi")) {
            notes_.add("ignored-poincare-map", "the Poincaré map is ignored; the whole trajectory is reported");
        } else {
            notes_.add("ignored-options", "plot and numerical options are ignored", key);
        }
    }

    void readAuxiliary(Cursor& cursor) {
        const Text label = cursor.takeUntil("=");
        if (label.size() == 0) {
            throw cursor.unexpected("a name");
        }
        addFormula(DefinitionKind::Auxiliary, {std::string(trimmed(label.view())), label.position()}, cursor);
    }

    void readDefinition(Cursor& cursor, bool hasOwnRange) {
        if (cursor.accept("!")) {
            addFormula(DefinitionKind::Derived, cursor.name(), cursor);
            return;
        }
        const Name name = cursor.name();
        if (cursor.accept("'")) {
            addFormula(DefinitionKind::Rate, name, cursor);
        } else if (name.key().starts_with('d') && name.spelling.size() > 1 && cursor.accept("/")) {
            cursor.expect("dt");
            addFormula(DefinitionKind::Rate, {name.spelling.substr(1), name.position}, cursor);
        } else if (!cursor.accept("(")) {
            addFormula(DefinitionKind::Fixed, name, cursor);
        } else if (cursor.accept("0")) {
            readInitial(name, cursor, hasOwnRange);
        } else {
            readFunction(name, cursor);
        }
    }

    /// XPPAUT evaluates x(0)=formula for arrays only; for a single state the formula is the history of a delay.
    void readInitial(const Name& name, Cursor& cursor, bool hasOwnRange) {
        cursor.expect(")");
        if (hasOwnRange) {
            addFormula(DefinitionKind::InitialFormula, name, cursor);
        } else {
            cursor.expect("=");
            addValue(DefinitionKind::Initial, name, cursor.takeUntil(""));
        }
    }

    void readFunction(const Name& name, Cursor& cursor) {
        std::vector<Name> arguments;
        do {
            arguments.push_back(cursor.name());
        } while (cursor.accept(","));
        if (arguments.back().key() == "t" && cursor.accept("+")) {
            throw unsupported(name.position, "a map (" + inQuotes(name.spelling + "(t+1)=") + ")");
        }
        cursor.expect(")");
        addFormula(DefinitionKind::Function, name, cursor);
        file_.definitions.back().arguments = std::move(arguments);
    }

    void readGlobal(Cursor& cursor) {
        const Text sign = cursor.takeUntil(" {");
        const double direction = parseNumber(sign.view()).value_or(notANumber);
        if (direction != 1 && direction != 0 && direction != -1) {
            throw errorAt(sign.position(), "out-of-range", "the sign of a global must be 1, -1 or 0");
        }
        const bool hasBraces = cursor.accept("{");
        Global global{static_cast<int>(direction), readExpression(cursor, notes_), sign.position(),
                      addEntry(sign.position())};
        cursor.expect(hasBraces ? "}" : "");
        cursor.expect("{");
        do {
            Name target = cursor.name();
            cursor.expect("=");
            global.assignments.push_back({std::move(target), readExpression(cursor, notes_)});
        } while (cursor.accept(";") && !cursor.rest().starts_with('}'));
        cursor.expect("}");
        cursor.expectEnd();
        file_.globals.push_back(std::move(global));
    }

    Notes& notes_;
    OdeFile file_;
};

} // namespace

OdeFile readStatements(const std::vector<Line>& lines, Notes& notes) {
    return XppStatementReader(notes).run(lines);
}

} // namespace retort::xpp
