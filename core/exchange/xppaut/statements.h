#pragma once

#include "exchange/xppaut/expression.h"
#include "exchange/xppaut/lines.h"

namespace retort::xpp {

enum class DefinitionKind {
    Parameter,      ///< par a=1
    Number,         ///< number a=1
    Derived,        ///< !a=2*b
    Fixed,          ///< a=x+y
    Auxiliary,      ///< aux a=x+y
    Function,       ///< f(u,v)=u+v
    Rate,           ///< x'=-x
    Initial,        ///< init x=1
    InitialFormula, ///< x[1..9](0)=a*[j]
};

/// subject(arguments) = value, where only a function has arguments.
struct Definition {
    DefinitionKind kind = DefinitionKind::Parameter;
    Name subject;
    Expression value;
    int entry = 0; ///< Its index in OdeFile::entries.
    std::vector<Name> arguments;
};

struct Assignment {
    Name target;
    Expression value;
};

/// XPPAUT's event: global direction condition {assignments}
struct Global {
    int direction = 0; ///< The sign with which the condition crosses zero: -1, 0 or 1.
    Expression condition;
    Position position;
    int entry = 0;
    std::vector<Assignment> assignments;
};

/// The place of a definition, a global or a comment in the file, which the converted text keeps.
struct Entry {
    Position position;
    std::optional<std::string> comment;
    bool isCommentOnly = false; ///< Without a comment, it is then an empty line.
};

struct OdeFile {
    std::vector<Entry> entries;
    std::vector<Definition> definitions;
    std::vector<Global> globals;
    double startTime = 0;
    double duration = 20;
};

/// Reads lines whose arrays are expanded. A list such as "par a=1,b=2" gives one definition for each name.
OdeFile readStatements(const std::vector<Line>& lines, Notes& notes);

} // namespace retort::xpp
