# engine.wasm: the engine as the playground's workers call it. It has no `main`, and lives from call to call.
file(GLOB sources CONFIGURE_DEPENDS module/*.cpp)
add_executable(engine ${sources})
esokit_configure(engine)
esokit_compile_in_units(engine)
target_link_libraries(engine PRIVATE esokit_tools esokit_wasm_runtime nlohmann_json::nlohmann_json)
target_link_options(engine PRIVATE -mexec-model=reactor)

add_subdirectory(node)
