#pragma once

#include "analyses/api/option_spec.h"

// Short forms for the declarations of options that need no rules of their own.
namespace retort {

/// An option without a default value. `automatic` says what happens if it is left out.
inline OptionSpec optionalSpec(const char* name, const char* label, OptionType type, const char* automatic,
                               const char* help, OptionGroup group = OptionGroup::Method, Range limits = {}) {
    return {name, label, type, help, std::nullopt, automatic, "", limits, group};
}

inline OptionSpec defaultedSpec(const char* name, const char* label, OptionType type, const OptionValue& fallback,
                                const char* help, OptionGroup group = OptionGroup::Method, Range limits = {}) {
    return {name, label, type, help, fallback, "", "", limits, group};
}

/// A choice whose default is the first of the words.
inline OptionSpec choiceSpec(const char* name, const char* label, const NameList& words, const char* help,
                             OptionGroup group = OptionGroup::Method) {
    return {name, label, item::choice, help, words.front(), "", "", {}, group, words};
}

inline OptionSpecs concatenatedSpecs(const std::vector<OptionSpecs>& parts) {
    OptionSpecs all;
    for (const OptionSpecs& part : parts) {
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

} // namespace retort
