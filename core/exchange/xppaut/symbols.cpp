#include "exchange/xppaut/symbols.h"

#include "exchange/xppaut/limits.h"
#include "model/language/lexer.h"
#include "support/text.h"

namespace retort::xpp {
namespace {

bool isConstant(StatementKind kind) {
    return kind == StatementKind::Parameter || kind == StatementKind::Number || kind == StatementKind::Derived;
}

bool isVariable(StatementKind kind) {
    return kind == StatementKind::Rate || kind == StatementKind::Fixed;
}

bool isDeclaration(StatementKind kind) {
    return isConstant(kind) || isVariable(kind) || kind == StatementKind::Function;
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

Symbols::Symbols(const std::vector<Statement>& statements, Notes& notes) {
    for (const Statement& statement : statements) {
        takenKeys_.insert(statement.subject.key());
        for (const Name& argument : statement.arguments) {
            takenKeys_.insert(argument.key());
        }
        if (isDeclaration(statement.kind)) {
            declare(statement);
        }
    }
    std::ranges::stable_partition(variables_, [](const Statement* item) { return item->kind == StatementKind::Rate; });
    for (const std::vector<const Statement*>* row : {&variables_, &constants_}) {
        for (int slot = 0; slot < sizeOf(*row); ++slot) {
            slots_[(*row)[slot]] = slot;
        }
    }
    for (const Statement& statement : statements) {
        if (isDeclaration(statement.kind) || statement.kind == StatementKind::Auxiliary) {
            const std::string& name = modelNames_[&statement] = chooseName(statement);
            if (!name.empty() && name != statement.subject.spelling) {
                notes.add("names that are taken or not allowed in a model are changed",
                          inQuotes(statement.subject.spelling) + " to " + inQuotes(name));
            }
        }
    }
}

const Statement* Symbols::find(const std::string& key) const {
    const auto found = declarations_.find(key);
    return found == declarations_.end() ? nullptr : found->second;
}

const Statement& Symbols::require(const Name& name, const std::string& noun) const {
    if (const Statement* declaration = find(name.key())) {
        return *declaration;
    }
    if (auxiliaryKeys_.contains(name.key())) {
        throw errorAt(name.position, inQuotes(name.spelling) + " is an aux, which XPPAUT only reports; to use it, " +
                                         "define it without 'aux'");
    }
    std::vector<std::string> spellings;
    spellings.reserve(declarations_.size());
    for (const auto& [key, declaration] : declarations_) {
        spellings.push_back(declaration->subject.spelling);
    }
    throw errorAt(name.position,
                  "unknown " + noun + " " + inQuotes(name.spelling) + suggestion(name.spelling, spellings));
}

const Statement* Symbols::shifted(const Statement& base, double offset) const {
    const std::vector<const Statement*>& row = isVariable(base.kind) ? variables_ : constants_;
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

void Symbols::declare(const Statement& statement) {
    const Name& name = statement.subject;
    if (name.key() == "t" || name.key() == "pi") {
        throw errorAt(name.position, inQuotes(name.spelling) + " is built into XPPAUT; choose another name");
    }
    const auto [entry, isNew] = declarations_.try_emplace(name.key(), &statement);
    if (!isNew) {
        throw errorAt(name.position, inQuotes(name.spelling) + " is already declared on line " +
                                         std::to_string(entry->second->subject.position.line));
    }
    if (statement.kind != StatementKind::Function) {
        (isVariable(statement.kind) ? variables_ : constants_).push_back(&statement);
    }
}

std::string Symbols::chooseName(const Statement& statement) {
    const Name& name = statement.subject;
    if (statement.kind == StatementKind::Auxiliary) {
        const Statement* namesake = find(name.key());
        const bool showsNamesake = statement.value.kind == ExpressionKind::Name &&
                                   statement.value.name.key() == name.key() && namesake != nullptr;
        if (showsNamesake && (isVariable(namesake->kind) || namesake->kind == StatementKind::Derived)) {
            return {};
        }
        if (!auxiliaryKeys_.insert(name.key()).second || namesake != nullptr) {
            return freshName(legalName(name.spelling) + "_aux");
        }
    }
    return legalName(name.spelling) == name.spelling ? name.spelling : freshName(name.spelling);
}

} // namespace retort::xpp
