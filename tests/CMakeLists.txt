find_package(rapidcheck REQUIRED)

# retort_tests(NAME FOLDERS folders... LIBRARIES libraries...)
#
# One executable for many suites keeps the build short. Each file <suite>_test.cpp is one test of CTest.
function(retort_tests name)
    cmake_parse_arguments(TESTS "" "" "FOLDERS;LIBRARIES" ${ARGN})
    list(TRANSFORM TESTS_FOLDERS APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS ${TESTS_FOLDERS})
    add_executable(${name} ${sources} support/suite.cpp support/models.cpp)
    target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
    target_compile_definitions(${name} PRIVATE
        RETORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}" RETORT_PROGRAM="$<TARGET_FILE:retort>")
    target_compile_options(${name} PRIVATE -O1)
    target_link_libraries(${name} PRIVATE retort_warnings Qt6::Test ${TESTS_LIBRARIES})
    foreach(source IN LISTS sources)
        if(source MATCHES "([a-z_]+)_test\\.cpp$")
            add_test(NAME ${CMAKE_MATCH_1} COMMAND ${name} ${CMAKE_MATCH_1})
            set_tests_properties(${CMAKE_MATCH_1} PROPERTIES TIMEOUT 600)
        endif()
    endforeach()
endfunction()

retort_tests(core_tests FOLDERS core LIBRARIES retort_report rapidcheck PkgConfig::sheets)
retort_tests(window_tests FOLDERS widgets app LIBRARIES retort_app)
add_dependencies(window_tests retort retort-gui)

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
