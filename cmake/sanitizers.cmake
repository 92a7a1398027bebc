# RETORT_SANITIZE builds everything under Clang's sanitizers; ./dev sanitize sets it.
set(RETORT_SANITIZE "" CACHE STRING "address (with undefined behaviour) or thread")
if(RETORT_SANITIZE)
    # Without NDEBUG, Eigen checks its indices and sizes too.
    set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -fno-omit-frame-pointer")
    if(RETORT_SANITIZE STREQUAL "address")
        set(sanitizer_flags -fsanitize=address,undefined -fno-sanitize-recover=undefined)
        add_compile_definitions(_GLIBCXX_ASSERTIONS)
    else()
        set(sanitizer_flags -fsanitize=thread)
        add_compile_definitions(EIGEN_NO_DEBUG)
    endif()
    # Warnings are the business of the ordinary build, whose compiler they are chosen for.
    add_compile_options(${sanitizer_flags} -w)
    add_link_options(${sanitizer_flags})
endif()

# Lets libFuzzer follow which branches of these layers an input takes. The solvers are left out, which it would slow.
function(retort_guide_fuzzer)
    if(RETORT_SANITIZE STREQUAL "address")
        foreach(layer IN LISTS ARGN)
            target_compile_options(retort_${layer} PRIVATE -fsanitize=fuzzer-no-link)
        endforeach()
    endif()
endfunction()
