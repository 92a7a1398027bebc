#include "exchange/xppaut/symbols.h"

#include "model/language/lexer.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

bool isConstant(DefinitionKind kind) {
    return kind == DefinitionKind::Parameter || kind == DefinitionKind::Number || kind == DefinitionKind::Derived;
}

bool isVariable(DefinitionKind kind) {
    return kind == DefinitionKind::Rate || kind == DefinitionKind::Fixed;
}

bool isDeclaration(DefinitionKind kind) {
    return isConstant(kind) || isVariable(kind) || kind == DefinitionKind::Function;
}

/// "P.E." gives "P_E".
std::string legalName(std::string_view wanted) {
    std::string name;
    bool hasGap = false;
    for (const char byte : wanted.substr(0, mostNameBytes + 4)) {
        if (isNameCharacter(byte) && byte != '.') {
            name += hasGap && !name.empty() ? "_" : "";
            name += byte;
        }
        hasGap = !isNameCharacter(byte) || byte == '.';
    }
    if (name.empty() || isDigit(name.front())) {
        name.insert(0, "aux");
    }
    // A function called floor or heaviside would hide the one that stands for XPPAUT's flr or heav.
    return isReservedWord(name) || name == "pi" || name == "floor" || name == "heaviside" ? name + "_" : name;
}

} // namespace

Symbols::Symbols(const std::vector<Definition>& definitions, Notes& notes) {
    for (const Definition& definition : definitions) {
        takenKeys_.insert(definition.subject.key());
        for (const Name& argument : definition.arguments) {
            takenKeys_.insert(argument.key());
        }
        if (isDeclaration(definition.kind)) {
            declare(definition);
        }
    }
    std::ranges::stable_partition(variables_,
                                  [](const Definition* item) { return item->kind == DefinitionKind::Rate; });
    for (const std::vector<const Definition*>* row : {&variables_, &constants_}) {
        for (int slot = 0; slot < sizeOf(*row); ++slot) {
            slots_[(*row)[slot]] = slot;
        }
    }
    for (const Definition& definition : definitions) {
        if (isDeclaration(definition.kind) || definition.kind == DefinitionKind::Auxiliary) {
            const std::string& name = modelNames_[&definition] = chooseName(definition);
            if (!name.empty() && name != definition.subject.spelling) {
                notes.add("renamed", "names that are taken or not allowed in a model are changed",
                          inQuotes(definition.subject.spelling) + " to " + inQuotes(name));
            }
        }
    }
}

const Definition* Symbols::find(const std::string& key) const {
    const auto found = declarations_.find(key);
    return found == declarations_.end() ? nullptr : found->second;
}

const Definition& Symbols::require(const Name& name, const std::string& noun) const {
    if (const Definition* declaration = find(name.key())) {
        return *declaration;
    }
    if (auxiliaryKeys_.contains(name.key())) {
        throw errorAt(name.position, "unsupported",
                      inQuotes(name.spelling) + " is an aux, which XPPAUT only reports; to use it, " +
                          "define it without 'aux'");
    }
    std::vector<std::string> spellings;
    spellings.reserve(declarations_.size());
    for (const auto& [key, declaration] : declarations_) {
        spellings.push_back(declaration->subject.spelling);
    }
    throw errorAt(name.position, "unknown-name",
                  "unknown " + noun + " " + inQuotes(name.spelling) + suggestion(name.spelling, spellings));
}

const Definition* Symbols::shifted(const Definition& base, double offset) const {
    const std::vector<const Definition*>& row = isVariable(base.kind) ? variables_ : constants_;
    const double slot = slots_.at(&base) + offset;
    return slot >= 0 && slot < sizeOf(row) ? row[static_cast<int>(slot)] : nullptr;
}

std::string Symbols::argumentName(const Name& argument) {
    const bool isLegal = argument.spelling == "t" || legalName(argument.spelling) == argument.spelling;
    return isLegal ? argument.spelling : freshName(argument.spelling);
}

std::string Symbols::freshName(std::string_view wanted) {
    const std::string stem = legalName(wanted);
    int& suffix = lastSuffixes_.try_emplace(lowerCase(stem), 1).first->second;
    std::string name = stem;
    while (!takenKeys_.insert(lowerCase(name)).second) {
        name = stem + "_" + std::to_string(++suffix);
    }
    return name;
}

void Symbols::declare(const Definition& definition) {
    const Name& name = definition.subject;
    if (name.key() == "t" || name.key() == "pi") {
        throw errorAt(name.position, "reserved-name",
                      inQuotes(name.spelling) + " is built into XPPAUT; choose another name");
    }
    const auto [entry, isNew] = declarations_.try_emplace(name.key(), &definition);
    if (!isNew) {
        throw errorAt(name.position, "named-twice",
                      inQuotes(name.spelling) + " is already declared on line " +
                          std::to_string(entry->second->subject.position.line));
    }
    if (definition.kind != DefinitionKind::Function) {
        (isVariable(definition.kind) ? variables_ : constants_).push_back(&definition);
    }
}

std::string Symbols::chooseName(const Definition& definition) {
    const Name& name = definition.subject;
    if (definition.kind == DefinitionKind::Auxiliary) {
        const Definition* namesake = find(name.key());
        const bool showsNamesake = definition.value.kind == ExpressionKind::Name &&
                                   definition.value.name.key() == name.key() && namesake != nullptr;
        if (showsNamesake && (isVariable(namesake->kind) || namesake->kind == DefinitionKind::Derived)) {
            return {};
        }
        if (!auxiliaryKeys_.insert(name.key()).second || namesake != nullptr) {
            return freshName(legalName(name.spelling) + "_aux");
        }
    }
    return legalName(name.spelling) == name.spelling ? name.spelling : freshName(name.spelling);
}

} // namespace retort::xpp
