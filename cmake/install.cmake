include(GNUInstallDirs)

# The first looks for the second in its own folder.
install(TARGETS retort retort-gui)
# The window has its own copies of these two. They are installed for the command line, and for reading.
install(DIRECTORY projects DESTINATION "${CMAKE_INSTALL_DATADIR}/retort" PATTERN gallery.txt EXCLUDE)
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/retort")

install(FILES CHANGELOG.md resources/desktop/copyright DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/retort")
install(FILES resources/desktop/retort.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
install(FILES resources/desktop/retort.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages")
install(FILES resources/retort.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")

configure_file(resources/desktop/retort.1 retort.1 @ONLY)
execute_process(COMMAND gzip -9nf "${PROJECT_BINARY_DIR}/retort.1" COMMAND_ERROR_IS_FATAL ANY)
foreach(program retort retort-gui)
    install(FILES "${PROJECT_BINARY_DIR}/retort.1.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" RENAME ${program}.1.gz)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME retort)
set(CPACK_PACKAGE_CONTACT "Retort maintainers <maintainers@retort.invalid>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for process models and plant data")
set(CPACK_PACKAGE_DESCRIPTION "Retort simulates a process model that is written as equations, maps its
bifurcations, designs its control, estimates its states, reconciles plant
data with it and looks for the reason why it disagrees with the plant.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no linker can tell: Qt's plug-ins for X11 and for drawing without a display, the font of the figures, and the
# Italian of Qt's own dialogs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, qt6-translations-l10n")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "hicolor-icon-theme, shared-mime-info, desktop-file-utils")
include(CPack)
