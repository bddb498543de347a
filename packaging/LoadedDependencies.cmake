# Read by CPack. dpkg-shlibdeps sees only the libraries that are linked, so this adds those loaded on first use.
set(packages "")
foreach(soname IN LISTS CPACK_ESOKIT_LOADED_SONAMES)
    execute_process(COMMAND dpkg-query --search /usr/lib/*/${soname} /lib/*/${soname} /usr/lib/${soname}
                    OUTPUT_VARIABLE owners ERROR_QUIET)
    if(NOT owners MATCHES "(^|\n)(lib[^:, ]+):")
        message(FATAL_ERROR "No installed Debian package has ${soname}, so the .deb could not depend on it")
    endif()
    # No list of symbols says what older version would do, so it asks for the upstream release that it was built with.
    set(package ${CMAKE_MATCH_2})
    execute_process(COMMAND dpkg-query --show "--showformat=\${Version}\n" ${package}
                    OUTPUT_VARIABLE versions COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCH "^[^\n]+" version "${versions}")
    string(REGEX REPLACE "-[^-]+$" "" version "${version}")
    list(APPEND packages "${package} (>= ${version})")
endforeach()
list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
