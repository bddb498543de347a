#include "common/error.hpp"
#include "web/module/request.hpp"
#include "web/module/streams.hpp"

#include <map>
#include <utility>

// The count is 0 at the end of input, and negative if there is nothing yet.
[[clang::import_module("page"), clang::import_name("read")]] int page_read(char* buffer, std::size_t capacity);
[[clang::import_module("page"), clang::import_name("await_input")]] void page_await_input();
[[clang::import_module("page"), clang::import_name("write")]] void page_write(bool is_errors, const char* bytes,
                                                                              std::size_t size);
[[clang::import_module("page"), clang::import_name("reply")]] void page_reply(const char* json, std::size_t size);

namespace esokit::web {
namespace {

std::string request_text;

Message answer_to(const Message& request) {
    static const std::map<std::string, Message (*)(const Message&)> calls{
        {"languages", list_languages},
        {"indent", indent},
        {"analyse", analyse},
        {"hover", hover},
        {"complete", complete},
        {"run", run},
        {"compare", compare_results},
        {"record", record},
        {"snapshots", take_snapshots},
        {"search", search},
        {"format", format_tab},
        {"golf", golf_tab},
        {"try", try_case},
        {"importCases", import_cases},
        {"exportCases", export_cases},
    };
    try {
        return {{"reply", calls.at(request.at("name").get<std::string>())(request)}};
    } catch (const Error& error) {
        const Diagnostic diagnostic = without_options(error.diagnostic());
        const std::optional<Location>& place = diagnostic.location;
        return {{"refusal", (place ? formatted("{}:{}: ", place->file, place->line) : "") + diagnostic.message}};
    } catch (const std::bad_alloc&) {
        return {{"refusal", out_of_memory_error().what()}};
    } catch (const std::exception& failure) {
        return {{"refusal", failure.what()}};
    }
}

} // namespace

std::size_t PageInput::read_some(std::span<char> buffer) {
    while (true) {
        const int count = page_read(buffer.data(), buffer.size());
        if (count >= 0) return count;
        if (!suspends_) throw Error(ErrorKind::Interrupted, {.message = "waiting for input"});
        page_await_input();
    }
}

std::size_t PageOutput::write_some(std::string_view bytes) {
    page_write(stream_ == Stream::Errors, bytes.data(), bytes.size());
    written_ += bytes.size();
    return bytes.size();
}

// The page writes a request into this buffer, then calls `answer`.
[[clang::export_name("request_buffer")]] char* request_buffer(std::size_t size) {
    request_text.resize(size);
    return request_text.data();
}

[[clang::export_name("answer")]] void answer() {
    const Message request = Message::parse(std::exchange(request_text, {}));
    const std::string reply = answer_to(request).dump(-1, ' ', false, Message::error_handler_t::replace);
    page_reply(reply.data(), reply.size());
}

} // namespace esokit::web
