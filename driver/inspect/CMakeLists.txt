# libedit is loaded when a prompt first needs it, so that no other run pays for it. Without it, prompts are plain.
find_path(ESOKIT_EDIT_INCLUDE_DIR histedit.h)
esokit_soname(ESOKIT_EDIT_SONAME edit)
if(ESOKIT_EDIT_INCLUDE_DIR AND ESOKIT_EDIT_SONAME)
    target_include_directories(esokit_driver SYSTEM PRIVATE ${ESOKIT_EDIT_INCLUDE_DIR})
    target_compile_definitions(esokit_driver PRIVATE ESOKIT_EDIT_LIBRARY="${ESOKIT_EDIT_SONAME}")
endif()
