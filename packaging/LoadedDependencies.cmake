# Read by CPack. dpkg-shlibdeps sees only the libraries that are linked, so this adds those loaded on first use.
set(packages "")
foreach(soname IN LISTS CPACK_ESOKIT_LOADED_SONAMES)
    execute_process(COMMAND dpkg-query --search /usr/lib/*/${soname} /lib/*/${soname} /usr/lib/${soname}
                    OUTPUT_VARIABLE owners ERROR_QUIET)
    if(NOT owners MATCHES "(^|\n)(lib[^:, ]+):")
        message(FATAL_ERROR "No installed Debian package has ${soname}, so the .deb could not depend on it")
    endif()
    list(APPEND packages ${CMAKE_MATCH_2})
endforeach()
list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
