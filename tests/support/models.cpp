#include "tests/support/models.h"

#include "model/model_limits.h"
#include "project/text_file.h"

namespace retort::test {

std::shared_ptr<const Model> modelOf(const std::string& text, const std::vector<Signal>& signalInputs) {
    return Model::compile({"m.model", text, {}, signalInputs});
}

std::string refusalOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

std::string bundledPath(const std::string& relative) {
    return RETORT_SOURCE_DIR "/projects/" + relative;
}

std::string jacketedReactor() {
    return readTextFile(bundledPath("jacketed-reactor/reactor.model"), limits::modelBytes);
}

std::string repeated(const std::string& text, int times) {
    std::string result;
    for (int i = 0; i < times; ++i) {
        result += text;
    }
    return result;
}

std::string numbered(const std::string& text, int number) {
    std::string result;
    for (const char byte : text) {
        result += byte == '@' ? std::to_string(number) : std::string(1, byte);
    }
    return result;
}

} // namespace retort::test
