esokit_library(fuzz_exercise EXCEPT fuzz_main.cpp replay_test.cpp)
target_link_libraries(fuzz_exercise PUBLIC esokit_driver)

add_executable(fuzz_replay_tests replay_test.cpp)
esokit_configure(fuzz_replay_tests)
target_compile_definitions(fuzz_replay_tests PRIVATE ESOKIT_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/found"
    ESOKIT_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(fuzz_replay_tests PRIVATE fuzz_exercise catch_main)
add_test(NAME unit.fuzz-replay COMMAND fuzz_replay_tests)

# One program for all targets: it takes the name of one from the environment.
# Without libFuzzer there is no `main`, but the file is still compiled and checked.
if(ESOKIT_FUZZ)
    add_executable(fuzzer fuzz_main.cpp)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
else()
    add_library(fuzzer OBJECT fuzz_main.cpp)
endif()
esokit_configure(fuzzer)
target_link_libraries(fuzzer PRIVATE fuzz_exercise)
