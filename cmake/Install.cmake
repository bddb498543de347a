# What `cmake --install` installs, and the .deb that CPack makes of it.
option(ESOKIT_INSTALL "Install esokit" ${PROJECT_IS_TOP_LEVEL})
if(NOT ESOKIT_INSTALL)
    if(NOT PROJECT_IS_TOP_LEVEL AND NOT ESOKIT_BUILD_TESTS)
        # A host that fetched us wants the library alone.
        set_target_properties(esokit_cli esokit_driver PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
    return()
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# A build of the command alone, as `./dev build` makes, must be enough to install from.
add_dependencies(esokit_cli esokit_embed)

install(TARGETS esokit_cli)
configure_file(packaging/esokit.1.in packaging/esokit.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/packaging/esokit.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/esokit.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME esokit)
install(FILES packaging/esokit.zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions RENAME _esokit)
foreach(folder vim/vimfiles nvim/site)
    install(DIRECTORY editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/${folder})
endforeach()

# The standard libraries are built in; this copy is for reading.
install(DIRECTORY examples stdlib tests/conformance DESTINATION ${CMAKE_INSTALL_DATADIR}/esokit
        REGEX "/host/build$" EXCLUDE)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/esokit)
install(DIRECTORY include/esokit TYPE INCLUDE)
install(TARGETS esokit_embed EXPORT esokit-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT esokit-targets NAMESPACE esokit:: DESTINATION ${package_folder})
esokit_soname(gmp_soname gmp)
configure_file(packaging/esokit-config.cmake.in packaging/esokit-config.cmake @ONLY)
write_basic_package_version_file(packaging/esokit-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/packaging/esokit-config.cmake
              ${PROJECT_BINARY_DIR}/packaging/esokit-config-version.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
    include(packaging/Package.cmake)
endif()
