target_link_libraries(esokit_sts PRIVATE nlohmann_json::nlohmann_json)

if(ESOKIT_WASM)
    return() # It has none of the optional parts.
endif()

# These libraries are loaded on first use, not linked: the build needs only their headers and their run-time names.
esokit_soname(ssl_soname ssl)
esokit_soname(sodium_soname sodium)
esokit_soname(argon2_soname argon2)
find_path(ESOKIT_SSL_INCLUDE_DIR openssl/ssl.h)
find_path(ESOKIT_SODIUM_INCLUDE_DIR sodium.h)
find_path(ESOKIT_ARGON2_INCLUDE_DIR argon2.h)

# An option that is on by default when all the variables after `needs` are set, and that cannot be on otherwise.
function(esokit_optional_part name description needs)
    set(found ON)
    foreach(variable IN LISTS ARGN)
        if(NOT ${variable})
            set(found OFF)
        endif()
    endforeach()
    option(${name} "${description} (needs ${needs})" ${found})
    if(${name} AND NOT found)
        message(FATAL_ERROR "${name} needs ${needs}. Provide that, or configure with -D${name}=OFF.")
    endif()
    message(STATUS "${description}: ${${name}}")
    if(${name})
        target_compile_definitions(esokit_sts PUBLIC ${name})
    endif()
endfunction()

esokit_optional_part(ESOKIT_WITH_SOCKETS "STS's socket actions" "POSIX sockets" UNIX)
if(ESOKIT_WITH_SOCKETS)
    esokit_optional_part(ESOKIT_WITH_TLS "TLS on STS's sockets" "OpenSSL" ssl_soname ESOKIT_SSL_INCLUDE_DIR)
endif()
esokit_optional_part(ESOKIT_WITH_CRYPTO "STS's crypto actions" "libsodium and libargon2"
    sodium_soname argon2_soname ESOKIT_SODIUM_INCLUDE_DIR ESOKIT_ARGON2_INCLUDE_DIR)

if(ESOKIT_WITH_SOCKETS AND ESOKIT_WITH_TLS)
    target_sources(esokit_sts PRIVATE tls.cpp)
    target_include_directories(esokit_sts SYSTEM PRIVATE ${ESOKIT_SSL_INCLUDE_DIR})
    target_compile_definitions(esokit_sts PRIVATE ESOKIT_SSL_SONAME="${ssl_soname}")
endif()
if(ESOKIT_WITH_CRYPTO)
    target_sources(esokit_sts PRIVATE crypto.cpp)
    target_include_directories(esokit_sts SYSTEM PRIVATE ${ESOKIT_SODIUM_INCLUDE_DIR} ${ESOKIT_ARGON2_INCLUDE_DIR})
    target_compile_definitions(esokit_sts PRIVATE
        ESOKIT_SODIUM_SONAME="${sodium_soname}" ESOKIT_ARGON2_SONAME="${argon2_soname}")
endif()
