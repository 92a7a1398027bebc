#pragma once

#include "editors/data_fields.h"

// The fields of a form for options that are tables, with one row an entry.
namespace retort {

Field makeFormulaField(const OptionSpec& spec, const FieldEdit& edit);
Field makeColumnTableField(const OptionSpec& spec, const FieldEdit& edit);

/// For tables of numbers, ranges, lists and formulas of the model, whose entries are typed.
Field makeTypedTableField(const OptionSpec& spec, const FieldEdit& edit);

} // namespace retort
