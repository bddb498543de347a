#pragma once

#include <array>
#include <string_view>

namespace esokit::pipe {

enum class Command : char {
    Push = '#',
    Pop = '^',
    Reset = '-',
    Increment = '+',
    SkipIfZero = '?',
    Skip = '!',
    Length = ':',
    Parent = '~',
    Read = '<',
    Write = '>',
    Compare = '=',
    Halt = ';',
    OpenScope = '(',
    CloseScope = ')',
    OpenLoop = '[',
    CloseLoop = ']',
    Invalid = 0, // A bracket that is part of a syntax error.
};

struct CommandInfo {
    Command command;
    std::string_view kind; // Of its node in an outline.
    std::string_view description;
};

inline constexpr CommandInfo all_commands[] = {
    {Command::Increment, "increment", "Adds 1 to the pipe."},
    {Command::Reset, "reset", "Sets the pipe to 0."},
    {Command::Push, "push", "Pushes the pipe, which keeps its value."},
    {Command::Pop, "pop", "Pops into the pipe; an empty stack gives 0."},
    {Command::Length, "length", "Sets the pipe to the length of the stack."},
    {Command::Compare, "compare", "Sets the pipe to 1 if it equals the top of the stack, else to 0."},
    {Command::Read, "read", "Reads one character into the pipe; 0 at the end of input."},
    {Command::Write, "write", "Writes the pipe as a character; 0 writes nothing."},
    {Command::Skip, "skip", "Skips the next command."},
    {Command::SkipIfZero, "skip-if-zero", "Skips the next command if the pipe is 0."},
    {Command::OpenLoop, "loop", "Starts a loop."},
    {Command::CloseLoop, "loop", "Goes back to the start of its loop; skipping it leaves the loop."},
    {Command::OpenScope, "scope", "Enters a scope, whose stack is the cached one or else empty."},
    {Command::CloseScope, "scope", "Leaves its scope and drops the stack; skipping it caches the stack."},
    {Command::Parent, "parent", "Makes the next command use the stack one scope further out."},
    {Command::Halt, "halt", "Ends the program."},
};

// Null for a byte that is no command.
inline const CommandInfo* command_info(char byte) {
    static constexpr auto by_byte = [] {
        std::array<const CommandInfo*, 256> table{};
        for (const CommandInfo& info : all_commands) table[static_cast<unsigned char>(info.command)] = &info;
        return table;
    }();
    return by_byte[static_cast<unsigned char>(byte)];
}

constexpr bool is_skip(Command command) {
    return command == Command::Skip || command == Command::SkipIfZero;
}
constexpr bool is_opening(Command command) {
    return command == Command::OpenScope || command == Command::OpenLoop;
}
constexpr bool is_closing(Command command) {
    return command == Command::CloseScope || command == Command::CloseLoop;
}
constexpr bool uses_stack(Command command) {
    return command == Command::Push || command == Command::Pop || command == Command::Length ||
           command == Command::Compare;
}

} // namespace esokit::pipe
