#include "driver/console.hpp"

#include "common/error.hpp"
#include "common/host/meter.hpp"
#include "common/text.hpp"
#include "platform/files.hpp"

#include <fcntl.h>

#include <cerrno>

namespace esokit {
namespace {

class FileReader final : public Reader {
public:
    FileReader(platform::Descriptor file, std::string name)
        : file_(std::move(file)), reader_(file_.number(), std::move(name)) {}
    std::size_t read_some(std::span<char> buffer) override { return reader_.read_some(buffer); }
    int descriptor() const override { return file_.number(); }

private:
    platform::Descriptor file_;
    DescriptorReader reader_;
};

} // namespace

void print(std::string_view text) {
    StandardStreams().output.write_all(text);
}

void print_error(std::string_view text) {
    const Meter::Scope unmetered(nullptr);
    try {
        StandardStreams().errors.write_all(text);
    } catch (const Error&) {
        return;
    }
}

void report(const Diagnostic& diagnostic) {
    print_error(render(diagnostic, wants_colour(standard_error)));
}

int report(const Error& error) {
    if (error.kind() != ErrorKind::OutputClosed) report(error.diagnostic());
    return error.exit_status();
}

std::unique_ptr<Reader> open_input_file(const std::string& path) {
    const std::string name = formatted("`{}`", visible(path));
    platform::Descriptor file = platform::open_file(path, platform::OpenMode::Read);
    if (!file)
        throw usage_error(
            formatted("--input: cannot read {}: {}", name, errno == EISDIR ? "it is a folder" : describe_errno(errno)));
    // A child of the program may inherit it, and expects its reads to wait.
    if (!platform::is_webassembly) fcntl(file.number(), F_SETFL, 0);
    return std::make_unique<FileReader>(std::move(file), name);
}

bool is_terminal(int descriptor) {
    return platform::is_terminal(descriptor);
}

bool wants_colour(int descriptor) {
    return platform::environment_variable("NO_COLOR").value_or("").empty() && is_terminal(descriptor);
}

} // namespace esokit
