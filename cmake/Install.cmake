# `cmake --install`, and the Debian package that `cpack` makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_custom_command(OUTPUT haven.1 DEPENDS haven_cli cmake/ManualPage.cmake
                   COMMAND "${CMAKE_COMMAND}" "-DHAVEN=$<TARGET_FILE:haven_cli>" -DOUTPUT=haven.1
                           -P "${PROJECT_SOURCE_DIR}/cmake/ManualPage.cmake" VERBATIM)
add_custom_target(haven_manual ALL DEPENDS haven.1)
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
