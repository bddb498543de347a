#pragma once

#include "common/host/channel.hpp"
#include "common/host/connections.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/file_system.hpp"
#include "common/host/meter.hpp"
#include "common/host/process.hpp"
#include "common/host/streams.hpp"
#include "common/source.hpp"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

// A running program reaches the world only through its Host, which puts the sandbox, the limits and messages on top of
// platform/. The parts:
//
//   meter         counts time, steps, depth and memory, and is polled by every loop that may run long
//   channel       Reader and Writer, the unbuffered ends that the host's owner supplies
//   streams       Input and Output, the program's buffers over those
//   file_system   where files come from: the machine, or memory
//   files         loading a source from there
//   process       child processes
//   connections   closing sockets without losing bytes
//   offload       long library calls that the meter can walk away from
namespace esokit {

struct HostSettings {
    Limits limits;
    bool sandbox = false;
    std::vector<std::string> library_folders; // From -I.
    std::string working_folder;               // The process's when empty.
    // Receives each warning. When unset, they are written to the error stream.
    std::function<void(const Diagnostic&)> on_warning;
    std::shared_ptr<FileSystem> files = {}; // The machine's when null.
};

enum class Capability { Shell, Network, Environment, Files };

// All that a program can reach outside itself. The working folder and the environment are the host's own, so many
// hosts can share a process. `action` is the program's name for what it is doing: the sandbox refuses by that name.
class Host {
public:
    Host(Reader& input, Writer& output, Writer& errors, HostSettings settings = {});

    Meter& meter() { return meter_; }
    Input& input() { return input_; }
    Output& output() { return output_; }
    Connections& connections() { return connections_; }
    // Past the sandbox, so not for what a program asks.
    FileSystem& files() const { return settings_.files ? *settings_.files : system_files(); }
    // Both flush the output first, so the two streams keep their order.
    void write_error(std::string_view text);
    void warn(const Diagnostic& diagnostic);

    // Gives the next run its full limits.
    void restart();

    // Throws in the sandbox, and where the platform lacks it; otherwise records the effect. The functions below that
    // take an `action` call it.
    void require(Capability capability, std::string_view action);
    // The latest action that used the shell, the network or files. A run that has one cannot be replayed.
    const std::optional<std::string>& last_effect() const { return last_effect_; }
    // The latest action or import that the sandbox refused.
    const std::optional<std::string>& refused_action() const { return refused_action_; }

    // Both flush the output, and obey the timeout and Ctrl-C.
    void sleep(double seconds);
    void wait_for(int descriptor, Direction direction);

    std::optional<std::string> get_variable(std::string_view action, std::string_view name);
    // False if the name or the value cannot be in an environment.
    bool set_variable(std::string_view action, std::string_view name, std::string_view value);

    // Null, with errno set, on failure. A folder does not open. A named pipe waits for its reader.
    std::unique_ptr<File> open_file(std::string_view action, std::string_view path, OpenMode mode);
    // In the system's order, with `.` and `..`.
    std::optional<std::vector<std::string>> list_folder(std::string_view action, std::string_view path);
    // False, with errno set, if it is no folder that can be entered.
    bool change_folder(std::string_view action, std::string_view path);

    // Runs `/bin/sh -c command` on the host's streams. With `captured`, its standard output is appended there.
    ChildResult run_shell(std::string_view action, std::string_view command, String* captured = nullptr);
    // Whether the shell would find a program of this name on PATH. Never in the sandbox.
    bool has_command(std::string_view name) const;

    // Lets a sandboxed program import from below this source's folder. `execute` does so for the files it runs.
    void allow_imports_beside(const Source& program);
    // Where the neighbours of a file are, each with its last separator or empty: its folder, then that of its target if
    // it is a link.
    std::vector<std::string> folders_beside(std::string_view file) const;
    const std::vector<std::string>& library_folders() const { return settings_.library_folders; }
    // The folders that a variable of the process lists. They are library paths in the sandbox too.
    std::vector<std::string> library_folders_in(const char* name);
    // Loads the first candidate path that is a file; one may start with `standard_library_folder`. Null if none is.
    // The sandbox passes over candidates outside its folders, and refuses `name` if no other is found.
    SourcePtr find_import(std::string_view name, std::span<const std::string> candidates);

private:
    std::string resolve(std::string_view path) const;
    std::optional<std::string> variable(std::string_view name) const;
    void allow_imports_below(const std::string& folder);
    bool may_import(const std::string& path) const;
    std::vector<std::string> child_environment() const;

    HostSettings settings_;
    Meter meter_;
    Output output_;
    Output errors_;
    Input input_;
    Writer& warnings_; // They are ours, so --max-output does not count them.
    Connections connections_;
    std::vector<std::string> import_roots_;
    std::map<String, String, std::less<>> changed_variables_;
    std::optional<std::string> last_effect_;
    std::optional<std::string> refused_action_;
};

} // namespace esokit
