#include "dynamics/simulation/simulation.h"
#include "exchange/model_formats.h"
#include "numerics/random.h"
#include "tests/core/model/expectations.h"

#include <numbers>

// Expected values that are not closed forms come from running xppaut 6.11 on the same text.
namespace retort::test {
namespace {

ImportedModel importedOde(const std::string& ode) {
    return modelFormatOf("m.ode")->import("m.ode", ode);
}

std::string importedText(const std::string& ode) {
    return importedOde(ode).modelText;
}

std::string conversionNotes(const std::string& ode) {
    return withKinds(importedOde(ode).notes);
}

std::string importErrors(const std::string& ode) {
    return refusalOf([&ode] { importedText(ode); });
}

std::string errorsAfterALine(const std::string& lines) {
    return importErrors("x'=1\n" + lines);
}

/// A state or an algebraic variable at t = 1.
double importedEnd(const std::string& ode, const std::string& name) {
    const auto model = modelOf(importedText(ode));
    const Simulation run = simulate(*model, model->setting(), {.until = 1, .relativeTolerance = 1e-10});
    return run.failure ? notANumber : run.path.outputs.at(indexOfName(model->outputs(), name)).back();
}

/// x is a clock; y and z change only in events.
std::string withClock(const std::string& globals) {
    return "x'=1\ny'=0\nz'=0\ninit y=1,z=2\n" + globals;
}

constexpr std::string_view varied = R"(# a chain
par k=2, Gain=.5 n=3
number c=4
!k2=k*k
f(u,v)=if(u>v)then(u^2)else(-v)
u[0..3](0)=[j]/c
%[0..2]
du[j]/dt=k2*(u[j+1]-u[j])
%
u3'=f(total,1)-\
 mod(t,n)
total=sum(0,n)of(shift(u0,i'))
aux P.E.=gain*total
global -1 {u3-.1} {u0=0;u1=f(u0,1);k=1}
@ total=5,t0=1
done
)";

std::string damaged(std::uint64_t seed) {
    constexpr std::string_view insertions = "()[]{}=,;'\\#%!@-^.jt09e \n\xC3\xFF";
    RandomStream random(seed);
    const auto below = [&random](int count) { return static_cast<int>(random.between(0, count)); };
    std::string text(varied);
    for (int edits = 1 + below(3); edits > 0; --edits) {
        const int position = below(sizeOf(text));
        const int removed = below(3);
        const int inserted = below(2);
        text.replace(position, removed, inserted, insertions[below(sizeOf(insertions))]);
    }
    return text;
}

class XppTest : public QObject {
    Q_OBJECT

private slots:
    void formatsAreFoundByTheirSuffixInAnyCase() {
        QVERIFY(modelFormatOf("a/b.Ode") == modelFormats().data() && modelFormatPatterns() == "*.ode");
        QVERIFY(modelFormatOf("a.model") == nullptr && modelFormatOf("a.ode/code") == nullptr);
    }

    void outputReadsLikeAModel() {
        const ImportedModel result = importedOde("# A spring\r\npar K=4 # stiffness\r\n\r\n\r\ninit V=1\r\n"
                                                 "dX/dt=(v)\r\nv'=-((k*x))-(V*\\\r\n (1+x))\r\n"
                                                 "global 1 x-2 {v=-v}\r\n@ total=7\r\ndone\r\nSee [1].\r\n");
        QCOMPARE(result.modelText.c_str(), "# A spring\nparam K = 4  # stiffness\n\nstate X = 0\nstate v = 1\nX' = v\n"
                                           "v' = -(K*X) - v*(1 + X)\nwhen X >= 2: v = -v\n# See [1].\n");
        QVERIFY(result.notes.empty());
        QVERIFY(result.until == 7.0);
        QVERIFY(importedOde("x'=1").until == 20.0);
        QVERIFY(!importedOde("x'=1\n@ total=-1").until);
    }

    void formulasMeanWhatTheyDoInXppaut() {
        const std::vector<std::pair<std::string, double>> cases{{"-x^2", -4},
                                                                {"x^p^x", 64},
                                                                {"x**p*2", 16},
                                                                {"12/p/x", 2},
                                                                {"x-(p-1)", 0},
                                                                {"x^(-1)", 0.5},
                                                                {"x^-1*4", 2},
                                                                {"1+x<p", 2},
                                                                {"x<p*2", 2},
                                                                {"-x<p", -1},
                                                                {"p>x>1", 0},
                                                                {"x!=p+1", 2},
                                                                {"1|0+5", 6},
                                                                {"1+1&0", 1},
                                                                {"1&1*2", 2},
                                                                {"x<p&p<4", 1},
                                                                {"not(0)*5", 5},
                                                                {"not(x)<3", 0},
                                                                {"1+not(0)", 2},
                                                                {"mod(-1,p)", 2},
                                                                {"mod(4,-p)", 1},
                                                                {"mod(-1,-p)", -4},
                                                                {"mod(-3,-p)", 0},
                                                                {"mod(-1,x)", 1},
                                                                {"heav(0)+sign(0)", 1},
                                                                {"flr(-.5)", -1},
                                                                {"LOG(exp(x))+ln(1)+log10(100)", 4},
                                                                {"atan2(x,-x)/PI", 0.75},
                                                                {"2*if(0)then(5)else(6)^2", 72},
                                                                {"sum(1,p)of(i')^2", 36},
                                                                {"sum(3,1)of(i')", 0},
                                                                {"sum(-1.5,2.7)of(i')", 2},
                                                                {"shift(p,1.7)", 7},
                                                                {"sum(0,2)of(if(i'>0)then(shift(p,i'-1))else(0))", 10}};
        for (const auto& [formula, expected] : cases) {
            const double found = importedEnd("par p=3,q=7\ninit x=2\nx'=0\naux r=" + formula, "r");
            QVERIFY2(mismatch(found, expected, 1e-14).empty(), formula.c_str());
        }
    }

    void declarationsTakeEverySpelling() {
        const std::string ode = "p a=1 b\nparams c=-.5e1,,d=+2\nPARAM\te = 3\nnum f=4\n!g=2*h\n!h=a+1\ni x=1\n"
                                "y(0)=-2\nx'=a+b+c+d+e+f+g\ny ' = y\np = 6\na r=p\nd\nz'=1";
        CHECK_NEAR(importedEnd(ode, "x"), 10, 1e-9);
        CHECK_NEAR(importedEnd(ode, "y"), -2 * std::numbers::e, 1e-7);
        QCOMPARE(importedEnd(ode, "r"), 6);
        CHECK_MENTIONS(importedText(ode), "const f = 4", "let g = 2*h", "# z'=1");
    }

    void onlyTheLeadingNumberOfAValueCounts() {
        const std::string ode = "par a=1/2\nx(0)=2*a\nx'=a";
        CHECK_NEAR(importedEnd(ode, "x"), 3, 1e-9);
        CHECK_MENTIONS(conversionNotes(ode), "[leading-number]", "a is 1", "'1/2'", "x is 2", "'2*a'");
    }

    void percentLinesWithoutARangeAreComments() {
        CHECK_MENTIONS(importedText("% decay, see [3]... int{x}\n%\npar k=2\n%par k=5\n  %%%%\nx'=-k*x"),
                       "# decay, see [3]... int{x}\n", "param k = 2\n");
        // As in XPPAUT, any such line ends a block.
        CHECK_MENTIONS(importedText("% cells\n%[1..2]\nx[j]'=[j]\n% end of the cells\n% a sum\ny'=x1+x2"), "x2' = 2\n",
                       "y' = x1 + x2\n");
    }

    void arraysAreWrittenOut() {
        CHECK_MENTIONS(importedText("x0'=0\nx[1..2]'=x[j-1]*[j*2]\ninit x[0..1]=[j+3]"),
                       "state x0 = 3\nstate x1 = 4\nstate x2 = 0\n", "x2' = x1*4");
        CHECK_MENTIONS(importedText("%[1..2]\n# cell\nx[j]'=y[j]\ny[j]'=[j]\n%"),
                       "# cell\nstate x1 = 0\nstate y1 = 0\nstate x2 = 0\nstate y2 = 0\nx1' = y1\ny1' = 1\nx2'");
        CHECK_MENTIONS(importedText("par a=3\nx[1..2](0)=a*[j]\ninit x1=7\nx[1..2]'=0"), "state x1 = a*1");
        CHECK_MENTIONS(importedText("u[0..2]'=s\ns=sum(0,2)of(shift(u0,i'))"), "let s = u0 + u1 + u2\n");
        QCOMPARE(importedEnd("a=5\nx'=0\naux r=shift(x,1)", "r"), 5);
    }

    void namesAreMadeLegalAndUnique() {
        const std::string ode = "par and=2,and_=3,a.b=4\nfloor(or)=flr(or)+and\nx'=floor(1.5)+and_+A.B\nv=x\n"
                                "aux P.E.=1\naux P_E=2\naux x=2*x\naux v=v\naux T=t\naux 2nd=0";
        CHECK_NEAR(importedEnd(ode, "x_aux"), 20, 1e-8);
        QCOMPARE(importedEnd(ode, "P_E_2"), 1);
        QCOMPARE(importedEnd(ode, "P_E"), 2);
        CHECK_MENTIONS(conversionNotes(ode), "[renamed]", "'and' to 'and__2'", "'P.E.' to 'P_E_2'", "'x' to 'x_aux'",
                       "'2nd' to 'aux2nd'");
    }

    void globalsAssignInXppautsOrder() {
        const std::vector<std::pair<std::string, double>> cases{
            {"global 1 x-.5 {y=z;z=y}", 2},
            {"global 1 x-.5 {z=z+1;z=z*3}", 9},
            {"f=y*10\nglobal 1 x-.5 {y=5;z=f}", 10},
            {"g(u)=y*u\nf(y)=g(y+1)\nglobal 1 x-.5 {y=5;z=f(9)}", 50},
            {"par a=1\nglobal 1 x-.5 {a=5;z=a}", 1},
            {"global 1 x-.3 {x=0;z=z+1}", 5},
            {"global -1 x-.5 {z=0}", 2},
            {"global -1 {.5-x} {z=0}", 0},
            {"global 1 x {z=0}", 2},
            {"global 1 x-.5 {y=5}\nglobal 1 y-3 {z=9}", 9}};
        for (const auto& [globals, expected] : cases) {
            QVERIFY2(importedEnd(withClock(globals), "z") == expected, globals.c_str());
        }
    }

    void aParameterThatAGlobalSetsBecomesAState() {
        const std::string ode = "par a=1\n!b=2*a\nx'=b\nglobal 1 t-.5 {a=5}";
        CHECK_NEAR(importedEnd(ode, "x"), 6, 1e-8);
        CHECK_MENTIONS(importedText(ode), "state x = 0\nstate a = 1\n", "a' = 0");
        CHECK_MENTIONS(conversionNotes(ode), ": a [parameter-as-state]");
    }

    void globalsOfSignZero() {
        CHECK_MENTIONS(importedText(withClock("par a=2\nglobal 0 t {y=3*a;z=y+z}")),
                       "state y = 3*a\nstate z = 3*a + 2\n");
        const std::string ode = withClock("global 0 cos(6*x) {z=z+1}");
        QCOMPARE(importedEnd(ode, "z"), 4);
        CHECK_MENTIONS(conversionNotes(ode), "line 5 [crossing-both-ways]");
        CHECK_MENTIONS(importErrors(withClock("f=x-1\nglobal 0 f {x=0}")), "m.ode:6:8", "[unsupported]");
    }

    void theStartingTimeShiftsT() {
        const std::string ode = "par t0=1\nf(t)=2*t\nx'=f(t)*t0\n@ t0=2";
        CHECK_NEAR(importedEnd(ode, "x"), 5, 1e-8);
        CHECK_MENTIONS(conversionNotes(ode), "[start-time]", "t = 2", "t + t0_2");
    }

    void ignoredStatementsGetOneNoteForEachKind() {
        const std::string ode = "x'=1\nb x-x'\nbdry x\nset a {x=1}\nset b {x=2}\nonly x\n@ dt=.1 xp=x\n@ dt=.2,fold=x";
        QCOMPARE(sizeOf(importedOde(ode).notes), 5);
        CHECK_MENTIONS(conversionNotes(ode), "[ignored-boundary]", "a and b [ignored-sets]",
                       "dt and xp [ignored-options]", ": x [not-wrapped]");
        CHECK_MENTIONS(importedText(ode), "# Note: " + importedOde(ode).notes.front().text);
    }

    void surprisesAreNoted() {
        const Expectations cases{{"x'=1+x<2", "line 1 [comparison-precedence]"},
                                 {"x'=a\na=b\nb=t", ": b [evaluation-order]"},
                                 {"par n=2\nx'=sum(1,n)of(x)", "line 2 [fixed-sums]"},
                                 {"x'=1\n@ dt=-.1", "[negative-step]"},
                                 {"par a= 2\nx'=a", "line 1 [blank-before-value]"},
                                 {"x'=1\n# \\alpha\ny'=1", "line 2 [comment-continuation]"},
                                 {"x'=1\nglobal -1 x<1 {x=0}", "[discontinuous-condition]"}};
        CHECK_NO_FAULT(unmetOf(cases, conversionNotes));
        QVERIFY(conversionNotes("x'=1+(x<2)*(x>0&x<1)").empty());
    }

    void unsupportedFeaturesAreRefusedByName() {
        const Expectations cases{{"y'=1+delay(y,1)", "m.ode:2:6", "'delay'"},
                                 {"y(t)=int{exp(-t)#y}", "2:6", "'int'"},
                                 {"y'=int[.5]{1#y}", "2:4", "'int'"},
                                 {"volt y=1", "2:1", "'volt'"},
                                 {"y(t+1)=y", "2:1", "'y(t+1)='"},
                                 {"@ dt=1,METH=Disc", "2:8", "'meth=discrete'"},
                                 {"wiener w[1..2]", "2:1", "'wiener'"},
                                 {"y'=ran(1)", "2:4", "'ran'"},
                                 {"y'=normal(0,1)", "2:4", "'normal'"},
                                 {"markov z 2", "2:1", "'markov'"},
                                 {"table w w.tab", "2:1", "'table'"},
                                 {"special k=conv(even,5,1,w,x)", "2:1", "'special'"},
                                 {"0=x-1", "2:1", "'0='"},
                                 {"solv y=1", "2:1", "'solv'"},
                                 {"export {x} {y}", "2:1", "'export'"},
                                 {"#include more.ode", "2:1", "'#include'"},
                                 {"options more.opt", "2:1", "'options'"},
                                 {"y'=besselj(0,x)", "2:4", "'besselj'"},
                                 {"global 1 x {arret=1}", "2:13", "'arret'"},
                                 {"y'=sum(1,2)of(sum(1,2)of(1))", "2:15"}};
        CHECK_NO_FAULT(unmetOf(cases, errorsAfterALine));
        QVERIFY(std::ranges::all_of(
            cases, [](const auto& row) { return errorsAfterALine(row[0]).ends_with("[unsupported]"); }));
    }

    void mistakesAreReportedWhereTheyStand() {
        const Expectations cases{{"par rate=1\ny'=1+\\\n  rtae", "[unknown-name]", "m.ode:4:3", "'rtae'", "'rate'"},
                                 {"@ meth=k", "[unknown-choice]", "2:3"},
                                 {"mix a b", "[unknown-statement]", "2:1", "'mix'"},
                                 {"y'=cot(x)", "[unknown-name]", "2:4", "'cot'"},
                                 {"y[10..11]'=y[j]+y[j+1]", "[unknown-name]", "2:17", "'y12'"},
                                 {"y[0..1]'=y[j-1]", "[out-of-range]", "2:11", "-1"},
                                 {"y[0..1]'=[j/2]", "[syntax]", "2:12", "']'"},
                                 {"y'=[j]", "[syntax]", "2:4", "[j]"},
                                 {"%[1..2]\ny[j]'=1", "[syntax]", "2:2", "'%'"},
                                 {"par X=1", "[named-twice]", "2:5", "'X'", "line 1"},
                                 {"init y=1", "[unknown-name]", "2:6", "'y'"},
                                 {"y'=sin(x", "[syntax]", "2:7", "'('"},
                                 {"y'=max(1,2,3)", "[argument-count]", "2:4", "'max'", " 2 "},
                                 {"y'=x&not(x)", "[unsupported]", "2:6", "'not'"},
                                 {"y'=shift(y,1)", "[out-of-range]", "2:4"},
                                 {"y'=shift(x,y)", "[not-constant]", "2:12"},
                                 {"aux r=1\ny'=r", "[unsupported]", "3:4", "'r'"},
                                 {"f(u)=u*x\n!a=f(1)", "[not-constant]", "3:2", "'x'"},
                                 {"y[1..9]'=1\na=b\nb=a", "[circular-definition]", "m.ode:3:1", "'a' and 'b'"}};
        CHECK_NO_FAULT(unmetOf(cases, errorsAfterALine));
        CHECK_MENTIONS(importErrors(""), "[missing-equation]", "m.ode:1:1");
    }

    void limitsAreEnforced() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"y[0..5000]'=1", "5,000 elements"},
            {"y[0..99999999999]'=1", "40000"},
            {"y'=sum(0,5000)of(1)", "5,000 terms"},
            {"y'=" + repeated("(", 5000), "50 levels"},
            {"y'=" + repeated("-", 5000), "50 levels"},
            {"y'=1" + repeated("+\\\n1", 6000), "10,000 characters"},
            {repeated("#", 1'000'000), "1,000,000 bytes"},
            {repeated("init x[1..5000]\n", 11), "50,000 lines"},
            {"y[1..5000]'=1" + repeated("+x", 300), "2,000,000 bytes"},
            {"y[1..5000]'=sum(1,5000)of(x)", "4,000,000 bytes"},
            {"global 1 x {" + repeated("x=x*x;", 40) + "}", "200,000 characters"},
            {"f(u)=f(x)\nglobal 1 x {x=1;x=f(x)}", "300 levels"}};
        for (const auto& [lines, limit] : cases) {
            CHECK_MENTIONS(errorsAfterALine(lines), "[size-limit]", "m.ode:", limit);
        }
    }

    void damagedFilesConvertOrAreRefusedWithAPlace() {
        QVERIFY(importErrors(std::string(varied)).empty());
        for (std::uint64_t seed = 0; seed < 3000; ++seed) {
            const std::string ode = damaged(seed);
            try {
                importedText(ode);
            } catch (const InputError& error) {
                const Place& place = error.diagnostics().front().place;
                QVERIFY2(place.file == "m.ode" && place.column >= 1 && place.line >= 1 &&
                             place.line <= 1 + std::ranges::count(ode, '\n'),
                         ode.c_str());
            }
        }
    }
};

RETORT_SUITE(XppTest);

} // namespace
} // namespace retort::test

#include "xpp_test.moc"
