#include "tests/support/suite.h"

#include <QFileInfo>

#include <iostream>
#include <map>

namespace retort::test {
namespace {

std::map<QString, SuiteFactory>& suites() {
    static std::map<QString, SuiteFactory> all;
    return all;
}

} // namespace

bool registerSuite(const char* file, SuiteFactory factory) {
    return suites().emplace(QFileInfo(file).fileName().remove("_test.cpp"), std::move(factory)).second;
}

int runSuite(int argc, char** argv) {
    const auto suite = argc > 1 ? suites().find(argv[1]) : suites().end();
    if (suite == suites().end()) {
        std::cerr << "name a suite:\n";
        for (const auto& [name, factory] : suites()) {
            std::cerr << "  " << name.toStdString() << '\n';
        }
        return 2;
    }
    return QTest::qExec(suite->second().get(), argc - 1, argv + 1);
}

std::string mismatch(double found, double expected, double tolerance) {
    return std::abs(found - expected) <= tolerance ? ""
                                                   : briefNumber(found, 15) + " is not within " +
                                                         briefNumber(tolerance, 2) + " of " + briefNumber(expected, 15);
}

std::string missingFrom(const std::string& text, const std::vector<std::string>& parts) {
    const auto missing =
        std::ranges::find_if(parts, [&text](const std::string& part) { return text.find(part) == std::string::npos; });
    return missing == parts.end() ? "" : "'" + *missing + "' is not in: " + text;
}

} // namespace retort::test
