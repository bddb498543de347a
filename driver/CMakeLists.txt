esokit_library(esokit_driver EXCEPT main.cpp)
add_subdirectory(inspect)
target_link_libraries(esokit_driver PUBLIC esokit_tools PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(esokit_driver PRIVATE ESOKIT_VERSION="${PROJECT_VERSION}")

add_executable(esokit_cli main.cpp)
esokit_configure(esokit_cli)
target_link_libraries(esokit_cli PRIVATE esokit_driver)
set_target_properties(esokit_cli PROPERTIES OUTPUT_NAME esokit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT ESOKIT_SANITIZE)
    # Loading the shared C++ runtime would take longer than all the rest of a short run.
    target_link_options(esokit_cli PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
