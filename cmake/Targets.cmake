# The settings that every target of ours is compiled with.
function(esokit_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
        $<$<BOOL:${ESOKIT_WERROR}>:-Werror>
        # A fused multiply-add would round differently with and without --no-optimize.
        -ffp-contract=off)
    target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:esokit_headers>)
endfunction()

function(esokit_configure_library target)
    esokit_configure(${target})
    if(ESOKIT_WASM)
        return()
    endif()
    # A host may link us into a shared library. Hidden symbols and a fixed place for thread-local data keep that code
    # as direct as an executable's.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
    target_compile_options(${target} PRIVATE -ftls-model=initial-exec)
endfunction()

# The code that a run spends its time in. The rest is optimised lightly, which takes the compiler half as
# long, or in WebAssembly for size.
set(esokit_hot_sources "^common/|^pipe/|^[a-z]+/(syntax|runtime|library|vm)/[a-z_]+\\.cpp$|/(skipping|summaries)/|/runner\\.cpp$")
set(esokit_cold_options $<$<CONFIG:Release>:$<IF:$<BOOL:${ESOKIT_WASM}>,-Os,-O1>>)

# Reading headers and instantiating their templates is much of the compiler's work, so a target is two translation
# units at most: its hot sources and its cold ones. Names that are local to a file must therefore be unique in its
# target. A file with options of its own is still compiled alone.
function(esokit_compile_in_units target)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        get_filename_component(source ${source} ABSOLUTE)
        file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
        if(path IN_LIST ESOKIT_COMPILE_ALONE)
            set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        elseif(path MATCHES "${esokit_hot_sources}")
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP hot)
        else()
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP cold)
        endif()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${ESOKIT_UNITY} UNITY_BUILD_MODE GROUP)
    set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_cold_cxx.cxx
        PROPERTIES COMPILE_OPTIONS "${esokit_cold_options}")
endfunction()

# esokit_library(TARGET [EXCEPT FILE...]): a static library of the sources in and below the current folder.
function(esokit_library target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" EXCEPT)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
    list(REMOVE_ITEM sources "" ${arg_EXCEPT})
    add_library(${target} STATIC ${sources})
    esokit_configure_library(${target})
    esokit_compile_in_units(${target})
    if(NOT target MATCHES "^esokit_(common|platform)$")
        target_link_libraries(${target} PUBLIC esokit_common)
    endif()
endfunction()

# Sets `variable` to the name under which a shared library, such as `edit`, is loaded at run time.
# It is empty when the library is not installed.
function(esokit_soname variable library)
    set(${variable} "" PARENT_SCOPE)
    find_library(ESOKIT_${library}_LIBRARY ${library})
    if(ESOKIT_${library}_LIBRARY)
        execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ESOKIT_${library}_LIBRARY} OUTPUT_VARIABLE headers)
        if(headers MATCHES "SONAME +([^\n]+)")
            set(${variable} ${CMAKE_MATCH_1} PARENT_SCOPE)
        endif()
    endif()
endfunction()

add_library(esokit_headers INTERFACE)
target_include_directories(esokit_headers INTERFACE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
target_include_directories(esokit_headers SYSTEM INTERFACE $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
