set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The esokit contributors" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
"esokit runs, checks, traces and debugs programs in four esoteric languages,
runs conformance suites on any implementation of them, and compares them.
This package has the command, the C++ library for embedding, the examples and
the conformance suite.")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/LoadedDependencies.cmake)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianLayout.cmake)

set(loaded_libraries edit)
if(ESOKIT_WITH_SOCKETS AND ESOKIT_WITH_TLS)
    list(APPEND loaded_libraries ssl)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
endif()
if(ESOKIT_WITH_CRYPTO)
    list(APPEND loaded_libraries sodium argon2)
endif()
foreach(library IN LISTS loaded_libraries)
    esokit_soname(soname ${library})
    list(APPEND CPACK_ESOKIT_LOADED_SONAMES ${soname})
endforeach()

include(CPack)
