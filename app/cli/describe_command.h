#pragma once

#include <QStringList>

#include <iosfwd>

namespace retort {

/// `retort describe`; `arguments` start with that word. How the file was read and each column's statistics go to `out`,
/// and warnings to `messages`. Throws InputError.
void describeFile(const QStringList& arguments, std::ostream& out, std::ostream& messages);

} // namespace retort
