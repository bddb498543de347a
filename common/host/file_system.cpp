#include "common/host/file_system.hpp"

#include "common/error.hpp"
#include "common/host/descriptor.hpp"
#include "common/host/meter.hpp"
#include "common/text.hpp"

#include <cerrno>

namespace esokit {
namespace {

class SystemFile final : public File {
public:
    SystemFile(Descriptor descriptor, const std::string& name)
        : descriptor_(std::move(descriptor)), name_(formatted("`{}`", visible(name))),
          reader_(descriptor_.number(), name_) {}

    std::size_t read_some(std::span<char> buffer) override { return reader_.read_some(buffer); }
    bool seek(std::uint64_t offset) override { return platform::seek_to(descriptor_.number(), offset); }

    // Unlike a standard stream it never blocks, and a reader that leaves is an error to report.
    std::size_t write_some(std::string_view bytes) override {
        for (;;) {
            if (const auto count = platform::write_quietly(descriptor_.number(), bytes)) return *count;
            if (errno != EINTR && errno != EAGAIN)
                throw runtime_error(formatted("cannot write to {}: {}", name_, describe_errno(errno)));
            if (const Meter* meter = Meter::current()) meter->check_stop();
            wait_for_descriptor(descriptor_.number(), Direction::Write);
        }
    }

private:
    Descriptor descriptor_;
    std::string name_;
    DescriptorReader reader_;
};

class SystemFiles final : public FileSystem {
public:
    FileKind kind_of(const std::string& path) const override { return platform::kind_of(path); }
    std::string canonical_path(const std::string& path) const override { return platform::canonical_path(path); }
    std::optional<std::vector<std::string>> list_folder(const std::string& path) const override {
        return platform::list_folder(path);
    }

    std::unique_ptr<File> open(const std::string& path, OpenMode mode, const std::string& name) override {
        for (;;) {
            if (Descriptor descriptor = platform::open_file(path, mode))
                return std::make_unique<SystemFile>(std::move(descriptor), name);
            if (errno != ENXIO || kind_of(path) != FileKind::Pipe) return nullptr;
            // A named pipe has no reader yet. An open that blocked would be out of the timeout's reach.
            platform::sleep(Meter::tick_period / 4);
            if (const Meter* meter = Meter::current()) meter->check_stop();
        }
    }
};

} // namespace

FileSystem& system_files() {
    static SystemFiles files;
    return files;
}

} // namespace esokit
