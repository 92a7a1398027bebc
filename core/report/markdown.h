#pragma once

#include <functional>
#include <string>
#include <vector>

// Markdown as HTML that both Qt's text widgets and browsers show. HTML in the text stays text, and no picture is
// loaded.
namespace retort {

std::string htmlEscaped(std::string_view text);

/// A paragraph, heading, list or table.
struct HtmlBlock {
    std::string html;
    bool isHeading = false;
};

struct MarkdownStyle {
    int firstHeadingLevel = 1;
    /// A link that is not kept becomes plain text.
    std::function<bool(const std::string& target)> keepsLink = [](const std::string&) { return false; };
    bool keepsLineBreaks = false;
};

/// A heading has an anchor, which is its text in lower case with hyphens.
std::vector<HtmlBlock> markdownBlocks(std::string_view text, const MarkdownStyle& style);

std::string markdownHtml(std::string_view text, const MarkdownStyle& style);

/// The targets of all links.
std::vector<std::string> linksIn(std::string_view text);

bool isWebLink(const std::string& target);

} // namespace retort
