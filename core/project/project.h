#pragma once

#include "analyses/options.h"

namespace retort {

inline constexpr int projectFormat = 1;

/// The comments around one line of a project file, which saving puts back.
struct Remark {
    std::string above;
    std::string beside;

    bool operator==(const Remark&) const = default;
};

/// Where a table of a project file and its keys were written, and their comments. The table's own key is "".
struct Annotations {
    OptionPlaces places;
    std::map<std::string, Remark> remarks;

    /// Neither has a bearing on what a project means.
    bool operator==(const Annotations& /*other*/) const { return true; }
};

struct ModelEntry {
    std::string name;
    std::string file; ///< Relative to the project file.
    std::string timeUnit;
    std::string text;
    OptionValues desk;
    Annotations annotations;
    Annotations deskAnnotations;
    /// What was passed over, if the text was converted from an XPPAUT file.
    std::vector<std::string> importNotes;

    bool isImported() const;

    /// The file as messages name it. Their lines are those of the text, which an XPPAUT file does not share.
    std::string fileInMessages() const { return isImported() ? file + " (converted)" : file; }

    bool operator==(const ModelEntry&) const = default;
};

struct AnalysisEntry {
    std::string name;
    std::string kind;
    std::string model;
    OptionValues options;
    Annotations annotations;

    bool operator==(const AnalysisEntry&) const = default;
};

/// A project with the text of its models: all that the user can edit, as one value.
struct Project {
    std::string title;
    std::string description;
    std::vector<ModelEntry> models;
    std::vector<AnalysisEntry> analyses;
    Annotations annotations;
    std::string closingRemark;

    bool operator==(const Project&) const = default;
};

bool isXppautFile(const std::string& path);

/// Why a model or an analysis cannot have this name, which also names files; empty if it can.
std::string faultOfName(const std::string& name);

} // namespace retort
