// The headers that nearly every file reads, as far as its layer may. A file still includes what it uses: clang-tidy
// reads it without this one.
#include <algorithm>
#include <any>
#include <cmath>
#include <complex>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

#if __has_include(<Eigen/Core>)
#include <Eigen/Core>
#endif

#ifdef QT_WIDGETS_LIB
#include <QApplication>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPainter>
#endif

#ifdef QT_TESTLIB_LIB
#include <QTest>
#endif
