#pragma once

#include "model/editing/statement_edits.h"
#include "model/model.h"

#include <set>

namespace retort {

/// A model's text on its way to a new model: the old lines stay as the user wrote them, and new ones follow.
class ModelDraft {
public:
    /// `model` is compiled from `source`. The text takes `values` for its own.
    ModelDraft(const ModelSource& source, const Model& model, const NamedValues& values);

    /// `stem`, without brackets, and with a number after it if the name is taken. It is taken from then on.
    std::string freshName(const std::string& stem);

    /// Frees a parameter's name for a let. The parameter lives on as `heir`, unless that is empty.
    void release(const std::string& parameter, const std::string& heir);

    void setValue(const std::string& name, const std::string& formula);
    void setRange(const std::string& name, Range range);

    void addHeading(const std::string& text);
    void addLine(const std::string& statement, const std::string& remark = {});

    /// These return the name, which is made fresh.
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
    const Statement& declarationOf(const std::string& name) const { return *edits_.declarationOf(name); }

    const Model& model_;
    Setting setting_;
    StatementEdits edits_;
    std::set<std::string> names_;

    std::string lines_;
    std::string tables_;
};

/// `formula` held within a range, of which either end may be infinite.
std::string clampedText(const std::string& formula, Range range);

/// A computed number, to twelve digits.
std::string modelNumber(double value);

} // namespace retort
