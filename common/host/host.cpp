#include "common/host/host.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "platform/paths.hpp"

#include <algorithm>
#include <cerrno>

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

// Where a path leads, or would lead if its last parts existed.
std::string nearest_canonical_path(const FileSystem& files, std::string path) {
    for (;;) {
        std::string canonical = files.canonical_path(path.empty() ? "." : path);
        const std::size_t root_size = platform::root_of(path).size();
        if (!canonical.empty() || path.size() == root_size) return canonical;
        const std::size_t folder_size = platform::folder_of(path).size();
        path.resize(folder_size > root_size ? folder_size - 1 : root_size);
    }
}

} // namespace

Host::Host(Reader& input, Writer& output, Writer& errors, HostSettings settings)
    : settings_(std::move(settings)), meter_(settings_.limits), output_(output, settings_.limits.max_output_bytes),
      errors_(errors, settings_.limits.max_output_bytes), input_(input, &output_), warnings_(errors) {
    meter_.on_tick([this] {
        output_.flush();
        connections_.tend();
    });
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
    input_.forget_end();
}

void Host::require(Capability capability, std::string_view action) {
    if (settings_.sandbox) refused_action_ = action;
    if (platform::is_webassembly && (capability == Capability::Shell || capability == Capability::Network))
        throw runtime_error(formatted("`{}` needs {}, which is not in the browser or any other WebAssembly build{}",
                                      abbreviated(action), describe(capability),
                                      settings_.sandbox ? ", and which the sandbox refuses (--sandbox)" : ""));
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
        platform::sleep(std::min<Seconds>(left, Meter::tick_period));
        connections_.tend();
        meter_.check_stop();
    }
}

void Host::wait_for(int descriptor, Direction direction) {
    output_.flush();
    do {
        connections_.tend();
        meter_.check_stop();
    } while (!platform::wait_until_ready(descriptor, direction, Meter::tick_period));
}

std::optional<std::string> Host::variable(std::string_view name) const {
    const std::string key = platform::fold_case(name);
    if (const auto changed = changed_variables_.find(std::string_view(key)); changed != changed_variables_.end())
        return std::string(changed->second);
    return has_nul(name) ? std::nullopt : platform::environment_variable(key);
}

std::optional<std::string> Host::get_variable(std::string_view action, std::string_view name) {
    require(Capability::Environment, action);
    return variable(name);
}

bool Host::set_variable(std::string_view action, std::string_view name, std::string_view value) {
    require(Capability::Environment, action);
    if (name.empty() || name.find('=') != std::string_view::npos || has_nul(name) || has_nul(value)) return false;
    changed_variables_[String(platform::fold_case(name))] = value;
    return true;
}

std::vector<std::string> Host::child_environment() const {
    std::vector<std::string> entries = platform::environment();
    std::erase_if(entries, [this](std::string_view entry) {
        return changed_variables_.contains(std::string_view(platform::fold_case(entry.substr(0, entry.find('=')))));
    });
    for (const auto& [name, value] : changed_variables_) entries.emplace_back(name).append("=").append(value);
    return entries;
}

// The empty path, which no system call accepts, for a name that cannot be a path.
std::string Host::resolve(std::string_view path) const {
    if (path.empty() || has_nul(path)) return {};
    return platform::path_from(settings_.working_folder, path);
}

std::unique_ptr<File> Host::open_file(std::string_view action, std::string_view path, OpenMode mode) {
    require(Capability::Files, action);
    // The file may be one of the standard streams, as /dev/stdout is.
    output_.flush();
    if (path.starts_with("/dev/") || path.starts_with("/proc/")) input_.give_back();
    return files().open(resolve(path), mode, std::string(path));
}

std::optional<std::vector<std::string>> Host::list_folder(std::string_view action, std::string_view path) {
    require(Capability::Files, action);
    return files().list_folder(resolve(path));
}

bool Host::change_folder(std::string_view action, std::string_view path) {
    require(Capability::Files, action);
    std::string folder = files().canonical_path(resolve(path));
    // Looking inside takes the right to enter.
    if (folder.empty() || files().kind_of(folder + "/.") != FileKind::Folder) return false;
    changed_variables_["PWD"] = folder;
    settings_.working_folder = std::move(folder);
    return true;
}

ChildResult Host::run_shell(std::string_view action, std::string_view command, String* captured) {
    require(Capability::Shell, action);
    if (has_nul(command)) throw runtime_error("a shell command cannot hold a NUL byte");
    output_.flush();
    input_.give_back();

    ChildCommand child{.words = {"/bin/sh", "-c", "--", std::string(command)},
                       .folder = settings_.working_folder,
                       .environment = child_environment(),
                       .input_descriptor = input_.descriptor(),
                       .errors = {errors_.direct_descriptor(), [this](std::string_view text) { write_error(text); }}};
    if (captured != nullptr)
        child.output.receive = [captured](std::string_view text) { captured->append(text); };
    else
        child.output = {output_.direct_descriptor(), [this](std::string_view text) { output_.write(text); }};
    child.tracks_orphans = settings_.limits.timeout_seconds.has_value();

    return run_child(child, [this] {
        output_.flush();
        connections_.tend();
        meter_.check_stop();
    });
}

bool Host::has_command(std::string_view name) const {
    if (settings_.sandbox) return false;
    return std::ranges::any_of(platform::split_path_list(variable("PATH").value_or("/usr/bin:/bin")),
                               [&](const std::string& folder) {
                                   const std::string path = resolve(formatted("{}/{}", folder, name));
                                   return files().kind_of(path) == FileKind::File && platform::is_executable(path);
                               });
}

void Host::allow_imports_below(const std::string& folder) {
    if (!settings_.sandbox) return;
    const auto allow = [this](const std::string& root) {
        if (std::ranges::count(import_roots_, root) == 0) import_roots_.push_back(root);
    };
    const std::string path = resolve(folder), canonical = files().canonical_path(path);
    if (canonical.empty()) return;
    allow(platform::as_prefix(canonical));
    // A share may be an alias of another, and `may_import` must know it by both names.
    if (!platform::share_or_device_of(path).empty()) allow(platform::as_prefix(platform::full_path("", path)));
}

void Host::allow_imports_beside(const Source& program) {
    if (!platform::is_absolute(program.path())) return;
    allow_imports_below(formatted("{}.", platform::folder_of(program.name())));
    allow_imports_below(std::string(platform::folder_of(program.path())));
}

std::vector<std::string> Host::folders_beside(std::string_view file) const {
    std::vector<std::string> folders{std::string(platform::folder_of(file))};
    if (file.starts_with(standard_library_folder)) return folders;
    // The sandbox must not tell where a link outside it leads.
    const std::string path = resolve(file), target = may_import(path) ? files().canonical_path(path) : "";
    if (target.empty() || target == path) return folders;
    const std::string own_folder = platform::as_prefix(files().canonical_path(resolve(folders.front() + ".")));
    if (platform::folder_of(target) != own_folder) folders.emplace_back(platform::folder_of(target));
    return folders;
}

std::vector<std::string> Host::library_folders_in(const char* name) {
    std::vector<std::string> folders = platform::split_path_list(platform::environment_variable(name).value_or(""));
    for (const std::string& folder : folders) allow_imports_below(folder);
    return folders;
}

// A missing file is judged by its nearest folder, so a refusal does not tell which files exist outside.
bool Host::may_import(const std::string& path) const {
    if (!settings_.sandbox) return true;
    if (path.size() >= platform::max_path_bytes) return false;
    // Even a look at another share would use the network.
    const std::string share = platform::share_or_device_of(path);
    const auto is_on_share = [&](const std::string& root) { return platform::share_or_device_of(root) == share; };
    if (!share.empty() && std::ranges::none_of(import_roots_, is_on_share)) return false;
    const std::string target = nearest_canonical_path(files(), path) + '/';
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
        if (path.size() >= platform::max_path_bytes) continue;
        if (!may_import(path)) {
            refused = true;
            continue;
        }
        // A path that the system opens but cannot resolve was judged only by its folder, so it must not be opened.
        const std::string judged = settings_.sandbox ? files().canonical_path(path) : path;
        if (const FileKind kind = files().kind_of(judged); kind != FileKind::Missing && kind != FileKind::Folder)
            return load_source(judged, candidate, files());
    }
    if (!refused) return nullptr;
    refused_action_ = name;
    throw runtime_error(formatted("cannot import `{}`: the sandbox allows only files below the program's folder and "
                                  "the library paths (--sandbox)",
                                  abbreviated(name)));
}

} // namespace esokit
