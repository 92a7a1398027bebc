#include "tests/support/suite.h"

#include <QCoreApplication>

int main(int argc, char** argv) {
    // Property tests draw the same cases every time, unless a developer asks for others.
    if (qEnvironmentVariableIsEmpty("RC_PARAMS")) {
        qputenv("RC_PARAMS", "seed=1 max_success=400");
    }
    const QCoreApplication application(argc, argv);
    return retort::test::runSuite(argc, argv);
}
