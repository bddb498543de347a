#include "common/text.hpp"
#include "driver/lsp/framing.hpp"
#include "driver/lsp/server.hpp"
#include "tests/fuzz/exercise.hpp"

namespace esokit::testing {
namespace {

constexpr std::string_view lsp_opening[] = {
    R"({"jsonrpc":"2.0","id":0,"method":"initialize","params":{}})",
    R"({"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"file:///a.sts",)"
    R"("languageId":"sts","version":1,"text":"function f a {pass $a}\r\nprint \"é😀\" (f $b)\n"}}})",
};

// A pipe may cut the stream anywhere.
class Trickle final : public Reader {
public:
    Trickle(std::string text, std::size_t most) : whole_(std::move(text)), most_(most) {}
    std::size_t read_some(std::span<char> buffer) override { return whole_.read_some(buffer.first(most_)); }

private:
    StringReader whole_;
    std::size_t most_;
};

std::optional<std::string> fault_in_replies(std::string stream, std::size_t bytes_per_read) {
    Trickle input(std::move(stream), bytes_per_read);
    StringWriter output;
    lsp::ServerSettings settings;
    settings.host.limits = {.timeout_seconds = 5, .max_memory_bytes = 64 << 20};
    settings.host.files = std::make_shared<MemoryFiles>();
    lsp::serve(input, output, settings);

    StringReader replies(output.take());
    lsp::FrameReader frames(replies);
    while (const std::optional<lsp::Frame> frame = frames.next()) {
        if (!frame->fault.empty()) return "a reply is no frame: " + frame->fault;
        try {
            const lsp::Message reply(frame->body);
            if (reply.is_response() ? !reply.id() : reply.method().empty())
                return "a bad reply: " + visible(frame->body);
        } catch (const lsp::Refusal& refusal) {
            return formatted("{}: {}", refusal.message, visible(frame->body));
        }
        if (frame->body.find(R"("error":{"code":-32603)") != std::string::npos) return visible(frame->body);
    }
    return {};
}

} // namespace

// As they are, the bytes try the framing. With each line framed, they reach what lies behind it.
std::optional<std::string> exercise_lsp(std::string_view bytes) {
    StringWriter stream;
    for (const std::string_view message : lsp_opening) lsp::write_frame(stream, message);
    if (auto fault = fault_in_replies(stream.text() + std::string(bytes), 1 + bytes.size() % 300)) return fault;
    while (!bytes.empty()) {
        const std::string_view line = bytes.substr(0, bytes.find('\n'));
        lsp::write_frame(stream, line);
        bytes.remove_prefix(std::min(bytes.size(), line.size() + 1));
    }
    return fault_in_replies(stream.take(), 4096);
}

} // namespace esokit::testing
