#include "tests/support/process_models.h"

#include "numerics/random.h"
#include "support/text.h"
#include "tests/support/models.h"

#include <QtGlobal>

#include <array>
#include <cmath>
#include <vector>

namespace retort::test {
namespace {

/// Builds the text of a random model. `time` and `amount` are its scales of time and concentration.
class ProcessDraft {
public:
    explicit ProcessDraft(std::uint64_t seed) : random_(seed), time(decades(-3, 4)), amount(decades(-6, 5)) {}

    double between(double low, double high) { return random_.between(low, high); }
    double decades(double low, double high) { return std::pow(10, between(low, high)); }
    int below(int count) { return static_cast<int>(between(0, count)); }
    bool toss() { return below(2) == 0; }

    void add(const std::string& lines) { model_.text += lines + "\n"; }
    void parameter(const std::string& name, double value) { add("param " + name + " = " + briefNumber(value)); }

    void varied(const std::string& name, double value, Range range) {
        add("param " + name + " = " + briefNumber(value) + " in [" + exactNumber(range.low) + ", " +
            exactNumber(range.high) + "]");
        model_.parameter = name;
        model_.range = range;
    }

    void state(const std::string& name, double value, double high, double low = 0) {
        add("state " + name + " = " + briefNumber(value) + " in [" + briefNumber(low) + ", " + briefNumber(high) + "]");
    }

    void total(const std::string& formula) {
        add("let total = " + formula);
        model_.hasTotal = true;
    }

    ProcessModel finished(const std::string& family, double duration, bool isClosed) {
        model_.family = family;
        model_.until = duration * time;
        model_.isClosed = isClosed;
        return model_;
    }

private:
    RandomStream random_;
    ProcessModel model_;

public:
    const double time;
    const double amount;
};

std::string indexed(const std::string& name, int index) {
    return name + std::to_string(index);
}

/// Species i is a monomer if i is even and a dimer otherwise, and each reaction keeps the mass. Returns the terms of
/// each species' rate.
std::vector<std::string> addMassActionReactions(ProcessDraft& draft, int species) {
    std::vector<std::string> terms(species);
    const auto anyMonomer = [&] { return 2 * draft.below((species + 1) / 2); };
    for (int j = 0; j < species + 1; ++j) {
        const int product = 1 + j % (species - 1);
        const std::vector<int> reactants = product % 2 == 1
                                               ? std::vector{j < species - 1 ? product - 1 : anyMonomer(), anyMonomer()}
                                               : std::vector{2 * draft.below(product / 2)};
        draft.parameter(indexed("k", j), draft.decades(-1, 6) / draft.time / (product % 2 == 1 ? draft.amount : 1));
        std::string rate = indexed("let r", j) + indexed(" = k", j);
        for (const int reactant : reactants) {
            rate += indexed("*c", reactant);
            terms[reactant] += indexed(" - r", j);
        }
        if (draft.below(3) > 0) {
            draft.parameter(indexed("kb", j), draft.decades(-2, 5) / draft.time);
            rate += indexed(" - kb", j) + indexed("*c", product);
        }
        draft.add(rate);
        terms[product] += indexed(" + r", j);
    }
    return terms;
}

ProcessModel reactionNetwork(ProcessDraft& draft, bool isClosed) {
    const int species = 3 + draft.below(5);
    if (isClosed) {
        draft.varied("charge", draft.amount, {0.2 * draft.amount, 2 * draft.amount});
    } else {
        draft.parameter("charge", draft.amount);
        draft.varied("D", 1 / draft.time, {0.1 / draft.time, 10 / draft.time});
    }
    const std::vector<std::string> terms = addMassActionReactions(draft, species);
    std::vector<std::string> masses;
    for (int i = 0; i < species; ++i) {
        const std::string name = indexed("c", i);
        const char* start = i == 0 ? "charge" : "0";
        draft.add("state " + name + " = " + start + " in [0, " + briefNumber(2.5 * draft.amount) + "]");
        draft.add(name + "' = " + (isClosed ? "0" : "D*(" + (start + (" - " + name)) + ")") + terms[i]);
        masses.push_back(i % 2 == 0 ? name : "2*" + name);
    }
    draft.total(joined(masses, " + "));
    return draft.finished(isClosed ? "closed network" : "open network", 30, isClosed);
}

ProcessModel exothermicReactor(ProcessDraft& draft) {
    const double degree = draft.toss() ? 1 : 1.8;
    draft.varied("Tc", draft.between(290, 320) * degree, {270 * degree, 340 * degree});
    draft.parameter("tau", draft.time);
    draft.parameter("cf", draft.amount);
    draft.parameter("Tf", 350 * degree);
    draft.parameter("k0", draft.decades(-0.7, 0.3) / draft.time);
    draft.parameter("E", draft.between(6000, 9000) * degree);
    draft.parameter("rise", draft.between(60, 200) * degree / draft.amount);
    draft.parameter("cooling", draft.between(1, 3) / draft.time);
    draft.state("c", draft.between(0, 1) * draft.amount, 1.01 * draft.amount);
    draft.state("T", draft.between(300, 350) * degree, 700 * degree, 250 * degree);
    draft.add("let r = k0*exp(E/Tf - E/T)*c\nc' = (cf - c)/tau - r\nT' = (Tf - T)/tau + rise*r - cooling*(T - Tc)");
    return draft.finished("exothermic reactor", 12, false);
}

/// A heat capacity `cp` with the latent heat as a peak, and its integral `enthalpy`. Returns the melting point.
double addPhaseChange(ProcessDraft& draft) {
    // Each peak has an area of 1, and comes with its integral.
    constexpr std::array<std::array<const char*, 2>, 4> peaks{
        {{"exp(-z^2)/sqrt(pi)", "erf(z)/2"},
         {"1/(pi*(1 + z^2))", "atan(z)/pi"},
         {"(1 - tanh(z)^2)/2", "tanh(z)/2"},
         {"max(0, 1 - abs(z))", "clamp(z, -1, 1)*(1 - min(abs(z), 1)/2)"}}};
    const auto [peak, integral] = peaks.at(draft.below(sizeOf(peaks)));
    const double meltingPoint = draft.between(40, 80) + (draft.toss() ? 273.15 : 0);
    draft.parameter("Tm", meltingPoint);
    draft.parameter("width", draft.decades(-2.5, 0.5));
    draft.parameter("cs", draft.amount);
    draft.parameter("latent", draft.between(20, 150) * draft.amount);
    draft.add(std::string("let z = (T - Tm)/width\nlet cp = cs + latent/width*") + peak);
    draft.add(std::string("let enthalpy = cs*(T - Tm + 500) + latent*") + integral);
    return meltingPoint;
}

ProcessModel melting(ProcessDraft& draft) {
    const double middle = addPhaseChange(draft);
    const double side = draft.toss() ? 1 : -1;
    draft.varied("Tw", middle + side * draft.between(20, 35), {middle - 40, middle + 40});
    draft.parameter("UA", draft.amount / draft.time);
    draft.state("T", middle - side * draft.between(5, 35), middle + 50, middle - 50);
    draft.add("T' = UA*(Tw - T)/cp");
    return draft.finished("melting", 15, false);
}

ProcessModel quench(ProcessDraft& draft) {
    const double middle = addPhaseChange(draft);
    const double side = draft.toss() ? 1 : -1;
    draft.varied("UA", draft.amount / draft.time, {0.2 * draft.amount / draft.time, 5 * draft.amount / draft.time});
    draft.parameter("bath", draft.between(5, 20) * draft.amount);
    draft.state("T", middle - side * draft.between(5, 35), middle + 50, middle - 50);
    draft.state("Tb", middle + side * draft.between(20, 35), middle + 50, middle - 50);
    draft.add("T' = UA*(Tb - T)/cp\nTb' = UA*(T - Tb)/bath");
    draft.total("enthalpy + bath*(Tb - Tm + 50)");
    return draft.finished("quench", 20, true);
}

/// A reactor whose effluent is split; the separator sends back more of the reactant than of the product.
ProcessModel recycleLoop(ProcessDraft& draft) {
    const double volume = draft.decades(-3, 3);
    draft.varied("back", draft.between(0.2, 0.9), {0.05, 0.95});
    draft.parameter("V", volume);
    draft.parameter("F0", volume / draft.time);
    draft.parameter("cf", draft.amount);
    draft.parameter("k", draft.decades(-0.5, 2) / draft.time / draft.amount);
    draft.parameter("slip", draft.between(0, 0.5));
    draft.state("A", draft.between(0, 1) * draft.amount, 2 * draft.amount);
    draft.state("B", 0, 2 * draft.amount);
    draft.add("var F = F0 in [0, inf]\nvar R = F0 in [0, inf]\nvar y = 0.5 in [0, 1]\n"
              "balance F = F0 + R\nbalance R = back*F*(y + slip*(1 - y))\nbalance y*(A + B + 0.01*cf) = A\n"
              "A' = (F0*cf + R*A - F*A)/V - k*A^2\nB' = (slip*R*B - F*B)/V + k*A^2");
    return draft.finished("recycle", 30, false);
}

/// A stirred tank in which a base meets a strong and a weak acid, in mol/L. The charge balance decides H.
ProcessModel neutralisation(ProcessDraft& draft) {
    const double acid = draft.decades(-4, -1);
    draft.varied("base", draft.between(0.3, 2.5) * acid, {0.1 * acid, 3 * acid});
    draft.parameter("tau", draft.time);
    draft.parameter("acid", acid);
    draft.parameter("weak", draft.toss() ? 0 : draft.between(0, 0.5) * acid);
    draft.parameter("Ka", draft.decades(-9, -3));
    draft.state("Na", draft.toss() ? 0 : 3 * acid, 4 * acid);
    draft.add(std::string("var H = 1e-7") + (draft.toss() ? " in [0, 1]" : ""));
    draft.add(draft.toss() ? "balance H + Na = acid + weak*Ka/(Ka + H) + 1e-14/H"
                           : "balance H + Na - acid - 1e-14/H = weak/(1 + H/Ka)");
    draft.add("let pH = -log10(H)\nNa' = (base - Na)/tau");
    return draft.finished("neutralisation", 20, false);
}

/// A ligand that is fed, binds at once to a carrier, and reacts when it is free. The binding has a second, false root.
ProcessModel binding(ProcessDraft& draft) {
    draft.varied("feed", draft.between(1.5, 4) * draft.amount, {0.2 * draft.amount, 5 * draft.amount});
    draft.parameter("tau", draft.time);
    draft.parameter("carrier", draft.amount);
    draft.parameter("Kd", draft.decades(-7, 0) * draft.amount);
    draft.parameter("k", draft.decades(-1, 1) / draft.time);
    draft.state("L", 0, 6 * draft.amount);
    draft.add(std::string("var bound = 0") + (draft.toss() ? " in [0, carrier]" : ""));
    draft.add("balance (L - bound)*(carrier - bound) = Kd*bound\nL' = (feed - L)/tau - k*(L - bound)");
    return draft.finished("binding", 20, false);
}

ProcessModel culture(ProcessDraft& draft, bool isClosed) {
    constexpr std::array saturations{"S/(K + S)", "S^2/(K^2 + S^2)", "S/(K + S + S^2/Sf)"};
    const double yield = draft.decades(-3, 3);
    if (isClosed) {
        draft.varied("Sf", draft.amount, {0.2 * draft.amount, 2 * draft.amount});
        draft.add("const D = 0");
    } else {
        draft.parameter("Sf", draft.amount);
        draft.varied("D", draft.between(0.1, 0.45) / draft.time, {0.05 / draft.time, 1.3 / draft.time});
    }
    draft.parameter("mumax", 1 / draft.time);
    draft.parameter("K", draft.decades(-9, -1) * draft.amount);
    draft.parameter("Y", yield);
    draft.add("state S = Sf in [0, " + briefNumber(3 * draft.amount) + "]");
    draft.state("X", draft.decades(-4, -1) * yield * draft.amount, 3 * yield * draft.amount);
    draft.add(std::string("let mu = mumax*") + saturations.at(draft.below(sizeOf(saturations))));
    draft.add("S' = D*(Sf - S) - mu*X/Y\nX' = (mu - D)*X");
    if (isClosed) {
        draft.total("S + X/Y");
    }
    return draft.finished(isClosed ? "batch culture" : "chemostat", isClosed ? 40 : 100, isClosed);
}

/// Adds the outflow q of a tank, as an explicit formula or as a var.
void addOutflow(ProcessDraft& draft, int tank) {
    constexpr std::array outflows{"let q@ = k@*sqrt(h@)", "let q@ = k@*h@^0.5", "let q@ = k@*(sqrt(h@) + h@^1.5/h0)",
                                  "var q@ = 0\nbalance q@ = k@*sqrt(h@)",
                                  "var q@ = k@*sqrt(h0) in [0, inf]\nbalance q@^2 = k@^2*h@"};
    draft.add(numbered(outflows.at(draft.below(sizeOf(outflows))), tank));
}

/// Tanks in series. Without a feed they all run dry, into a sump.
ProcessModel tankSeries(ProcessDraft& draft, bool isClosed) {
    const double level = draft.decades(-2, 3);
    const double area = draft.decades(-2, 4);
    const double flow = area * level / draft.time;
    const int count = 1 + draft.below(3);
    draft.parameter("area", area);
    if (isClosed) {
        draft.varied("h0", level, {0.2 * level, 2 * level});
        draft.add("const q0 = 0");
    } else {
        draft.parameter("h0", level);
        draft.varied("q0", draft.decades(-2, 0) * flow, {0.01 * flow, flow});
    }
    std::string held = "sump";
    for (int i = 1; i <= count; ++i) {
        draft.parameter(indexed("k", i), draft.between(0.7, 3) * flow / std::sqrt(level));
        draft.add(indexed("state h", i) + (i == 1 || draft.toss() ? " = h0" : " = 0") + " in [0, " +
                  briefNumber(7 * level) + "]");
        addOutflow(draft, i);
        draft.add(indexed("h", i) + indexed("' = (q", i - 1) + indexed(" - q", i) + ")/area");
        held += indexed(" + h", i);
    }
    if (isClosed) {
        draft.state("sump", 0, 7 * level);
        draft.add(indexed("sump' = q", count) + "/area");
        draft.total(held);
    }
    return draft.finished(isClosed ? "draining tanks" : "fed tanks", 25, isClosed);
}

/// A dose of biocide kills the cells by many decades. They grow again once it has been washed out.
ProcessModel regrowth(ProcessDraft& draft) {
    const double cells = draft.decades(0, 12);
    const double eFolds = draft.between(20, 150);
    draft.varied("mu", 1 / draft.time, {0.3 / draft.time, 3 / draft.time});
    draft.parameter("D", 0.2 / draft.time);
    draft.parameter("kill", 0.2 * eFolds / draft.time / draft.amount);
    draft.parameter("Xmax", cells);
    draft.state("X", draft.between(0.1, 1) * cells, 2 * cells);
    draft.state("B", draft.amount, 2 * draft.amount);
    draft.add("X' = (mu*(1 - X/Xmax) - D - kill*B)*X\nB' = -D*B");
    return draft.finished("regrowth", 1.25 * eFolds + 30, false);
}

} // namespace

ProcessModel randomProcessModel(std::uint64_t seed) {
    using Family = ProcessModel (*)(ProcessDraft&);
    constexpr std::array<Family, 13> families{[](ProcessDraft& draft) { return reactionNetwork(draft, true); },
                                              [](ProcessDraft& draft) { return reactionNetwork(draft, false); },
                                              exothermicReactor,
                                              melting,
                                              quench,
                                              recycleLoop,
                                              neutralisation,
                                              binding,
                                              [](ProcessDraft& draft) { return culture(draft, false); },
                                              [](ProcessDraft& draft) { return culture(draft, true); },
                                              [](ProcessDraft& draft) { return tankSeries(draft, true); },
                                              [](ProcessDraft& draft) { return tankSeries(draft, false); },
                                              regrowth};
    ProcessDraft draft(seed);
    return families.at(seed % families.size())(draft);
}

int faultsAmongProcessModels(int usualCount, const std::function<std::string(const ProcessModel&)>& faultOf) {
    const int given = qEnvironmentVariableIntValue("RETORT_RANDOM_MODELS");
    int faults = 0;
    for (int seed = 0; seed < (given > 0 ? given : usualCount); ++seed) {
        const ProcessModel process = randomProcessModel(seed);
        if (const std::string fault = faultOf(process); !fault.empty()) {
            qWarning("seed %d (%s), until %s: %s\n%s", seed, process.family.c_str(), exactNumber(process.until).c_str(),
                     fault.c_str(), process.text.c_str());
            ++faults;
        }
    }
    return faults;
}

} // namespace retort::test
