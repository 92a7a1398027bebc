find_program(lrelease_program lrelease HINTS "${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS}" REQUIRED)
find_program(lupdate_program lupdate HINTS "${QT6_INSTALL_PREFIX}/${QT6_INSTALL_BINS}" REQUIRED)

file(GLOB translations CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/translations/*.ts")
foreach(translation IN LISTS translations)
    cmake_path(GET translation STEM name)
    set(compiled "${PROJECT_BINARY_DIR}/${name}.qm")
    add_custom_command(OUTPUT "${compiled}" DEPENDS "${translation}"
        COMMAND "${lrelease_program}" -silent -nounfinished "${translation}" -qm "${compiled}")
    qt_add_resources(retort_app ${name} PREFIX /translations BASE "${PROJECT_BINARY_DIR}" FILES "${compiled}")
endforeach()

# The core has no Qt, so a program lists the texts that it gives the interface, in a form that lupdate reads.
add_executable(core_texts resources/translations/core_texts.cpp)
target_link_libraries(core_texts PRIVATE retort_report retort_warnings Qt6::Core)
add_custom_target(translate
    COMMAND core_texts projects > "${PROJECT_BINARY_DIR}/core_texts.cpp"
    COMMAND "${lupdate_program}" -no-obsolete -locations none -I "${PROJECT_SOURCE_DIR}" -I widgets app widgets
        "${PROJECT_BINARY_DIR}/core_texts.cpp" -ts ${translations}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL)
