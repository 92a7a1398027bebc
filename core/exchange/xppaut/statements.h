#pragma once

#include "exchange/xppaut/expression.h"
#include "exchange/xppaut/lines.h"

namespace retort::xpp {

enum class StatementKind {
    Remark,
    Parameter,
    Number,
    Derived,
    Fixed,
    Auxiliary,
    Function,
    Rate,
    Initial,
    InitialFormula,
    Global
};

struct Assignment {
    Name target;
    Expression value;
};

struct Statement {
    StatementKind kind = StatementKind::Remark;
    Name subject;     ///< Of a remark or a global, only the position.
    Expression value; ///< Of a global, the condition.
    std::vector<Name> arguments;
    int direction = 0; ///< Of a global: -1, 0 or 1.
    std::vector<Assignment> assignments;
    std::optional<std::string> comment;
};

struct OdeFile {
    std::vector<Statement> statements;
    double startTime = 0;
    double duration = 20;
};

/// Reads lines whose arrays are written out. A list such as "par a=1,b=2" gives one statement a name.
OdeFile readStatements(const std::vector<Line>& lines, Notes& notes);

} // namespace retort::xpp
