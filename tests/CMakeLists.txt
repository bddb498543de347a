find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

if(Catch2_VERSION VERSION_LESS 3)
    add_library(catch_main STATIC unit/main.cpp)
    target_compile_options(catch_main PRIVATE -O0) # It is large, and its speed does not matter.
    target_compile_features(catch_main PUBLIC cxx_std_20) # Under an older standard it cannot print a string_view.
    target_link_libraries(catch_main PUBLIC Catch2::Catch2)
else()
    add_library(catch_main ALIAS Catch2::Catch2WithMain)
endif()

foreach(area common ${languages} driver embed)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/${area}/*.cpp)
    add_executable(${area}_tests ${sources})
    esokit_configure(${area}_tests)
    target_compile_options(${area}_tests PRIVATE -O0)
    target_compile_definitions(${area}_tests PRIVATE ESOKIT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_link_libraries(${area}_tests PRIVATE esokit_${area} catch_main)
    add_test(NAME unit.${area} COMMAND ${area}_tests)
endforeach()

add_subdirectory(fuzz)

file(GLOB sections CONFIGURE_DEPENDS conformance/*/*)
list(FILTER sections EXCLUDE REGEX "/\\.[^/]*$")
if(NOT ESOKIT_WITH_CRYPTO)
    list(FILTER sections EXCLUDE REGEX "/sts/crypto$")
endif()
if(NOT ESOKIT_WITH_SOCKETS OR NOT ESOKIT_WITH_TLS)
    list(FILTER sections EXCLUDE REGEX "/sts/network$")
endif()
add_test(NAME conformance COMMAND esokit_cli test ${sections})
add_test(NAME conformance.unoptimised COMMAND esokit_cli test --no-optimize ${sections})
add_test(NAME skipping COMMAND esokit_cli test --timeout 120 ${CMAKE_CURRENT_SOURCE_DIR}/skipping)

file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
    get_filename_component(module ${script} NAME_WE)
    string(REPLACE "test_" "cli." name ${module})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT ESOKIT=$<TARGET_FILE:esokit_cli>)
endforeach()
