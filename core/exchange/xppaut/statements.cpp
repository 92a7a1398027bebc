#include "exchange/xppaut/statements.h"

#include "support/text.h"

namespace retort::xpp {
namespace {

void skipCommas(Cursor& cursor) {
    while (cursor.accept(",")) {
    }
}

/// XPPAUT knows a method by its first letter, and iterates a map when it knows none.
void requireContinuousMethod(const Name& option, const Text& method) {
    const std::string key = lowerCase(method.view());
    if (key.starts_with('d')) {
        throw unsupported(option.position, "a map ('meth=discrete')");
    }
    if (key.find_first_of("abcegmqrsvy258") != 0) {
        throw errorAt(option.position, "unknown method " + inQuotes(key) + ", which XPPAUT would take for a map");
    }
}

class XppStatementReader {
public:
    explicit XppStatementReader(Notes& notes) : notes_(notes) {}

    OdeFile run(const std::vector<Line>& lines) {
        for (const Line& line : lines) {
            const std::size_t countBefore = file_.statements.size();
            read(line);
            if (file_.statements.size() == countBefore && (line.comment || line.kind == LineKind::Remark)) {
                file_.statements.push_back({.subject = {{}, line.text.position()}});
            }
            if (file_.statements.size() > countBefore) {
                file_.statements[countBefore].comment = line.comment;
            }
        }
        return std::move(file_);
    }

private:
    void read(const Line& line) {
        Cursor cursor(line.text);
        switch (line.kind) {
        case LineKind::Definition: readDefinition(cursor, line.hasOwnRange); break;
        case LineKind::Parameters: readList(cursor, StatementKind::Parameter); break;
        case LineKind::Numbers: readList(cursor, StatementKind::Number); break;
        case LineKind::Initials: readList(cursor, StatementKind::Initial); break;
        case LineKind::Auxiliary: readAuxiliary(cursor); break;
        case LineKind::Global: readGlobal(cursor); break;
        case LineKind::Options: readOptions(cursor); break;
        case LineKind::Boundary: notes_.add("boundary conditions are passed over"); break;
        case LineKind::Only: notes_.add("'only' is passed over; every quantity is reported"); break;
        case LineKind::Set: notes_.add("named sets are passed over", std::string(cursor.takeUntil(" {").view())); break;
        case LineKind::Remark:
        case LineKind::Block:
        case LineKind::Done: break;
        }
    }

    /// Where XPPAUT wants a number, it takes what one there is at the start and ignores the rest.
    double leadingNumber(const Name& name, const Text& text) {
        Cursor cursor(text);
        const bool isNegative = !cursor.accept("+") && cursor.accept("-");
        const double value = cursor.number().value_or(0) * (isNegative ? -1 : 1);
        if (!cursor.atEnd()) {
            notes_.add("as in XPPAUT, only the number at the start of a value counts",
                       name.spelling + " is " + exactNumber(value) + " and not " + inQuotes(trimmed(text.view())));
        }
        return value;
    }

    void addValue(StatementKind kind, const Name& name, const Text& text) {
        file_.statements.push_back(
            {.kind = kind, .subject = name, .value = {.name = name, .number = leadingNumber(name, text)}});
    }

    void addFormula(StatementKind kind, const Name& name, Cursor& cursor) {
        cursor.expect("=");
        file_.statements.push_back({.kind = kind, .subject = name, .value = readExpression(cursor, notes_)});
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
            notes_.addLine("a value after '=' and a blank is used, though XPPAUT would miss it", cursor.position());
        }
        return cursor.takeUntil(" ,");
    }

    void readList(Cursor& cursor, StatementKind kind) {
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

    /// XPPAUT knows an option by its start.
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
            notes_.add("states are not wrapped onto a circle ('fold', 'tor_per'), so they can differ from XPPAUT's by "
                       "whole periods",
                       key.starts_with("fold") ? std::string(value.view()) : std::string());
        } else if (key == "dt" && value.view().starts_with('-')) {
            notes_.add("a negative 'dt' makes XPPAUT run backwards in time; Retort runs forwards");
        } else if (key.starts_with("poi")) {
            notes_.add("the Poincaré map is passed over; the whole trajectory is reported");
        } else {
            notes_.add("plot and numerical options are passed over", key);
        }
    }

    void readAuxiliary(Cursor& cursor) {
        const Text label = cursor.takeUntil("=");
        if (label.size() == 0) {
            throw cursor.unexpected("a name");
        }
        addFormula(StatementKind::Auxiliary, {std::string(trimmed(label.view())), label.position()}, cursor);
    }

    void readDefinition(Cursor& cursor, bool hasOwnRange) {
        if (cursor.accept("!")) {
            addFormula(StatementKind::Derived, cursor.name(), cursor);
            return;
        }
        const Name name = cursor.name();
        if (cursor.accept("'")) {
            addFormula(StatementKind::Rate, name, cursor);
        } else if (name.key().starts_with('d') && name.spelling.size() > 1 && cursor.accept("/")) {
            cursor.expect("dt");
            addFormula(StatementKind::Rate, {name.spelling.substr(1), name.position}, cursor);
        } else if (!cursor.accept("(")) {
            addFormula(StatementKind::Fixed, name, cursor);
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
            addFormula(StatementKind::InitialFormula, name, cursor);
        } else {
            cursor.expect("=");
            addValue(StatementKind::Initial, name, cursor.takeUntil(""));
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
        addFormula(StatementKind::Function, name, cursor);
        file_.statements.back().arguments = std::move(arguments);
    }

    void readGlobal(Cursor& cursor) {
        const Text sign = cursor.takeUntil(" {");
        const double direction = parseNumber(sign.view()).value_or(notANumber);
        if (direction != 1 && direction != 0 && direction != -1) {
            throw errorAt(sign.position(), "the sign of a global must be 1, -1 or 0");
        }
        const bool hasBraces = cursor.accept("{");
        Statement global{.kind = StatementKind::Global,
                         .subject = {{}, sign.position()},
                         .value = readExpression(cursor, notes_),
                         .direction = static_cast<int>(direction)};
        cursor.expect(hasBraces ? "}" : "");
        cursor.expect("{");
        do {
            Name target = cursor.name();
            cursor.expect("=");
            global.assignments.push_back({std::move(target), readExpression(cursor, notes_)});
        } while (cursor.accept(";") && !cursor.rest().starts_with('}'));
        cursor.expect("}");
        cursor.expectEnd();
        file_.statements.push_back(std::move(global));
    }

    Notes& notes_;
    OdeFile file_;
};

} // namespace

OdeFile readStatements(const std::vector<Line>& lines, Notes& notes) {
    return XppStatementReader(notes).run(lines);
}

} // namespace retort::xpp
