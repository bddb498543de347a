#include "common/host/process_tree.hpp"

#include "common/format.hpp"
#include "common/host/descriptor.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <set>

namespace esokit {
namespace {

// 0 if it cannot be read.
pid_t parent_of(pid_t id) {
    const Descriptor file(open(formatted("/proc/{}/stat", id).c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, 256> text{};
    if (!file || read(file.number(), text.data(), text.size() - 1) <= 0) return 0;
    // "id (name) S parent ...", where the name may hold anything.
    const char* name_end = std::strrchr(text.data(), ')');
    return name_end != nullptr ? std::atoi(name_end + std::strlen(") S ")) : 0;
}

// Gives whether it found any.
bool stop_children(std::set<pid_t>& family) {
    DIR* processes = opendir("/proc");
    if (processes == nullptr) return false;
    const std::size_t known = family.size();
    while (const dirent* entry = readdir(processes)) {
        const pid_t id = std::atoi(entry->d_name);
        if (id > 0 && family.contains(parent_of(id)) && family.insert(id).second) kill(id, SIGSTOP);
    }
    closedir(processes);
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

} // namespace esokit
