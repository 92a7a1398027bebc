#include "model/editing/model_draft.h"

#include "model/editing/text_edits.h"
#include "model/language/arrays.h"
#include "model/language/syntax.h"
#include "support/text.h"

namespace retort {
namespace {

std::string commentOf(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    return "# " + text;
}

std::string endText(double end) {
    if (std::isinf(end)) {
        return end < 0 ? "-inf" : "inf";
    }
    return modelNumber(end);
}

std::string tailOf(const std::string& unit, Range range = {}) {
    return (unit.empty() ? "" : " \"" + unit + "\"") +
           (range == Range() ? "" : " in [" + endText(range.low) + ", " + endText(range.high) + "]");
}

} // namespace

std::string modelNumber(double value) {
    return briefNumber(value, 12);
}

std::string clampedText(const std::string& formula, Range range) {
    if (range.isBounded()) {
        return "clamp(" + formula + ", " + modelNumber(range.low) + ", " + modelNumber(range.high) + ")";
    }
    if (std::isfinite(range.low)) {
        return "max(" + formula + ", " + modelNumber(range.low) + ")";
    }
    return std::isfinite(range.high) ? "min(" + formula + ", " + modelNumber(range.high) + ")" : formula;
}

ModelDraft::ModelDraft(const ModelSource& source, const Model& model, const NamedValues& values)
    : model_(model), setting_(model.setting(values)),
      edits_({source.fileName, textWithValues(source, values), source.constants}, {}), names_{"t", "pi", "inf"} {
    for (const Statement& statement : edits_.statements()) {
        names_.insert(arrayOf(statement.subject().name));
        statement.forEachPart([](const Expression& /*part*/) {},
                              [this](const std::vector<Identifier>& listed) {
                                  std::ranges::for_each(
                                      listed, [this](const Identifier& one) { names_.insert(arrayOf(one.name)); });
                              });
        for (const auto& [counter, value] : statement.counters) {
            names_.insert(counter);
        }
    }
}

const ValueDeclaration& ModelDraft::declarationOf(const std::string& name) const {
    return *edits_.declarationOf(name)->as<ValueDeclaration>();
}

std::string ModelDraft::freshName(const std::string& stem) {
    std::string plain = stem;
    std::erase(plain, ']');
    std::ranges::replace_if(
        plain, [](char letter) { return letter == '[' || letter == ',' || letter == '-'; }, '_');
    std::string name = plain;
    for (int number = 2; !names_.insert(name).second; ++number) {
        name = plain + "_" + std::to_string(number);
    }
    return name;
}

void ModelDraft::release(const std::string& parameter, const std::string& newName) {
    const Statement& declaration = *edits_.declarationOf(parameter);
    edits_.replace(parameter, newName.empty() ? declaration.body : declaration.subject().span,
                   newName.empty() ? "# " + parameter + " is set below." : newName);
    // An initial value or a range may depend on a parameter but not on a time-varying value, so it becomes a number.
    const NodeId released = model_.parameters()[indexOfName(model_.parameters(), parameter)].node;
    for (int i = 0; i < model_.stateCount(); ++i) {
        const State& state = model_.states()[i];
        const auto dependsOnReleased = [&](const NodeIds& nodes) {
            const Graph& graph = model_.equations().graph;
            return std::ranges::any_of(nodes, [&graph](NodeId node) { return graph.dependence(node).parameters; }) &&
                   std::ranges::count(graph.reachableFrom(nodes), released) > 0;
        };
        if (dependsOnReleased({state.initial})) {
            setValue(state.name, modelNumber(setting_.initial[i]));
        }
        if (dependsOnReleased({state.low, state.high})) {
            setRange(state.name, setting_.bounds[i]);
        }
    }
}

void ModelDraft::setValue(const std::string& name, const std::string& formula) {
    edits_.replace(name, declarationOf(name).valueText, formula);
}

void ModelDraft::setRange(const std::string& name, Range range) {
    const UnitAndRange& domain = declarationOf(name).domain;
    if (domain.low.empty()) {
        const int end = edits_.declarationOf(name)->whole.end;
        edits_.replace(name, {end, end}, tailOf({}, range));
    } else {
        edits_.replace(name, domain.low.back().whole, endText(range.low));
        edits_.replace(name, domain.high.back().whole, endText(range.high));
    }
}

void ModelDraft::addHeading(const std::string& text) {
    lines_ += "\n" + commentOf(text) + "\n";
}

void ModelDraft::addLine(const std::string& statement, const std::string& remark) {
    lines_ += statement + (remark.empty() ? "" : "  " + commentOf(remark)) + "\n";
}

std::string ModelDraft::addParameter(const std::string& stem, double value, const std::string& unit, Range range,
                                     const std::string& remark) {
    std::string name = freshName(stem);
    addLine("param " + name + " = " + modelNumber(value) + tailOf(unit, range), remark);
    return name;
}

std::string ModelDraft::addState(const std::string& stem, const std::string& initial, const std::string& unit,
                                 Range range, const std::string& remark) {
    std::string name = freshName(stem);
    addLine("state " + name + " = " + initial + tailOf(unit, range), remark);
    return name;
}

void ModelDraft::define(const std::string& parameter, const std::string& formula) {
    addLine("let " + parameter + " = " + formula + tailOf(declarationOf(parameter).domain.unit));
}

void ModelDraft::addTable(const std::vector<std::string>& names, const std::vector<std::vector<double>>& rows,
                          const std::string& remark) {
    std::vector<std::string> lines;
    for (const std::vector<double>& row : rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), modelNumber);
        cells.front() = briefNumber(row.front(), 15);
        lines.push_back("    [" + joined(cells, ", ") + "]");
    }
    tables_ += "\n" + commentOf(remark) + "\ntable " + joined(names, ", ") + " = [\n" + joined(lines, ",\n") + "]\n";
}

std::string ModelDraft::text() const {
    const std::string own = edits_.text();
    return own + (own.ends_with('\n') ? "" : "\n") + lines_ + tables_;
}

} // namespace retort
