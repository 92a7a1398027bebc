#include "project/project_comments.h"

#include "support/text.h"

namespace retort {
namespace {

/// A key or a table, where the file has it.
struct CommentAnchor {
    int line = 0;
    int column = 0;
    Annotations* table = nullptr;
    std::string key;

    KeyComments& comments() const { return table->comments[key]; }
};

/// In the order of the file.
std::vector<CommentAnchor> anchorsOf(Project& project) {
    std::vector<CommentAnchor> anchors;
    const auto collect = [&anchors](Annotations& table) {
        for (const auto& [key, place] : table.places) {
            anchors.push_back({place.line, place.column, &table, key});
        }
    };
    collect(project.annotations);
    for (ModelEntry& model : project.models) {
        collect(model.annotations);
        collect(model.pageAnnotations);
    }
    std::ranges::for_each(project.data, collect, &DataEntry::annotations);
    std::ranges::for_each(project.analyses, collect, &AnalysisEntry::annotations);
    for (FigureEntry& figure : project.figures) {
        collect(figure.annotations);
        for (PanelEntry& panel : figure.panels) {
            collect(panel.annotations);
            std::ranges::for_each(panel.series, collect, &FigurePart::annotations);
            std::ranges::for_each(panel.notes, collect, &FigurePart::annotations);
        }
    }
    std::ranges::stable_sort(anchors, {},
                             [](const CommentAnchor& anchor) { return std::pair(anchor.line, anchor.column); });
    return anchors;
}

class CommentPlacer {
public:
    CommentPlacer(Project& project, const std::vector<TomlStatement>& statements)
        : project_(project), statements_(statements), anchors_(anchorsOf(project)) {}

    /// `block` is one comment beside a line, or comments that stand alone on consecutive lines.
    void place(std::span<const TomlComment> block) {
        const int line = block.front().line;
        std::string lines;
        for (const TomlComment& comment : block) {
            lines += comment.text + "\n";
        }
        const auto next = std::ranges::upper_bound(statements_, line, {}, &TomlStatement::firstLine);
        const TomlStatement* previous = next == statements_.begin() ? nullptr : &*std::prev(next);
        const TomlStatement* following = next == statements_.end() ? nullptr : &*next;
        if (previous != nullptr && line <= previous->lastLine) {
            placeAt(*previous, block.front(), lines);
            return;
        }
        const bool endsTable =
            previous != nullptr && line == previous->lastLine + 1 &&
            (following == nullptr || (following->isHeader() && following->firstLine > block.back().line + 1));
        if (const CommentAnchor* last = endsTable ? subjectOf(*previous) : nullptr) {
            last->table->comments[""].below += lines;
        } else if (const CommentAnchor* subject = following == nullptr ? nullptr : subjectOf(*following)) {
            subject->comments().above += lines;
        } else {
            placeAboveNextAnchor(line, lines);
        }
    }

private:
    /// The innermost key that the statement names. Null if it writes whole tables inline, as `model = [{...}]` does.
    const CommentAnchor* subjectOf(const TomlStatement& statement) const {
        const CommentAnchor* subject = nullptr;
        for (const CommentAnchor& anchor :
             std::ranges::equal_range(anchors_, statement.firstLine, {}, &CommentAnchor::line)) {
            subject = statement.isHeader() || anchor.column < statement.equalsColumn ? &anchor : subject;
        }
        return subject;
    }

    void placeAt(const TomlStatement& statement, const TomlComment& first, const std::string& lines) {
        const CommentAnchor* subject = subjectOf(statement);
        if (subject != nullptr && first.line < statement.lastLine) {
            KeyComments& comments = subject->comments();
            comments.within += lines;
            if (comments.spelling.empty()) {
                comments.spelling = trimmed(statement.value);
            }
            return;
        }
        const auto onLine = std::ranges::equal_range(anchors_, first.line, {}, &CommentAnchor::line);
        subject = subject == nullptr && !onLine.empty() ? &onLine.front() : subject;
        if (subject != nullptr) {
            subject->comments().beside += "  " + first.text;
        } else {
            placeAboveNextAnchor(first.line, lines);
        }
    }

    void placeAboveNextAnchor(int line, const std::string& lines) {
        const auto next = std::ranges::upper_bound(anchors_, line, {}, &CommentAnchor::line);
        (next == anchors_.end() ? project_.closingComments : next->comments().above) += lines;
    }

    Project& project_;
    const std::vector<TomlStatement>& statements_;
    const std::vector<CommentAnchor> anchors_;
};

} // namespace

void attachComments(Project& project, const TomlLayout& layout) {
    CommentPlacer placer(project, layout.statements);
    const auto breaksBlock = [](const TomlComment& upper, const TomlComment& lower) {
        return !upper.standsAlone || !lower.standsAlone || lower.line != upper.line + 1;
    };
    for (auto first = layout.comments.begin(); first != layout.comments.end();) {
        const auto last = std::adjacent_find(first, layout.comments.end(), breaksBlock);
        const auto end = last == layout.comments.end() ? last : std::next(last);
        placer.place({first, end});
        first = end;
    }
}

} // namespace retort
