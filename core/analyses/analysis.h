#pragma once

#include "analyses/figure.h"
#include "analyses/options.h"
#include "support/monitor.h"

#include <any>

namespace retort {

struct NamedResult {
    std::string name;
    std::variant<bool, double, std::string> value;
};

struct Result {
    std::string summary; ///< The conclusion, in plain words.
    std::vector<NamedResult> values;
    std::vector<Table> tables;
    std::vector<Figure> figures;
    std::vector<std::string> warnings;
    /// Why the method stopped early; the rest of the result is what it had until then.
    std::optional<Diagnostic> failure;
    double seconds = 0;
    /// The method's own result, for a panel that acts on it.
    std::any detail;
};

using ResultListener = std::function<void(Result)>;

/// What a kind of analysis works from. All of it has been validated.
struct Request {
    std::shared_ptr<const Model> model;
    Setting setting;
    Options options;
    std::string timeUnit;
    Monitor monitor;
    ResultListener publish; ///< Takes partial results; empty when nobody is watching.
};

struct AnalysisKind {
    std::string name;
    std::string title;
    std::string help;
    std::vector<OptionSpec> options;
    std::function<Result(const Request&)> run;
    /// Throws InputError for options that do not fit together. May be empty.
    std::function<void(const Request&)> check;
};

} // namespace retort
