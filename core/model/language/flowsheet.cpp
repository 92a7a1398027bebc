#include "model/language/flowsheet.h"

#include "model/language/arrays.h"
#include "model/model_limits.h"
#include "support/text.h"

namespace retort {
namespace {

/// A sum of products of names, written as postfix terms that all point to one place.
class SumWriter {
public:
    explicit SumWriter(Span span) : span_(span) {}

    void add(double sign, const std::string& name, const std::string& factor = {}) {
        terms_.push_back({TermKind::Name, name, 0, 0, span_, span_});
        if (!factor.empty()) {
            terms_.push_back({TermKind::Name, factor, 0, 0, span_, span_});
            apply("*");
        }
        apply(sign > 0 ? "+" : "-");
    }

    void subtract(const Expression& value) {
        terms_.insert(terms_.end(), value.begin(), value.end());
        apply("-");
    }

    Statement balance(std::string name) const {
        return {.kind = StatementKind::Balance, .subject = {std::move(name), span_}, .value = terms_};
    }

private:
    void apply(const std::string& symbol) { terms_.push_back({TermKind::Operator, symbol, 0, 2, span_, span_}); }

    Span span_;
    Expression terms_{{.token = span_, .whole = span_}};
};

double directionOf(const Assignment& stream) {
    return stream.value.front().number;
}

/// "F_Cu" for the stream F, and "F_Cu[3]" for F[3].
std::string fractionName(const std::string& stream, const std::string& component) {
    const std::string array = arrayOf(stream);
    return array + "_" + component + stream.substr(array.size());
}

class UnitWriter {
public:
    UnitWriter(const std::vector<Statement>& statements, const SourceText& source, Flowsheet& flowsheet)
        : source_(source), flowsheet_(flowsheet) {
        for (const Statement& statement : statements) {
            if (statement.isDeclaration()) {
                declared_.insert(statement.subject.name);
            } else if (statement.kind == StatementKind::Components) {
                readComponents(statement);
            }
        }
    }

    void write(const Statement& unit) {
        if (!unitNames_.insert(unit.subject.name).second) {
            throw source_.error(unit.subject.span, "there is a unit " + inQuotes(unit.subject.name) + " already");
        }
        flowsheet_.units.push_back(unit.subject.name);
        SumWriter mass(unit.body);
        for (const Assignment& stream : unit.assignments) {
            connect(unit, stream);
            mass.add(directionOf(stream), stream.target.name);
        }
        add(mass.balance("the mass balance of " + inQuotes(unit.subject.name)));
        if (unit.qualifier.name == "splitter" && directionOf(unit.assignments[1]) > 0) {
            throw source_.error(unit.assignments[1].target.span,
                                "a splitter has one inlet; mix the streams in a unit before it");
        }
        // With their sum given, the last component follows from the others and from the mass.
        const int balanced = sizeOf(components_.assignments) - (components_.value.empty() ? 0 : 1);
        for (int i = 0; i < balanced && unit.qualifier.name != "reactor"; ++i) {
            writeComponent(unit, components_.assignments[i].target.name);
        }
    }

    std::vector<Statement> finish() {
        if (!components_.assignments.empty() && flowsheet_.units.empty()) {
            throw source_.error(components_.body, "components need a flowsheet, such as unit mixer: F1, F2 -> F3");
        }
        return std::move(added_);
    }

private:
    void readComponents(const Statement& statement) {
        if (!components_.assignments.empty()) {
            throw source_.error(statement.body, "a model has one list of components");
        }
        std::set<std::string> names;
        for (const Assignment& component : statement.assignments) {
            if (!names.insert(component.target.name).second) {
                throw source_.error(component.target.span, inQuotes(component.target.name) + " is named twice");
            }
        }
        components_ = statement;
    }

    void add(Statement statement) {
        terms_ += 1 + sizeOf(statement.value);
        if (sizeOf(added_) == limits::statements || terms_ > limits::expandedTerms) {
            throw source_.error(statement.subject.span, "written out, the flowsheet exceeds the limit of " +
                                                            counted(limits::statements, "statement") + " or " +
                                                            counted(limits::expandedTerms, "term"));
        }
        added_.push_back(std::move(statement));
    }

    /// Makes a var of a name that the model does not declare itself, with the unit and range of `pattern`.
    void declare(const std::string& name, Span span, const Statement& pattern) {
        if (declared_.insert(name).second) {
            add({.kind = StatementKind::Var,
                 .subject = {name, span},
                 .unit = pattern.unit,
                 .low = pattern.low,
                 .high = pattern.high});
        }
    }

    void addStream(const Statement& unit, const Identifier& name) {
        Flowsheet::Stream& stream = flowsheet_.streams.emplace_back(Flowsheet::Stream{name.name});
        // A unit or a range, once given, holds for the streams of the units below as well.
        flowPattern_.unit = unit.unit.empty() ? flowPattern_.unit : unit.unit;
        if (!unit.low.empty()) {
            flowPattern_.low = unit.low;
            flowPattern_.high = unit.high;
        }
        declare(name.name, name.span, flowPattern_);
        SumWriter sum(name.span);
        for (const Assignment& component : components_.assignments) {
            declare(stream.fractions.emplace_back(fractionName(name.name, component.target.name)), name.span,
                    components_);
            sum.add(1, stream.fractions.back());
        }
        if (!components_.value.empty()) {
            sum.subtract(components_.value);
            add(sum.balance("the sum of the fractions in " + inQuotes(name.name)));
        }
    }

    void connect(const Statement& unit, const Assignment& listed) {
        const Identifier& name = listed.target;
        const auto [place, isNew] = streamNumbers_.try_emplace(name.name, sizeOf(flowsheet_.streams));
        if (isNew) {
            addStream(unit, name);
        }
        Flowsheet::Stream& stream = flowsheet_.streams[place->second];
        const bool isInlet = directionOf(listed) > 0;
        int& end = isInlet ? stream.to : stream.from;
        if (end != Flowsheet::outside) {
            throw source_.error(name.span, inQuotes(name.name) + (isInlet ? " already enters " : " already leaves ") +
                                               inQuotes(flowsheet_.units[end]) +
                                               "; a stream has one source and one destination");
        }
        end = sizeOf(flowsheet_.units) - 1;
        if (stream.from == stream.to) {
            throw source_.error(name.span, inQuotes(name.name) + " cannot both enter and leave one unit");
        }
    }

    void writeComponent(const Statement& unit, const std::string& component) {
        const std::string& inlet = unit.assignments.front().target.name;
        SumWriter carried(unit.body);
        for (const Assignment& stream : unit.assignments) {
            const std::string& name = stream.target.name;
            carried.add(directionOf(stream), name, fractionName(name, component));
            if (unit.qualifier.name == "splitter" && name != inlet) {
                SumWriter equality(unit.body);
                equality.add(1, fractionName(inlet, component));
                equality.add(-1, fractionName(name, component));
                add(equality.balance(joined({"the split of", component, "into", inQuotes(name)}, " ")));
            }
        }
        if (unit.qualifier.name == "unit") {
            add(carried.balance("the " + component + " balance of " + inQuotes(unit.subject.name)));
        }
    }

    const SourceText& source_;
    Flowsheet& flowsheet_;
    Statement components_;
    Statement flowPattern_;
    std::set<std::string> declared_;
    std::set<std::string> unitNames_;
    std::map<std::string, int> streamNumbers_;
    std::vector<Statement> added_;
    int terms_ = 0;
};

} // namespace

std::vector<Statement> withUnitsWrittenOut(std::vector<Statement> statements, const SourceText& source,
                                           Flowsheet& flowsheet) {
    if (std::ranges::none_of(statements, [](const Statement& statement) {
            return statement.kind == StatementKind::Unit || statement.kind == StatementKind::Components;
        })) {
        return statements;
    }
    UnitWriter writer(statements, source, flowsheet);
    for (const Statement& statement : statements) {
        if (statement.kind == StatementKind::Unit) {
            writer.write(statement);
        }
    }
    std::ranges::move(writer.finish(), std::back_inserter(statements));
    return statements;
}

} // namespace retort
