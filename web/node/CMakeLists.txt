# esokit.wasm: the command line's own `run`, `check`, `fmt`, `golf` and `lsp`, for the npm package.
set(driver ${PROJECT_SOURCE_DIR}/driver)
file(GLOB server CONFIGURE_DEPENDS ${driver}/lsp/*.cpp)
add_executable(esokit_node main.cpp ${server}
    ${driver}/check_command.cpp ${driver}/command.cpp ${driver}/console.cpp ${driver}/fmt_command.cpp
    ${driver}/golf_command.cpp ${driver}/library_copies.cpp ${driver}/lsp_command.cpp ${driver}/program_options.cpp
    ${driver}/run_command.cpp)
esokit_configure(esokit_node)
esokit_compile_in_units(esokit_node)
target_link_libraries(esokit_node PRIVATE esokit_tools esokit_wasm_runtime CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(esokit_node PRIVATE ESOKIT_VERSION="${PROJECT_VERSION}")
set_source_files_properties(${driver}/command.cpp PROPERTIES
    COMPILE_OPTIONS "-include;${CMAKE_CURRENT_SOURCE_DIR}/before_cli11.hpp")
set_target_properties(esokit_node PROPERTIES OUTPUT_NAME esokit)
