# The settings that every target of ours is compiled with.
function(esokit_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
        $<$<BOOL:${ESOKIT_WERROR}>:-Werror>
        # A fused multiply-add would round differently with and without --no-optimize.
        -ffp-contract=off)
endfunction()

function(esokit_library target)
    add_library(${target} STATIC ${ARGN})
    esokit_configure(${target})
    # A host may link us into a shared library. Hidden symbols and a fixed place for thread-local data keep that code
    # as direct as an executable's.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
    target_compile_options(${target} PRIVATE -ftls-model=initial-exec)
    if(NOT target STREQUAL esokit_common)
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
