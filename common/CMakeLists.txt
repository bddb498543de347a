file(GLOB_RECURSE stdlib_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/stdlib/*)
add_custom_command(
    OUTPUT standard_library.inc
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/stdlib -DOUTPUT=standard_library.inc
            -P ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake
    DEPENDS ${stdlib_files} ${PROJECT_SOURCE_DIR}/cmake/EmbedFiles.cmake
    VERBATIM)

add_custom_target(esokit_generated DEPENDS standard_library.inc)

esokit_library(esokit_common)
add_dependencies(esokit_common esokit_generated)
set_source_files_properties(format.cpp PROPERTIES COMPILE_DEFINITIONS FMT_HEADER_ONLY COMPILE_OPTIONS "${esokit_cold_options}")

target_include_directories(esokit_common PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(esokit_common SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
target_link_libraries(esokit_common PUBLIC esokit_platform)
if(GMP_LIBRARY)
    target_compile_definitions(esokit_common PRIVATE ESOKIT_WITH_GMP)
    target_include_directories(esokit_common SYSTEM PRIVATE ${GMP_INCLUDE_DIR})
    target_link_libraries(esokit_common PUBLIC ${GMP_LIBRARY})
endif()
