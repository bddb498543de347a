#pragma once

// `hunt`, `shrink` and `generate`: the command line, the processes and the files around tools/hunt.
//
//     command_rival   runs the command of --against
//     session         one hunt or shrink: its clock, its progress and what it leaves behind
//     findings_folder each finding as a program and a .test file
//     report          the findings as text or JSON

#include "driver/command.hpp"

namespace esokit {

std::unique_ptr<Command> make_hunt_command();
std::unique_ptr<Command> make_shrink_command();
std::unique_ptr<Command> make_generate_command();

} // namespace esokit
