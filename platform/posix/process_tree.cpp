#include "platform/posix/process_tree.hpp"

#include "platform/posix/system_file.hpp"

#include <csignal>
#include <cstdlib>
#include <set>

namespace esokit::platform {
namespace {

// 0 if it cannot be read.
pid_t parent_of(const std::string& id) {
    // "id (name) S parent ...", where the name may hold anything.
    const std::string status = read_system_file("/proc/" + id + "/stat");
    const std::size_t name_end = status.rfind(')');
    return name_end != std::string::npos ? std::atoi(&status[name_end + std::string_view(") S ").size()]) : 0;
}

// Gives whether it found any.
bool stop_children(std::set<pid_t>& family) {
    const std::size_t known = family.size();
    for (const std::string& name : list_folder("/proc").value_or(std::vector<std::string>())) {
        const pid_t id = std::atoi(name.c_str());
        if (id > 0 && family.contains(parent_of(name)) && family.insert(id).second) kill(id, SIGSTOP);
    }
    return family.size() > known;
}

} // namespace

// All are stopped before any is killed: a running one could start more, and a dead one's children lose their parent.
void kill_process_tree(pid_t root) {
    std::set<pid_t> family{root};
    kill(root, SIGSTOP);
    while (stop_children(family)) {
    }
    for (const pid_t id : family) kill(id, SIGKILL);
}

} // namespace esokit::platform
