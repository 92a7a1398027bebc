#include "analyses/diagnosis/pcc_parts.h"

#include "analyses/api/click_geometry.h"
#include "analyses/api/shared_parts.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

constexpr std::string_view arrow = " -> ";
/// A click hits a node or a link within this many pixels.
constexpr double nodeReach = 20;
constexpr double linkReach = 8;

int variableNamed(const std::string& name, const NameList& names, const Options& options, const std::string& option) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        throw options.error(option, "unknown-name",
                            inQuotes(name) + " in " + inQuotes(option) + " is not one of the variables" +
                                suggestionOrChoices(name, names));
    }
    return static_cast<int>(found - names.begin());
}

Link linkNamed(const std::string& from, const std::string& to, const NameList& names, const Options& options,
               const std::string& option) {
    if (from == to) {
        throw options.error(option, "self-link", inQuotes(from) + " cannot be its own parent");
    }
    return {variableNamed(from, names, options, option), variableNamed(to, names, options, option)};
}

Links writtenLinks(const Options& options, const std::string& option, const NameList& names) {
    Links links;
    for (const std::string& text : options.find<NameList>(option).value_or(NameList())) {
        const std::size_t split = text.find("->");
        if (split == std::string::npos) {
            throw options.error(option, "syntax", "write a link as \"a -> b\", not " + inQuotes(text));
        }
        links.push_back(linkNamed(std::string(trimmed(text.substr(0, split))),
                                  std::string(trimmed(text.substr(split + 2))), names, options, option));
    }
    return links;
}

bool joinsSame(const Link& a, const Link& b) {
    return std::minmax(a.from, a.to) == std::minmax(b.from, b.to);
}

std::pair<double, double> placeOf(int variable, int count) {
    const double angle = 2 * std::numbers::pi * (variable + (count % 2 == 0 ? 0.5 : 0)) / count;
    return {std::sin(angle), std::cos(angle)};
}

/// What a click on the drawn network offers.
struct NetworkEditor {
    NameList names;
    Links links;
    Links added;
    Links removed;

    NameList textsOf(const Links& some) const {
        return std::get<Texts>(columnOf<Texts>("", "", some, [this](const Link& link) {
                                   return names[link.from] + std::string(arrow) + names[link.to];
                               }).cells);
    }

    /// The action that replaces whatever links two variables by `wanted`, or by nothing.
    Action edit(const std::string& verb, const Link& shown, const std::optional<Link>& wanted) const {
        Links toAdd = added;
        Links toRemove = removed;
        for (Links* list : {&toAdd, &toRemove}) {
            std::erase_if(*list, [&shown](const Link& link) { return joinsSame(link, shown); });
        }
        (wanted ? toAdd : toRemove).push_back(wanted.value_or(shown));
        return {verb + " " + names[shown.from] + " → " + names[shown.to],
                {{"add_links", textsOf(toAdd)}, {"remove_links", textsOf(toRemove)}}};
    }

    std::optional<Pick> operator()(const Click& click) const {
        if (click.figure != "network") {
            return std::nullopt;
        }
        const auto offsetOf = [&](int variable) {
            return std::apply(click.offsetOf, placeOf(variable, sizeOf(names)));
        };
        for (int node = 0; node < sizeOf(names); ++node) {
            if (std::hypot(offsetOf(node).first, offsetOf(node).second) < nodeReach) {
                return Pick{.actions = additionsFrom(node)};
            }
        }
        Pick pick;
        for (const Link& link : links) {
            const auto [x0, y0] = placeOf(link.from, sizeOf(names));
            const auto [x1, y1] = placeOf(link.to, sizeOf(names));
            if (distanceToSegment(click, x0, y0, x1, y1) < linkReach) {
                pick.actions.insert(pick.actions.end(), {edit("Reverse", link, Link{link.to, link.from}),
                                                         edit("Remove", link, std::nullopt)});
            }
        }
        return pick;
    }

    std::vector<Action> additionsFrom(int node) const {
        std::vector<Action> actions;
        for (int other = 0; other < sizeOf(names); ++other) {
            const Link link{node, other};
            if (other != node &&
                std::ranges::none_of(links, [&link](const Link& known) { return joinsSame(known, link); })) {
                actions.push_back(edit("Add", link, link));
            }
        }
        return actions;
    }
};

Figure networkFigure(const NameList& names, const Links& links) {
    Panel panel{{.name = "network", .range = Range{-1.25, 1.25}, .isHidden = true}};
    for (const bool isGiven : {false, true}) {
        SeriesBuilder ends;
        Texts frequencies;
        for (const Link& link : links) {
            for (const int node :
                 std::isnan(link.frequency) == isGiven ? std::vector{link.from, link.to} : std::vector<int>()) {
                std::apply([&ends](double x, double y) { ends.add(x, y); }, placeOf(node, sizeOf(names)));
                frequencies.push_back(isGiven ? "" : percent(link.frequency, 2));
            }
        }
        ends.moveInto(panel, {.label = isGiven ? "given" : "found, in this share of repetitions",
                              .style = Style::Arrows,
                              .colour = isGiven ? 1 : 0,
                              .names = std::make_shared<const Texts>(frequencies)});
    }
    SeriesBuilder nodes;
    for (int node = 0; node < sizeOf(names); ++node) {
        std::apply([&nodes](double x, double y) { nodes.add(x, y); }, placeOf(node, sizeOf(names)));
    }
    nodes.moveInto(panel, {.style = Style::Node, .names = std::make_shared<const Texts>(names)});
    return {"network", "Causal network", {.name = "x", .range = Range{-1.35, 1.35}, .isHidden = true}, {panel}};
}

NameList comparedNames(const OptionContext& context) {
    return context.values.contains("auxiliary")
               ? namesIn(context.values.at("auxiliary"))
               : optionOr(context.values, "columns", context.data ? context.data->variableNames() : NameList());
}

bool takesGivenParents(const OptionContext& context) {
    return context.values.contains("parents") || optionOr<std::string>(context.values, "decorrelate") == "given";
}

} // namespace

OptionSpecs networkOptions() {
    return {choiceSpec("decorrelate", "Decorrelation", {"none", "network", "regression", "given"},
                       "Each variable is replaced by its residual on its parents, which come from a causal network, "
                       "from a regression on all other variables, or from a given list."),
            {.name = "parents",
             .label = "Given parents",
             .type = tableOf(NameSource::Any, listOf(item::name)),
             .help = "With the decorrelation `given`, each variable is regressed on the parents listed here.",
             .automatic = "none",
             .applies = takesGivenParents,
             .offers = comparedNames},
            optionalSpec("add_links", "Added links", listOf(item::text), "none",
                         "Each of these links, written as \"a -> b\", replaces any other between the two variables.",
                         OptionGroup::Advanced),
            optionalSpec("remove_links", "Removed links", listOf(item::text), "none",
                         "These links are removed from the network, whichever way they point.", OptionGroup::Advanced)};
}

Links linksOf(const Request& request, const NameList& names, const Repetitions& model) {
    const Options& options = request.options;
    const auto& method = options.get<std::string>("decorrelate");
    Links links;
    if (method == "network" || method == "regression") {
        links = method == "network" ? networkLinks(model, request.monitor) : regressionLinks(model);
    }
    for (const auto& [child, parents] :
         method == "given" ? options.find<NamedLists>("parents").value_or(NamedLists()) : NamedLists()) {
        for (const std::string& parent : parents) {
            links.push_back(linkNamed(parent, child, names, options, "parents"));
        }
    }
    for (const std::string option : {"remove_links", "add_links"}) {
        for (const Link& edited : writtenLinks(options, option, names)) {
            std::erase_if(links, [&edited](const Link& link) { return joinsSame(link, edited); });
            links.insert(links.end(), option == "add_links" ? 1 : 0, edited);
        }
    }
    return links;
}

void addNetwork(Result& result, const Options& options, const NameList& names, const Links& links) {
    result.tables.push_back(
        {"links",
         {columnOf<Texts>("from", "", links, [&names](const Link& link) { return names[link.from]; }),
          columnOf<Texts>("to", "", links, [&names](const Link& link) { return names[link.to]; }),
          columnOf("frequency", "", links, &Link::frequency)}});
    result.figures.push_back(networkFigure(names, links));
    const NetworkEditor editor{names, links, writtenLinks(options, "add_links", names),
                               writtenLinks(options, "remove_links", names)};
    result.pick = editor;
    if (!editor.added.empty() || !editor.removed.empty()) {
        result.actions.push_back(
            {"Drop my edits of the links", {{"add_links", NameList()}, {"remove_links", NameList()}}});
    }
    const bool hasCycle =
        std::ranges::any_of(links, [&links](const Link& link) { return leadsTo(links, link.to, link.from); });
    if (hasCycle && options.get<std::string>("decorrelate") != "regression") {
        result.warnings.emplace_back("cyclic-links", "the links form a cycle, so they are not a causal network");
    }
}

} // namespace retort
