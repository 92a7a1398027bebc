#include "model/language/flowsheet.h"

#include "model/language/arrays.h"
#include "model/model_limits.h"
#include "support/text.h"

#include <set>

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

    BalanceStatement balance(std::string label) const { return {terms_, std::move(label)}; }

private:
    void apply(const std::string& symbol) { terms_.push_back({TermKind::Operator, symbol, 0, 2, span_, span_}); }

    Span span_;
    Expression terms_{{.token = span_, .whole = span_}};
};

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
            if (statement.is<Declaration>()) {
                declared_.insert(statement.subject().name);
            } else if (const auto* components = statement.as<ComponentsStatement>()) {
                readComponents(*components, statement.body);
            }
        }
    }

    void write(const UnitStatement& unit, Span text) {
        const std::string& name = unit.subject.name;
        if (!unitNames_.insert(name).second) {
            throw source_.error(unit.subject.span, "named-twice", "there is already a unit " + inQuotes(name));
        }
        flowsheet_.units.push_back(name);
        SumWriter mass(text);
        forEachStream(unit, [&](const Identifier& stream, double sign) {
            connect(unit, stream, sign > 0);
            mass.add(sign, stream.name);
        });
        add(mass.balance("the mass balance of " + inQuotes(name)), text);
        if (unit.type == UnitStatement::Type::Splitter && unit.inlets.size() > 1) {
            throw source_.error(unit.inlets[1].span, "several-inlets",
                                "a splitter has one inlet; mix the streams in a unit before it");
        }
        // If the fractions have a given sum, the balance of the last component follows from the other balances.
        const int balanced = sizeOf(components_.names) - (components_.sum.empty() ? 0 : 1);
        for (int i = 0; i < balanced && unit.type != UnitStatement::Type::Reactor; ++i) {
            writeComponent(unit, components_.names[i].name, text);
        }
    }

    std::vector<Statement> finish() {
        if (!components_.names.empty() && flowsheet_.units.empty()) {
            throw source_.error(componentsText_, "no-flowsheet",
                                "components need a flowsheet, such as unit mixer: F1, F2 -> F3");
        }
        return std::move(added_);
    }

private:
    /// The sign is 1 for an inlet and -1 for an outlet.
    static void forEachStream(const UnitStatement& unit, const std::function<void(const Identifier&, double)>& action) {
        std::ranges::for_each(unit.inlets, [&](const Identifier& stream) { action(stream, 1); });
        std::ranges::for_each(unit.outlets, [&](const Identifier& stream) { action(stream, -1); });
    }

    void readComponents(const ComponentsStatement& components, Span text) {
        if (!components_.names.empty()) {
            throw source_.error(text, "named-twice", "a model has one list of components");
        }
        std::set<std::string> names;
        for (const Identifier& component : components.names) {
            if (!names.insert(component.name).second) {
                throw source_.error(component.span, "named-twice", inQuotes(component.name) + " is named twice");
            }
        }
        components_ = components;
        componentsText_ = text;
    }

    void add(Statement::Form form, Span origin) {
        const auto* balance = std::get_if<BalanceStatement>(&form);
        terms_ += 1 + (balance == nullptr ? 0 : sizeOf(balance->residual));
        if (sizeOf(added_) == limits::statements || terms_ > limits::expandedTerms) {
            throw source_.error(origin, "size-limit",
                                "written out, the flowsheet exceeds the limit of " +
                                    counted(limits::statements, "statement") + " or " +
                                    counted(limits::expandedTerms, "term"));
        }
        added_.push_back({std::move(form)});
    }

    /// Adds a `var` for a name that the model does not declare itself.
    void declare(const std::string& name, Span span, const UnitAndRange& domain) {
        if (declared_.insert(name).second) {
            add(VarStatement{{{{{name, span}}, domain}}}, span);
        }
    }

    void addStream(const UnitAndRange& flows, const Identifier& name) {
        Flowsheet::Stream& stream = flowsheet_.streams.emplace_back(Flowsheet::Stream{name.name});
        // A unit of measure or a range, once given, also holds for the streams on the lines below.
        flows_.unit = flows.unit.empty() ? flows_.unit : flows.unit;
        if (!flows.low.empty()) {
            flows_ = {flows_.unit, flows.low, flows.high};
        }
        declare(name.name, name.span, flows_);
        SumWriter sum(name.span);
        for (const Identifier& component : components_.names) {
            declare(stream.fractions.emplace_back(fractionName(name.name, component.name)), name.span,
                    components_.fractions);
            sum.add(1, stream.fractions.back());
        }
        if (!components_.sum.empty()) {
            sum.subtract(components_.sum);
            add(sum.balance("the sum of the fractions in " + inQuotes(name.name)), name.span);
        }
    }

    void connect(const UnitStatement& unit, const Identifier& name, bool isInlet) {
        const auto [number, isNew] = streamNumbers_.try_emplace(name.name, sizeOf(flowsheet_.streams));
        if (isNew) {
            addStream(unit.flows, name);
        }
        Flowsheet::Stream& stream = flowsheet_.streams[number->second];
        int& end = isInlet ? stream.to : stream.from;
        if (end != Flowsheet::outside) {
            throw source_.error(name.span, "connected-twice",
                                inQuotes(name.name) + (isInlet ? " already enters " : " already leaves ") +
                                    inQuotes(flowsheet_.units[end]) + "; a stream has one source and one destination");
        }
        end = sizeOf(flowsheet_.units) - 1;
        if (stream.from == stream.to) {
            throw source_.error(name.span, "self-loop", inQuotes(name.name) + " cannot both enter and leave one unit");
        }
    }

    void writeComponent(const UnitStatement& unit, const std::string& component, Span text) {
        if (unit.type == UnitStatement::Type::General) {
            SumWriter flow(text);
            forEachStream(unit, [&](const Identifier& stream, double sign) {
                flow.add(sign, stream.name, fractionName(stream.name, component));
            });
            add(flow.balance("the " + component + " balance of " + inQuotes(unit.subject.name)), text);
            return;
        }
        for (const Identifier& outlet : unit.outlets) {
            SumWriter equality(text);
            equality.add(1, fractionName(unit.inlets.front().name, component));
            equality.add(-1, fractionName(outlet.name, component));
            add(equality.balance(joined({"the split of", component, "into", inQuotes(outlet.name)}, " ")), text);
        }
    }

    const SourceText& source_;
    Flowsheet& flowsheet_;
    ComponentsStatement components_;
    Span componentsText_;
    UnitAndRange flows_;
    std::set<std::string> declared_;
    std::set<std::string> unitNames_;
    std::map<std::string, int> streamNumbers_;
    std::vector<Statement> added_;
    int terms_ = 0;
};

} // namespace

std::vector<Statement> withUnitsWrittenOut(std::vector<Statement> statements, const SourceText& source,
                                           Flowsheet& flowsheet) {
    if (std::ranges::none_of(statements, &Statement::is<UnitStatement, ComponentsStatement>)) {
        return statements;
    }
    UnitWriter writer(statements, source, flowsheet);
    forEachStatement<UnitStatement>(statements,
                                    [&](const Statement& unit) { writer.write(*unit.as<UnitStatement>(), unit.body); });
    std::ranges::move(writer.finish(), std::back_inserter(statements));
    return statements;
}

} // namespace retort
