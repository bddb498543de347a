#include "common/host/files.hpp"
#include "platform/posix/control_group.hpp"
#include "platform/sockets.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <sys/socket.h>
#include <sys/wait.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>

namespace {
int accept_failure = 0;
}

// Stands in for the C library's, since no peer can cause these failures on demand.
extern "C" int accept4(int /*fd*/, sockaddr* /*addr*/, socklen_t* /*addr_len*/, int /*flags*/) {
    errno = accept_failure;
    return -1;
}

namespace esokit {
namespace {

class TemporaryFolder {
public:
    TemporaryFolder() {
        std::string pattern = std::filesystem::temp_directory_path() / "esokit-XXXXXX";
        path = canonical_path(mkdtemp(pattern.data()));
    }
    ~TemporaryFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
    }

    void write(const std::string& name, std::string_view text) const {
        std::filesystem::create_directories(std::filesystem::path(path + name).parent_path());
        system_files().open(path + name, OpenMode::Replace, name)->write_all(text);
    }

    std::string path;
};

TEST_CASE("A failed client is no failure of the listener") {
    accept_failure = GENERATE(ECONNABORTED, ENETDOWN, EPROTO, ENOPROTOOPT, EHOSTDOWN, ENONET, EHOSTUNREACH, EOPNOTSUPP,
                              ENETUNREACH, EMFILE);
    const bool has_client = static_cast<bool>(platform::accept_client(-1));
    const int cause = errno;
    CHECK_FALSE(has_client);
    CHECK(cause == (accept_failure == EMFILE ? EMFILE : EAGAIN));
}

TEST_CASE("The memory limit is the least of a version 2 group's and its ancestors'") {
    const TemporaryFolder root;
    CHECK(platform::control_group_memory(root.path) == UINT64_MAX);
    root.write("/proc/self/cgroup", "0::/a/b/c\n");
    root.write("/proc/self/mountinfo", "30 24 0:26 / /my\\040groups rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    root.write("/my groups/a/b/c/memory.max", "max\n");
    root.write("/my groups/a/other/memory.max", "1\n");
    CHECK(platform::control_group_memory(root.path) == UINT64_MAX);
    root.write("/my groups/a/b/memory.max", "9000000000\n");
    root.write("/my groups/a/memory.max", "8000000000\n");
    CHECK(platform::control_group_memory(root.path) == 8'000'000'000);
    root.write("/my groups/memory.max", "7000\n");
    CHECK(platform::control_group_memory(root.path) == 7000);
}

TEST_CASE("A version 1 group is found below a container's mount") {
    const TemporaryFolder root;
    root.write("/proc/self/cgroup", "5:cpu,cpuacct:/elsewhere\n4:blkio,memory:/docker/x/job\n0::/\n");
    root.write("/proc/self/mountinfo", "31 24 0:27 / /cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                                       "32 24 0:28 /docker/x /memory rw - cgroup cgroup rw,blkio,memory\n");
    root.write("/cpu/memory.limit_in_bytes", "1\n");
    root.write("/memory/memory.limit_in_bytes", "9223372036854771712\n");
    root.write("/memory/job/memory.limit_in_bytes", "5000\n");
    CHECK(platform::control_group_memory(root.path) == 5000);
}

TEST_CASE("A command's status survives a host that reaps or ignores its children") {
    void (*const reap_all)(int) = [](int) {
        while (waitpid(-1, nullptr, WNOHANG) > 0) continue;
    };
    for (void (*const handler)(int) : {SIG_IGN, reap_all}) {
        testing::TestHost test;
        const auto outer = std::signal(SIGCHLD, handler);
        const ChildResult exited = test.host.run_shell("sh", "echo hi; exit 3");
        const ChildResult killed = test.host.run_shell("sh", "kill $$");
        CHECK_THROWS_AS(run_child({.words = {"/no/such/program"}}, [] {}), Error);
        CHECK(std::signal(SIGCHLD, outer) == handler);
        CHECK(exited.exit_code() == 3);
        CHECK(killed.signal == SIGTERM);
        CHECK(test.output.text() == "hi\n");
    }
}

TEST_CASE("An import comes from a buffer before the disk, by any of its names") {
    const TemporaryFolder folder;
    folder.write("/real/a.sts", "saved");
    folder.write("/real/b.sts", "other");
    std::filesystem::create_directory_symlink("real", folder.path + "/link");
    const auto files = std::make_shared<MemoryFiles>(&system_files());
    files->put(folder.path + "/link/a.sts", "edited");
    files->put(folder.path + "/real/new/c.sts", "unsaved");

    testing::TestHost test({}, {.working_folder = folder.path, .files = files});
    const auto text_of = [&](const std::string& name) {
        const SourcePtr source = test.host.find_import(name, {&name, 1});
        return source ? std::string(source->text()) : "missing";
    };
    CHECK(text_of("real/a.sts") == "edited");
    CHECK(text_of("link/b.sts") == "other");
    CHECK(text_of("link/new/../new/c.sts") == "unsaved");
    CHECK(text_of("real/new") == "missing");
    CHECK(files->list_folder(folder.path + "/real") == std::vector<std::string>{".", "..", "a.sts", "b.sts", "new"});
    CHECK_FALSE(test.host.open_file("write", "real/b.sts", OpenMode::Replace));
    files->remove(folder.path + "/real/a.sts");
    CHECK(text_of("link/a.sts") == "saved");
}

TEST_CASE("A file is replaced through a link, and keeps its permissions") {
    namespace fs = std::filesystem;
    const TemporaryFolder folder;
    folder.write("/real/a", "old and long");
    const fs::perms permissions = fs::perms::owner_all | fs::perms::group_read;
    fs::permissions(folder.path + "/real/a", permissions);
    fs::create_symlink("real/a", folder.path + "/link");

    CHECK(platform::replace_file(folder.path + "/link", "new"));
    CHECK(read_file(folder.path + "/real/a") == "new");
    CHECK(fs::status(folder.path + "/real/a").permissions() == permissions);
    CHECK_FALSE(platform::replace_file(folder.path + "/real/missing", "new"));
    CHECK_FALSE(platform::replace_file(folder.path + "/real", "new"));
    CHECK(system_files().list_folder(folder.path + "/real").value_or(std::vector<std::string>()).size() == 3);
}

TEST_CASE("Files in memory obey the sandbox and the limit on memory") {
    const auto files = std::make_shared<MemoryFiles>();
    files->put("/lib/a.sts", "allowed");
    files->put("/secret.sts", "refused");
    testing::TestHost sandboxed({}, {.sandbox = true, .library_folders = {"lib"}, .files = files});
    const std::string allowed = "lib/a.sts", refused = "lib/../secret.sts";
    CHECK(sandboxed.host.find_import(allowed, {&allowed, 1})->path() == "/lib/a.sts");
    CHECK_THROWS_AS(sandboxed.host.find_import(refused, {&refused, 1}), Error);
    CHECK(sandboxed.host.refused_action() == refused);

    testing::TestHost test({}, {.limits = {.max_memory_bytes = 100'000}, .files = files});
    const Meter::Scope scope(&test.host.meter());
    test.host.open_file("write", "out", OpenMode::Replace)->write_all("one ");
    test.host.open_file("write", "/out", OpenMode::Append)->write_all("two");
    CHECK(test.host.open_file("read", "out", OpenMode::Read)->read_all() == "one two");
    CHECK_FALSE(test.host.open_file("write", "nowhere/out", OpenMode::Replace));
    CHECK_THROWS_AS(test.host.open_file("write", "out", OpenMode::Append)->write_all(std::string(100'000, 'x')), Error);
}

} // namespace
} // namespace esokit
