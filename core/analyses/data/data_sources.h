#pragma once

#include "analyses/api/analysis.h"
#include "analyses/data/data_options.h"

// Makes data from a file, from a result, or from other data. All throw InputError or Cancelled.
namespace retort {

/// A file as it was read. Its columns have moved into `data`.
struct Reading {
    Dataset data;
    Import how;
};

/// Doubts that do not block become warnings of the data.
Reading readingOf(const DataFile& file, const ImportChoices& choices, const Monitor& monitor);

/// Throws for the first doubt that blocks.
void requireSettled(const Reading& reading);

/// The data keeps the result's table alive, and copies nothing.
Dataset dataOfResult(const std::shared_ptr<const Result>& result, const std::string& analysis, const Options& options);

/// `base` resampled, and then joined with `others`.
Dataset combinedData(const Dataset& base, const std::vector<std::shared_ptr<const Dataset>>& others,
                     const Options& options, const Monitor& monitor);

/// The column `theirs` of `other`, which `option` names, in the unit and on the clock of `time`.
Numbers timesLike(const Column& time, const Dataset& other, const Column& theirs, const Options& options,
                  const std::string& option, ConversionLog& log);

/// A column of numbers or dates that must be in this very data.
const Column& ownColumn(const Dataset& data, const std::string& name, const Options& options,
                        const std::string& option);

/// The times of the data, on which `option` is about to rely.
const Column& sureTimes(const Dataset& data, const Options& options, const std::string& option);

} // namespace retort
