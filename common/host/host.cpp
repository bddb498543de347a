#include "common/host/host.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <thread>

namespace esokit {
namespace {

std::string_view describe(Capability capability) {
    switch (capability) {
    case Capability::Shell: return "the shell";
    case Capability::Network: return "the network";
    case Capability::Environment: return "the environment";
    case Capability::Files: return "files";
    }
    return {};
}

// The system would silently cut a name short there.
bool has_nul(std::string_view text) {
    return text.find('\0') != std::string_view::npos;
}

bool is_file(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

// Where a path leads, or would lead if its last parts existed.
std::string nearest_canonical_path(std::string path) {
    for (;;) {
        std::string canonical = canonical_path(path.empty() ? "." : path);
        if (!canonical.empty() || path.empty() || path == "/") return canonical;
        const std::size_t slash = path.rfind('/');
        path.resize(slash == std::string::npos ? 0 : std::max<std::size_t>(slash, 1));
    }
}

} // namespace

Host::Host(Reader& input, Writer& output, Writer& errors, HostSettings settings)
    : settings_(std::move(settings)), meter_(settings_.limits), output_(output, settings_.limits.max_output_bytes),
      errors_(errors, settings_.limits.max_output_bytes), input_(input, &output_), warnings_(errors) {
    meter_.on_tick([this] { output_.flush(); });
    for (const std::string& folder : settings_.library_folders) allow_imports_below(folder);
}

void Host::write_error(std::string_view text) {
    output_.flush();
    errors_.write(text);
    errors_.flush();
}

void Host::warn(const Diagnostic& diagnostic) {
    output_.flush();
    if (settings_.on_warning)
        settings_.on_warning(diagnostic);
    else
        warnings_.write_all(render(diagnostic));
}

void Host::restart() {
    meter_.restart();
    output_.restart();
    errors_.restart();
}

void Host::require(Capability capability, std::string_view action) {
    if (settings_.sandbox)
        throw runtime_error(formatted("`{}` needs {}, which the sandbox refuses (--sandbox)", abbreviated(action),
                                      describe(capability)));
    if (capability != Capability::Environment) last_effect_ = action;
}

void Host::sleep(double seconds) {
    using Seconds = std::chrono::duration<double>;
    output_.flush();
    const auto start = std::chrono::steady_clock::now();
    for (Seconds left(seconds); left.count() > 0;
         left = Seconds(seconds) - (std::chrono::steady_clock::now() - start)) {
        std::this_thread::sleep_for(std::min<Seconds>(left, Meter::tick_period));
        meter_.check_stop();
    }
}

void Host::wait_for(int descriptor, short poll_events) {
    output_.flush();
    meter_.check_stop();
    wait_for_descriptor(descriptor, poll_events);
}

std::optional<std::string> Host::get_variable(std::string_view action, std::string_view name) {
    require(Capability::Environment, action);
    if (const auto changed = changed_variables_.find(name); changed != changed_variables_.end())
        return std::string(changed->second);
    const char* value = has_nul(name) ? nullptr : std::getenv(std::string(name).c_str());
    return value != nullptr ? std::optional<std::string>(value) : std::nullopt;
}

bool Host::set_variable(std::string_view action, std::string_view name, std::string_view value) {
    require(Capability::Environment, action);
    if (name.empty() || name.find('=') != std::string_view::npos || has_nul(name) || has_nul(value)) return false;
    changed_variables_[String(name)] = value;
    return true;
}

std::vector<std::string> Host::child_environment() const {
    std::vector<std::string> entries;
    for (char** inherited = environ; *inherited != nullptr; ++inherited) {
        const std::string_view entry = *inherited;
        if (!changed_variables_.contains(entry.substr(0, entry.find('=')))) entries.emplace_back(entry);
    }
    for (const auto& [name, value] : changed_variables_) entries.emplace_back(name).append("=").append(value);
    return entries;
}

// The empty path, which no system call accepts, for a name that cannot be a path.
std::string Host::resolve(std::string_view path) const {
    if (path.empty() || has_nul(path)) return {};
    if (path.starts_with('/') || settings_.working_folder.empty()) return std::string(path);
    return formatted("{}/{}", settings_.working_folder, path);
}

Descriptor Host::open_file(std::string_view action, std::string_view path, int flags) {
    require(Capability::Files, action);
    output_.flush(); // The file may be the output itself, as /dev/stdout is.
    Descriptor file(open(resolve(path).c_str(), flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0666));
    struct stat status {};
    if (!file || fstat(file.number(), &status) != 0 || !S_ISDIR(status.st_mode)) return file;
    errno = EISDIR;
    return {};
}

std::optional<std::vector<std::string>> Host::list_folder(std::string_view action, std::string_view path) {
    require(Capability::Files, action);
    const auto close_folder = [](DIR* folder) { closedir(folder); };
    const std::unique_ptr<DIR, decltype(close_folder)> folder(opendir(resolve(path).c_str()), close_folder);
    if (!folder) return {};
    std::vector<std::string> names;
    while (const dirent* entry = readdir(folder.get())) names.emplace_back(entry->d_name);
    return names;
}

bool Host::change_folder(std::string_view action, std::string_view path) {
    require(Capability::Files, action);
    std::string folder = canonical_path(resolve(path));
    if (folder.empty() || access((folder + "/.").c_str(), X_OK) != 0) return false;
    changed_variables_["PWD"] = folder;
    settings_.working_folder = std::move(folder);
    return true;
}

ChildResult Host::run_shell(std::string_view action, std::string_view command, String* captured) {
    require(Capability::Shell, action);
    if (has_nul(command)) throw runtime_error("a shell command cannot hold a NUL byte");
    output_.flush();

    ChildCommand child{.words = {"/bin/sh", "-c", "--", std::string(command)},
                       .folder = settings_.working_folder,
                       .environment = child_environment(),
                       .input_descriptor = input_.share_descriptor(),
                       .errors = {errors_.direct_descriptor(), [this](std::string_view text) { write_error(text); }}};
    if (captured != nullptr)
        child.output.receive = [captured](std::string_view text) { captured->append(text); };
    else
        child.output = {output_.direct_descriptor(), [this](std::string_view text) { output_.write(text); }};
    child.own_group = settings_.limits.timeout_seconds && isatty(child.input_descriptor) == 0;

    return run_child(child, [this] {
        output_.flush();
        meter_.check_stop();
    });
}

void Host::allow_imports_below(const std::string& folder) {
    if (!settings_.sandbox) return;
    std::string root = canonical_path(resolve(folder));
    if (root.empty()) return;
    if (!root.ends_with('/')) root += '/';
    if (std::ranges::find(import_roots_, root) == import_roots_.end()) import_roots_.push_back(std::move(root));
}

void Host::allow_imports_beside(const Source& program) {
    if (program.path().starts_with('/')) allow_imports_below(program.folder() + ".");
}

std::vector<std::string> Host::library_folders_in(const char* variable) {
    const char* value = std::getenv(variable);
    std::vector<std::string> folders;
    for (std::string_view rest = value != nullptr ? value : ""; !rest.empty();) {
        const std::string_view folder = rest.substr(0, rest.find(':'));
        rest.remove_prefix(std::min(rest.size(), folder.size() + 1));
        if (!folder.empty()) allow_imports_below(folders.emplace_back(folder));
    }
    return folders;
}

// A missing file is judged by its nearest folder, so a refusal does not tell which files exist outside.
bool Host::may_import(const std::string& path) const {
    if (!settings_.sandbox) return true;
    const std::string target = nearest_canonical_path(path) + '/';
    return std::ranges::any_of(import_roots_, [&](const std::string& root) { return target.starts_with(root); });
}

SourcePtr Host::find_import(std::string_view name, std::span<const std::string> candidates) {
    bool refused = false;
    for (const std::string& candidate : candidates) {
        if (candidate.starts_with(standard_library_folder)) {
            if (SourcePtr file = standard_library_file(candidate.substr(standard_library_folder.size()))) return file;
            continue;
        }
        const std::string path = resolve(candidate);
        if (path.size() >= PATH_MAX) continue;
        if (!may_import(path))
            refused = true;
        else if (is_file(path))
            return load_source(path, candidate);
    }
    if (!refused) return nullptr;
    throw runtime_error(formatted("cannot import `{}`: the sandbox allows only files below the program's folder and "
                                  "the library paths (--sandbox)",
                                  abbreviated(name)));
}

} // namespace esokit
