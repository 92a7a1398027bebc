# Warnings for Retort's own code. Indices are plain ints, so sign conversions are not reported; designated
# initialisers leave members at their defaults on purpose; GCC 12 raises -Wrestrict falsely inside std::string.
add_library(retort_warnings INTERFACE)
target_compile_options(retort_warnings INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual
    -Wno-sign-conversion -Wno-missing-field-initializers -Wno-restrict -Werror)

# Most of the compiler's time goes into headers, and into templates that each file instantiates again. Compiling sources
# in batches takes about a third as long. The files of a target therefore cannot repeat a local name.
function(retort_batch target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 30)
    # GCC takes a batched source for a header, and would object to its types of no linkage.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# These targets hardly compute, and -O2 would take nearly twice as long to compile them.
function(retort_optimise_less)
    foreach(target IN LISTS ARGN)
        target_compile_options(${target} PRIVATE $<IF:$<BOOL:${RETORT_SANITIZE}>,-O0,-O1>)
    endforeach()
endfunction()

# Of the copies of a template, the linker keeps the first. Without this order the solvers would get the less optimised
# copies of Eigen and the standard library from the layers above them.
foreach(layer numerics model dynamics fitting control transition multivariate diagnosis reconciliation estimation sensor
        data import)
    add_link_options("$<TARGET_FILE:retort_${layer}>")
endforeach()

# retort_layer(FOLDER [USES layers...] [WITHOUT subfolders...] [LIBRARIES private...] [PUBLIC_LIBRARIES public...])
#
# Makes the library retort_<name> from the sources in FOLDER. Its headers are included as "<name>/file.h" through a
# link that only its users have on their include path, so an include against the layering does not compile.
function(retort_layer folder)
    cmake_parse_arguments(LAYER "" "" "USES;WITHOUT;LIBRARIES;PUBLIC_LIBRARIES" ${ARGN})
    cmake_path(GET folder FILENAME name)
    set(source_dir "${PROJECT_SOURCE_DIR}/${folder}")
    set(include_dir "${PROJECT_BINARY_DIR}/layers/${name}")
    file(MAKE_DIRECTORY "${include_dir}")
    file(CREATE_LINK "${source_dir}" "${include_dir}/${name}" SYMBOLIC)

    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${source_dir}/*.cpp" "${source_dir}/*.h")
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    foreach(inner IN LISTS LAYER_WITHOUT)
        list(FILTER sources EXCLUDE REGEX "/${folder}/${inner}/[^/]*$")
    endforeach()
    list(TRANSFORM LAYER_USES PREPEND retort_)
    add_library(retort_${name} STATIC ${sources})
    target_include_directories(retort_${name} PUBLIC "${include_dir}")
    target_link_libraries(retort_${name}
        PUBLIC ${LAYER_USES} ${LAYER_PUBLIC_LIBRARIES}
        PRIVATE retort_warnings ${LAYER_LIBRARIES})
    retort_batch(retort_${name})
endfunction()
