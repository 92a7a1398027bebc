cmake_minimum_required(VERSION 3.25)
project(Retort VERSION 0.2.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_package(asmjit REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(NLopt REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Qt6 6.4 REQUIRED COMPONENTS Core Widgets PrintSupport Svg Test)
find_package(QCustomPlotQt6 REQUIRED)
find_package(SUNDIALS REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
find_library(btf_library btf REQUIRED)
find_library(klu_library klu REQUIRED)
# The reference LAPACK and BLAS are linked statically. The shared ones may stand for OpenBLAS, which is slow to start and
# whose rounding depends on the processor and the number of threads.
set(library_dir /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
find_library(lapacke_library liblapacke.a REQUIRED)
find_library(lapack_library liblapack.a PATHS ${library_dir}/lapack NO_DEFAULT_PATH REQUIRED)
find_library(blas_library libblas.a PATHS ${library_dir}/blas NO_DEFAULT_PATH REQUIRED)
find_library(fortran_library libgfortran.a HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES} REQUIRED)
# Only some processors have this part of the Fortran runtime.
find_library(quadmath_library libquadmath.a HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
set(lapack_libraries ${lapacke_library} ${lapack_library} ${blas_library} ${fortran_library})
if(quadmath_library)
    list(APPEND lapack_libraries ${quadmath_library})
endif()
pkg_check_modules(udunits REQUIRED IMPORTED_TARGET udunits)
pkg_check_modules(markdown REQUIRED IMPORTED_TARGET md4c)
pkg_check_modules(sheets REQUIRED IMPORTED_TARGET libzip xlsxwriter)

include(cmake/layers.cmake)
include(cmake/sanitizers.cmake)

retort_layer(core/support PUBLIC_LIBRARIES Threads::Threads)
retort_layer(core/numerics USES support PUBLIC_LIBRARIES Eigen3::Eigen
    LIBRARIES Boost::headers NLopt::nlopt SUNDIALS::cvodes SUNDIALS::idas SUNDIALS::nvecserial SUNDIALS::sunmatrixsparse
    ${btf_library} ${klu_library} ${lapack_libraries})
# Its step is flattened, and in a batch would inline all that the other files define.
set_property(SOURCE core/numerics/integrators/rosenbrock.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
retort_layer(core/units USES support LIBRARIES PkgConfig::udunits)
retort_layer(core/data USES units)
retort_layer(core/import USES data LIBRARIES Qt6::Core PkgConfig::sheets)
retort_layer(core/model USES numerics LIBRARIES asmjit::asmjit)
retort_layer(core/exchange USES model)
retort_layer(core/dynamics USES model)
retort_layer(core/fitting USES dynamics)
retort_layer(core/control USES dynamics)
retort_layer(core/transition USES dynamics)
retort_layer(core/multivariate USES numerics data)
retort_layer(core/diagnosis USES fitting multivariate LIBRARIES Boost::headers)
retort_layer(core/reconciliation USES model)
retort_layer(core/estimation USES dynamics)
retort_layer(core/sensor USES model data)
retort_layer(core/analyses USES fitting control transition diagnosis reconciliation estimation sensor import
    LIBRARIES tomlplusplus::tomlplusplus)
retort_layer(core/project USES analyses exchange LIBRARIES Qt6::Core tomlplusplus::tomlplusplus ZLIB::ZLIB)
retort_layer(core/report USES project LIBRARIES Qt6::Core PkgConfig::markdown)
set_property(SOURCE core/report/project_report.cpp PROPERTY COMPILE_DEFINITIONS
    RETORT_PARTS="Retort ${PROJECT_VERSION} with SUNDIALS ${SUNDIALS_VERSION}, Eigen ${Eigen3_VERSION}, NLopt ${NLopt_VERSION}")

retort_guide_fuzzer(model exchange import project report)

retort_layer(app/cli USES report PUBLIC_LIBRARIES Qt6::Core)
target_compile_definitions(retort_cli PUBLIC RETORT_VERSION="${PROJECT_VERSION}")
add_executable(retort app/cli/main.cpp)
target_link_libraries(retort PRIVATE retort_cli retort_warnings)

set(CMAKE_AUTOMOC ON)
retort_layer(widgets/common USES report PUBLIC_LIBRARIES Qt6::Widgets)
retort_layer(widgets/plots USES common LIBRARIES Qt6::PrintSupport Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
retort_layer(widgets/sheets USES plots)
retort_layer(widgets/editors USES common)
retort_layer(widgets/panels USES editors sheets)
retort_layer(app USES panels WITHOUT cli)
retort_optimise_less(retort_exchange retort_analyses retort_project retort_report retort_cli retort_common retort_sheets
    retort_editors retort_panels retort_app)

# The bundled projects and the manual are built in, so the program finds them wherever it is.
file(GLOB_RECURSE built_in CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" projects/* resources/*.svg docs/*.md)
qt_add_resources(retort_app built_in PREFIX / FILES ${built_in})

add_executable(retort-gui app/main.cpp)
target_link_libraries(retort-gui PRIVATE retort_app retort_cli retort_warnings)

include(cmake/translations.cmake)
include(cmake/install.cmake)

enable_testing()
add_subdirectory(tests)
