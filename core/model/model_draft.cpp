#include "model/model_draft.h"

#include "model/parser.h"
#include "model/text_edits.h"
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
    : model_(model), setting_(model.setting(values)), original_(textWithValues(source, values)),
      names_{"t", "pi", "inf"} {
    SourceText text;
    statements_ = parseModel(text, text.addFile(source.fileName, original_));
    for (const Statement& statement : statements_) {
        names_.insert(statement.subject.name);
    }
}

std::string ModelDraft::freshName(const std::string& stem) {
    std::string name = stem;
    for (int number = 2; !names_.insert(name).second; ++number) {
        name = stem + "_" + std::to_string(number);
    }
    return name;
}

const Statement& ModelDraft::declarationOf(const std::string& name) const {
    return *std::ranges::find_if(statements_, [&name](const Statement& statement) {
        return statement.subject.name == name &&
               (statement.kind == StatementKind::Parameter || statement.kind == StatementKind::State);
    });
}

void ModelDraft::release(const std::string& parameter, const std::string& heir) {
    const Statement& declaration = declarationOf(parameter);
    replace(heir.empty() ? declaration.whole : declaration.subject.span,
            heir.empty() ? "# " + parameter + " is set below." : heir);
    // A start or a range may follow a parameter, but not what moves during a run.
    const NodeId released = model_.parameters()[indexOfName(model_.parameters(), parameter)].node;
    for (int i = 0; i < model_.stateCount(); ++i) {
        const State& state = model_.states()[i];
        const auto follows = [&](const NodeIds& nodes) {
            const Graph& graph = model_.equations().graph;
            return std::ranges::any_of(nodes, [&graph](NodeId node) { return graph.dependence(node).parameters; }) &&
                   std::ranges::count(graph.reachableFrom(nodes), released) > 0;
        };
        if (follows({state.initial})) {
            setValue(state.name, modelNumber(setting_.initial[i]));
        }
        if (follows({state.low, state.high})) {
            setRange(state.name, setting_.bounds[i]);
        }
    }
}

void ModelDraft::setValue(const std::string& name, const std::string& formula) {
    replace(declarationOf(name).value.back().whole, formula);
}

void ModelDraft::setRange(const std::string& name, Range range) {
    const Statement& declaration = declarationOf(name);
    if (declaration.low.empty()) {
        replace({declaration.whole.end, declaration.whole.end}, tailOf({}, range));
    } else {
        replace(declaration.low.back().whole, endText(range.low));
        replace(declaration.high.back().whole, endText(range.high));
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
    addLine("let " + parameter + " = " + formula + tailOf(declarationOf(parameter).unit));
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
    std::vector<std::pair<Span, std::string>> edits;
    edits.reserve(edits_.size());
    for (const auto& [begin, edit] : edits_) {
        edits.push_back(edit);
    }
    return withReplacements(original_, edits) + (original_.ends_with('\n') ? "" : "\n") + lines_ + tables_;
}

} // namespace retort
