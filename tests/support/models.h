#pragma once

#include "model/model.h"

#include <functional>

namespace retort::test {

std::shared_ptr<const Model> modelOf(const std::string& text, const std::vector<Signal>& signalInputs = {});

/// The message of the InputError that `action` throws; empty if it throws none.
std::string refusalOf(const std::function<void()>& action);

std::string bundledPath(const std::string& relative);
std::string jacketedReactor();
std::string repeated(const std::string& text, int times);

/// `text` with each "@" replaced by `number`.
std::string numbered(const std::string& text, int number);

} // namespace retort::test
