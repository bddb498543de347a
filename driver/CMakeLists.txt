esokit_library(esokit_languages languages.cpp)
foreach(language IN LISTS languages)
    target_link_libraries(esokit_languages PRIVATE esokit_${language})
endforeach()

esokit_library(esokit_driver
    check_command.cpp
    command.cpp
    compare/agreement.cpp
    compare/json_presentation.cpp
    compare/run.cpp
    compare/spool.cpp
    compare/study.cpp
    compare/text_presentation.cpp
    compare_command.cpp
    console.cpp
    debug_command.cpp
    json.cpp
    parse_command.cpp
    program_options.cpp
    quirks_command.cpp
    repl_command.cpp
    run_command.cpp
    suite/diff.cpp
    suite/discovery.cpp
    suite/foreign_command.cpp
    suite/ignore_list.cpp
    suite/job.cpp
    suite/json_report.cpp
    suite/judge.cpp
    suite/junit_report.cpp
    suite/parallel.cpp
    suite/report.cpp
    suite/rewrite.cpp
    suite/run_flags.cpp
    suite/scratch_folder.cpp
    suite/session.cpp
    suite/shell_words.cpp
    suite/test_file.cpp
    suite/trial.cpp
    suite/update.cpp
    test_command.cpp
    trace_command.cpp
)
add_subdirectory(inspect)
target_link_libraries(esokit_driver PUBLIC esokit_languages PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(esokit_driver PRIVATE ESOKIT_VERSION="${PROJECT_VERSION}")

add_executable(esokit_cli main.cpp)
esokit_configure(esokit_cli)
target_link_libraries(esokit_cli PRIVATE esokit_driver)
set_target_properties(esokit_cli PROPERTIES OUTPUT_NAME esokit RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT ESOKIT_SANITIZE)
    # Loading the shared C++ runtime would take longer than all the rest of a short run.
    target_link_options(esokit_cli PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
