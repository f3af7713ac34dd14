# `cmake --install`, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The manual page is made together with the program, so that building only that, as scripts/run does, is enough.
set(manual_page_script "${PROJECT_SOURCE_DIR}/cmake/ManualPage.cmake")
add_custom_command(TARGET haven_cli POST_BUILD BYPRODUCTS haven.1
                   COMMAND "${CMAKE_COMMAND}" "-DHAVEN=$<TARGET_FILE:haven_cli>" -DOUTPUT=haven.1 -P "${manual_page_script}"
                   VERBATIM)
set_property(TARGET haven_cli APPEND PROPERTY LINK_DEPENDS "${manual_page_script}")
write_basic_package_version_file(haven-config-version.cmake COMPATIBILITY AnyNewerVersion)

set(package_directory "${CMAKE_INSTALL_LIBDIR}/cmake/haven")
install(TARGETS haven EXPORT haven-targets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(TARGETS haven_cli)
install(EXPORT haven-targets NAMESPACE haven:: DESTINATION "${package_directory}")
install(FILES cmake/haven-config.cmake cmake/LinkedLibraries.cmake "${PROJECT_BINARY_DIR}/haven-config-version.cmake"
        DESTINATION "${package_directory}")
install(DIRECTORY include/haven TYPE INCLUDE)
install(DIRECTORY encodings DESTINATION "${CMAKE_INSTALL_DATADIR}/haven")
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
install(FILES "${PROJECT_BINARY_DIR}/haven.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The haven project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# The library is static, so its users link these themselves; they bring what the program needs, too.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libbdd-dev, libbz2-dev, libcadical-dev, libfmt-dev, libgmp-dev, libz3-dev, pkg-config, zlib1g-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, gnuplot-nox | gnuplot")
include(CPack)
