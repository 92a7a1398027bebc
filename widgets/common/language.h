#pragma once

#include <QString>

#include <string>

namespace retort {

/// "en" or "it" if the user has chosen one; empty to follow the desktop.
QString chosenLanguage();
void chooseLanguage(const QString& language);

/// Sets the language of the windows that are made from now on. A language that has no translation gives English.
void installLanguage(const QString& language);

/// A fixed text of the core, such as the title of a kind or the help of an option, in the user's language. Any other
/// text comes back as it is.
QString translated(const std::string& text);

/// "1 row", "2,000 rows".
QString rowCountText(long rows);

} // namespace retort
