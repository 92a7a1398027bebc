find_package(rapidcheck REQUIRED)

# These only end a test that hangs.
set(test_seconds 900)
set(wait_seconds 120)
if(RETORT_SANITIZE)
    set(test_seconds 7200)
    set(wait_seconds 1200)
endif()

# retort_tests(NAME FOLDERS folders... LIBRARIES libraries...)
#
# One executable for many suites keeps the build short. Each file <suite>_test.cpp is one test of CTest.
function(retort_tests name)
    cmake_parse_arguments(TESTS "" "" "FOLDERS;LIBRARIES" ${ARGN})
    list(TRANSFORM TESTS_FOLDERS APPEND "/*.cpp")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${TESTS_FOLDERS})
    add_executable(${name} ${sources} support/suite.cpp support/models.cpp support/programs.cpp)
    target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_compile_definitions(${name} PRIVATE
        RETORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" RETORT_PROGRAM="$<TARGET_FILE:retort>")
    retort_optimise_less(${name})
    target_link_libraries(${name} PRIVATE retort_warnings Qt6::Test ${TESTS_LIBRARIES})
    retort_batch(${name})
    foreach(source IN LISTS sources)
        if(source MATCHES "([a-z_]+)_test\\.cpp$")
            add_test(NAME ${CMAKE_MATCH_1} COMMAND ${name} ${CMAKE_MATCH_1})
            set_tests_properties(${CMAKE_MATCH_1} PROPERTIES
                TIMEOUT ${test_seconds} ENVIRONMENT QTEST_FUNCTION_TIMEOUT=${test_seconds}000)
        endif()
    endforeach()
endfunction()

retort_tests(core_tests FOLDERS core LIBRARIES retort_report rapidcheck PkgConfig::sheets)
retort_tests(window_tests FOLDERS widgets app LIBRARIES retort_app)
add_dependencies(window_tests retort retort-gui)

target_sources(core_tests PRIVATE fuzz/readers.cpp support/process_models.cpp)
target_compile_definitions(window_tests PRIVATE RETORT_LUPDATE="${lupdate_program}" RETORT_WAIT_SECONDS=${wait_seconds})

# Only the sanitized build can link libFuzzer. The ordinary one compiles its entry, so that it is checked and linted.
add_library(fuzz_entry OBJECT fuzz/fuzz_reader.cpp)
target_include_directories(fuzz_entry PUBLIC "${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz_entry PUBLIC retort_warnings retort_report Qt6::Core)
if(RETORT_SANITIZE STREQUAL "address")
    add_executable(fuzz_reader fuzz/readers.cpp)
    target_compile_definitions(fuzz_reader PRIVATE RETORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(fuzz_reader PRIVATE fuzz_entry)
    target_link_options(fuzz_reader PRIVATE -fsanitize=fuzzer)
endif()

# Built with the tests, so that they keep compiling; ./dev bench runs them.
foreach(benchmark blind_diagnosis network_scaling)
    add_executable(${benchmark} benchmarks/${benchmark}.cpp support/models.cpp)
    target_include_directories(${benchmark} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_compile_definitions(${benchmark} PRIVATE RETORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${benchmark} PRIVATE retort_warnings retort_project Qt6::Core)
endforeach()
add_executable(frames benchmarks/frames.cpp)
target_compile_definitions(frames PRIVATE RETORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(frames PRIVATE retort_warnings retort_app Qt6::Test)
