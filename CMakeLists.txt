cmake_minimum_required(VERSION 3.25)
project(Retort VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(PkgConfig REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Widgets PrintSupport Svg Test)
find_package(QCustomPlotQt6 REQUIRED)
find_package(SUNDIALS REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(sheets REQUIRED IMPORTED_TARGET libzip uchardet xlsxwriter)

include(cmake/layers.cmake)

retort_layer(core/support)
retort_layer(core/numerics USES support PUBLIC_LIBRARIES Eigen3::Eigen Threads::Threads
    LIBRARIES Boost::headers SUNDIALS::cvodes SUNDIALS::nvecserial SUNDIALS::sunlinsolklu)
retort_layer(core/data USES support)
retort_layer(core/import USES data LIBRARIES Qt6::Core PkgConfig::sheets)
retort_layer(core/model USES numerics)
retort_layer(core/dynamics USES model)
retort_layer(core/multivariate USES numerics)
retort_layer(core/diagnosis USES multivariate LIBRARIES Boost::headers)
retort_layer(core/analyses USES diagnosis dynamics import)
retort_layer(core/project USES analyses LIBRARIES Qt6::Core tomlplusplus::tomlplusplus PUBLIC_LIBRARIES Threads::Threads)

set(CMAKE_AUTOMOC ON)
retort_layer(widgets/common USES project PUBLIC_LIBRARIES Qt6::Widgets)
retort_layer(widgets/plots USES common LIBRARIES Qt6::PrintSupport Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
retort_layer(widgets/editors USES common)
retort_layer(widgets/panels USES editors plots)
retort_layer(app USES panels)
target_compile_definitions(retort_app PRIVATE RETORT_VERSION="${PROJECT_VERSION}")

# The bundled projects and the manual are built in, so the program finds them wherever it is.
file(GLOB_RECURSE built_in CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" projects/* resources/* docs/*.md)
qt_add_resources(retort_app built_in PREFIX / FILES ${built_in})

add_executable(retort app/main.cpp)
target_link_libraries(retort PRIVATE retort_app retort_warnings)

enable_testing()
add_subdirectory(tests)
