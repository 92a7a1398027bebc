#pragma once

#include "model/editing/statement_edits.h"
#include "model/model.h"

#include <set>

namespace retort {

struct ValueDeclaration;

/// Builds the text of a new model, such as a closed loop, from an existing one. The user's lines stay as they were
/// written, and new lines follow.
class ModelDraft {
public:
    /// `model` must be compiled from `source`. `values` are written into the text.
    ModelDraft(const ModelSource& source, const Model& model, const NamedValues& values);

    /// Reserves an unused name: `stem` without brackets, and with a number after it if necessary.
    std::string freshName(const std::string& stem);

    /// Frees a parameter's name for an algebraic variable. The parameter is renamed, or removed if `newName` is empty.
    void release(const std::string& parameter, const std::string& newName);

    void setValue(const std::string& name, const std::string& formula);
    void setRange(const std::string& name, Range range);

    void addHeading(const std::string& text);
    void addLine(const std::string& statement, const std::string& remark = {});

    /// These two return the name that freshName makes of `stem`.
    std::string addParameter(const std::string& stem, double value, const std::string& unit, Range range,
                             const std::string& remark);
    std::string addState(const std::string& stem, const std::string& initial, const std::string& unit, Range range,
                         const std::string& remark);

    /// Gives a released parameter its formula.
    void define(const std::string& parameter, const std::string& formula);

    /// Tables go last, being long. Each row starts with the argument.
    void addTable(const std::vector<std::string>& names, const std::vector<std::vector<double>>& rows,
                  const std::string& remark);

    std::string text() const;

private:
    const ValueDeclaration& declarationOf(const std::string& name) const;

    const Model& model_;
    Setting setting_;
    StatementEdits edits_;
    std::set<std::string> names_;

    std::string lines_;
    std::string tables_;
};

/// `formula` clamped to a range, either end of which may be infinite.
std::string clampedText(const std::string& formula, Range range);

/// A computed number as model text, with twelve digits.
std::string modelNumber(double value);

} // namespace retort
