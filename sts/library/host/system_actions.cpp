#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/library/host/tables.hpp"
#include "sts/runtime/text_form.hpp"

#include <cmath>

// Streams, files, the environment and time.
namespace esokit::sts {
namespace {

// A bare word such as 8080 is a number, so where text is stored, a number stands for its text form.
TextForm text_argument(const Call& call, std::size_t index) {
    if (!call[index].is_string() && !call[index].is_number()) call.wrong_type(index, "a string");
    return TextForm(call[index]);
}

Value stdout_write(Call& call) {
    for (std::size_t index = 0; index < call.size(); ++index) call.host().output().write(TextForm(call[index]).view());
    return Value(1.0);
}

Value stderr_write(Call& call) {
    String text; // Whole, because this stream is not buffered.
    for (std::size_t index = 0; index < call.size(); ++index) append_text(text, call[index]);
    call.host().write_error(text);
    return Value(1.0);
}

Value read_to_delimiter(Call& call) {
    const std::string_view delimiter = call.string(0);
    if (delimiter.size() != 1)
        call.fail(formatted("needs a delimiter of one byte, but got {}", counted(delimiter.size(), "byte")));
    String text = call.host().input().read_through(delimiter.front());
    if (text.ends_with(delimiter)) text.pop_back();
    return call.store().string(text);
}

Value stdin_read(Call& call) {
    if (call[0].is_string()) return read_to_delimiter(call);
    if (!call[0].is_number()) call.wrong_type(0, "a count or a delimiter");

    const double count = std::ceil(call[0].number());
    if (std::isnan(count) || count < 0)
        call.fail(formatted("needs a count of 0 or more, but got {}", summary(call[0])));
    const bool to_the_end = count == 0 || count >= static_cast<double>(SIZE_MAX);
    return call.store().string(call.host().input().read(to_the_end ? SIZE_MAX : static_cast<std::size_t>(count)));
}

Value file_read(Call& call) {
    const std::unique_ptr<File> file = call.host().open_file(call.name(), call.string(0), OpenMode::Read);
    return file ? call.store().string(file->read_all()) : Value();
}

template <OpenMode Mode>
Value write_to_file(Call& call) {
    const TextForm text = text_argument(call, 1); // First, so that a wrong argument does not empty the file.
    const std::unique_ptr<File> file = call.host().open_file(call.name(), call.string(0), Mode);
    if (!file) return {};
    file->write_all(text.view());
    return Value(static_cast<double>(text.view().size()));
}

Value directory_list(Call& call) {
    const auto names = call.host().list_folder(call.name(), call.string(0));
    if (!names) return {};
    Value list = call.store().array(names->size());
    for (const std::string& name : *names) call.store().append(list, call.store().string(name));
    return list;
}

Value get_environment(Call& call) {
    const auto value = call.host().get_variable(call.name(), call.string(0));
    return value ? call.store().string(*value) : Value();
}

Value set_environment(Call& call) {
    return Value(call.host().set_variable(call.name(), call.string(0), text_argument(call, 1).view()) ? 0.0 : -1.0);
}

Value sleep_for(Call& call) {
    call.host().sleep(call.number(0));
    return Value(1.0);
}

Value platform_name(Call& call) {
    return call.store().string("unix");
}

} // namespace

std::span<const Action> system_actions() {
    static constexpr Action table[] = {
        {"stdout-write", 0, any_number, stdout_write, Reading::AsEvaluated},
        {"stderr-write", 0, any_number, stderr_write, Reading::AsEvaluated},
        {"stdin-read", 1, 1, stdin_read},
        {"file-read", 1, 1, file_read},
        {"file-write", 2, 2, write_to_file<OpenMode::Replace>},
        {"file-append", 2, 2, write_to_file<OpenMode::Append>},
        {"directory-list", 1, 1, directory_list},
        {"getenv", 1, 1, get_environment},
        {"setenv", 2, 2, set_environment},
        {"sleep", 1, 1, sleep_for},
        {"platform", 0, 0, platform_name},
    };
    return table;
}

} // namespace esokit::sts
