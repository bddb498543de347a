#include "sts/library/builtins.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/runtime/program.hpp"
#include "sts/runtime/text_form.hpp"

#include <algorithm>

namespace esokit::sts {

namespace {

Value print_values(Call& call) {
    Output& output = call.host().output();
    for (std::size_t index = 0; index < call.size(); ++index) {
        output.write(TextForm(call[index]).view());
        if (index + 1 < call.size() || call.quirks().print_trailing_space) output.put(' ');
    }
    output.put('\n');
    return Value(1.0);
}

// Adds to the longest string. The other arguments are measured first, so that each is copied only once.
Value join_long(const Call& call) {
    std::size_t middle = call.size();
    for (std::size_t index = 0, longest = 0; index < call.size(); ++index) {
        if (!call[index].is_string() || call[index].text().size <= longest) continue;
        middle = index;
        longest = call[index].text().size;
    }
    std::size_t before = 0;
    std::size_t after = 0;
    for (std::size_t index = 0; index < call.size(); ++index)
        if (index != middle) (index < middle ? before : after) += TextForm(call[index]).view().size();

    Value joined = call.store().widened(middle < call.size() ? call[middle] : call.store().string(""), before, after);
    char* end = joined.text().bytes();
    for (std::size_t index = 0; index < call.size(); ++index) {
        call.host().meter().poll();
        const TextForm piece(call[index]);
        end += index == middle ? piece.view().size() : piece.view().copy(end, piece.view().size());
    }
    return joined;
}

// Mostly the pieces are short, but for one at most.
Value join_values(Call& call) {
    char small[Text::longest_inline + longest_text_form];
    char* const limit = small + Text::longest_inline;
    char* end = small;
    char* split = nullptr;
    const Value* middle = nullptr;
    for (const Value& slot : call.slots()) {
        const Value& piece = slot.contents();
        if (!piece.is_string()) {
            end = write_text_form(end, piece);
            if (end > limit) return join_long(call);
        } else if (piece.text().size <= static_cast<std::size_t>(limit - end)) {
            end = std::ranges::copy(piece.string(), end).out;
        } else if (middle == nullptr && !piece.text().is_inline()) {
            middle = &piece;
            split = end;
        } else {
            return join_long(call);
        }
    }
    return middle == nullptr ? call.store().string({small, end})
                             : call.store().surround({small, split}, *middle, {split, end});
}

Value hash_string(Call& call) {
    return Value(call[0].is_string() ? static_cast<double>(call.runtime().hash(call[0].text())) : 0.0);
}

Value type_number(Call& call) {
    return Value(static_cast<double>(call[0].type()));
}

Value size_of(Call& call) {
    const Value& value = call[0];
    if (value.is_string()) return Value(static_cast<double>(value.string().size()));
    if (value.is_array()) return Value(static_cast<double>(value.array().size()));
    return Value(value.is_function() ? static_cast<double>(parameter_count(value.function())) : 1.0);
}

Value copy_deeply(Call& call) {
    return call.store().deep_copy(call[0]);
}

Value read_number(Call& call) {
    return Value(parse_number(call.string(0)));
}

Value byte_at(Call& call) {
    const std::string_view text = call.string(0);
    const char byte = text[checked_index(call.name(), call.number(1), text.size(), Type::String)];
    if (call.quirks().signed_bytes) return Value(static_cast<double>(static_cast<signed char>(byte)));
    return Value(static_cast<double>(static_cast<unsigned char>(byte)));
}

Value byte_string(Call& call) {
    const char byte = static_cast<char>(to_int32(call.number(0)));
    return call.store().string({&byte, 1});
}

Value make_array(Call& call) {
    return call.store().array_of(call.slots());
}

Value make_read_only(Call& call) {
    call.store().share(call.slots()[0]).cell().flags |= Cell::read_only;
    return call.take(0);
}

std::size_t element_index(const Call& call) {
    const std::size_t size = call.array(0).size();
    return checked_index(call.name(), call.number(1), size, Type::Array);
}

Value& list_to_change(const Call& call, std::size_t index) {
    return call.store().writable_list(call.slots()[0], index);
}

Value insert_element(Call& call) {
    const std::size_t size = call.array(0).size();
    const std::size_t index = call.number(1) >= static_cast<double>(size) ? size : element_index(call);
    call.store().insert(list_to_change(call, index), index, call.take(2));
    return Value(1.0);
}

Value remove_element(Call& call) {
    const std::size_t index = element_index(call);
    call.store().remove(list_to_change(call, index), index);
    return Value(1.0);
}

Value replace_element(Call& call) {
    const std::size_t index = element_index(call);
    call.store().replace(list_to_change(call, index), index, call.take(2));
    return Value(1.0);
}

Value exit_program(Call& call) {
    constexpr int status_mask = 0xFF;
    throw ExitRequest{call.size() != 0 && call[0].is_number() ? to_int32(call[0].number()) & status_mask : 0};
}

constexpr Builtin compiled(std::string_view name, std::size_t least, std::size_t most, Form form) {
    return {{name, least, most, nullptr}, form};
}

constexpr Builtin inert(Action action, Form form = Form::Native) {
    return {action, form, true};
}

constexpr Builtin soft(Action action) {
    return {action, Form::Native, true, Operator::Add, nullptr, true};
}

constexpr Builtin arithmetic(std::string_view name, Operator operation) {
    return {{name, 1, any_number, nullptr}, Form::Arithmetic, true, operation};
}

constexpr Builtin relation(std::string_view name, Operator operation) {
    return {{name, 2, 2, nullptr}, Form::Compare, true, operation};
}

constexpr Builtin math(std::string_view name, MathFunction function) {
    return {{name, 1, 1, nullptr}, Form::Math, true, Operator::Add, function};
}

constexpr Builtin core_builtins[] = {
    soft({"print", 0, any_number, print_values, Reading::AsEvaluated}),
    soft({"string", 0, any_number, join_values, Reading::AsEvaluated}),
    soft({"array", 0, any_number, make_array, Reading::Cells}),
    inert({"string-hash", 1, 1, hash_string}),
    inert({"typeof", 1, 1, type_number}, Form::TypeOf),
    inert({"sizeof", 1, 1, size_of}, Form::SizeOf),
    inert({"copy", 1, 1, copy_deeply}, Form::Copy),
    inert({"number", 1, 1, read_number}),
    inert({"char", 2, 2, byte_at}, Form::Char),
    inert({"asc", 1, 1, byte_string}, Form::Asc),
    {{"const", 1, 1, make_read_only, Reading::Cells}},
    {{"insert", 3, 3, insert_element, Reading::Cells}, Form::Insert},
    {{"remove", 2, 2, remove_element, Reading::Cells}, Form::Remove},
    {{"replace", 3, 3, replace_element, Reading::Cells}, Form::Replace},
    {{"exit", 0, 1, exit_program}},

    inert({"pass", 1, any_number, nullptr}, Form::Pass),
    inert({"get", 2, 2, nullptr}, Form::Get),
    inert({"self-name", 0, 0, nullptr}, Form::SelfName),
    inert({"&&", 2, any_number, nullptr}, Form::And),
    inert({"||", 2, any_number, nullptr}, Form::Or),
    inert({"!", 1, 1, nullptr}, Form::Not),
    compiled("local", 1, 2, Form::Local),
    compiled("global", 1, 2, Form::Global),
    compiled("set", 2, 2, Form::Set),
    compiled("++", 1, 1, Form::Increment),
    compiled("--", 1, 1, Form::Decrement),
    compiled("if", 2, any_number, Form::If),
    compiled("elseif", 2, any_number, Form::ElseIf),
    compiled("else", 1, any_number, Form::Else),
    compiled("loop", 2, any_number, Form::Loop),
    compiled("function", 2, any_number, Form::Function),
    compiled("call", 1, any_number, Form::CallValue),
    compiled("import", 1, 1, Form::Import),
    compiled("eval", 1, 1, Form::Eval),
    compiled("stdlib-native", 1, 1, Form::LibraryNative),

    relation("==", Operator::Equal),
    relation("!=", Operator::NotEqual),
    relation("<", Operator::Less),
    relation("<=", Operator::LessEqual),
    relation(">", Operator::Greater),
    relation(">=", Operator::GreaterEqual),
    arithmetic("+", Operator::Add),
    arithmetic("-", Operator::Subtract),
    arithmetic("*", Operator::Multiply),
    arithmetic("/", Operator::Divide),
    arithmetic("%", Operator::Modulo),
    arithmetic("**", Operator::Power),
    arithmetic("<<", Operator::ShiftLeft),
    arithmetic(">>", Operator::ShiftRight),
    arithmetic("&", Operator::BitAnd),
    arithmetic("^", Operator::BitXor),
    arithmetic("|", Operator::BitOr),
    math("~", invert_bits),
    math("sin", [](double x) { return std::sin(x); }),
    math("cos", [](double x) { return std::cos(x); }),
    math("tan", [](double x) { return std::tan(x); }),
    math("asin", [](double x) { return std::asin(x); }),
    math("acos", [](double x) { return std::acos(x); }),
    math("atan", [](double x) { return std::atan(x); }),
    math("sinh", [](double x) { return std::sinh(x); }),
    math("cosh", [](double x) { return std::cosh(x); }),
    math("tanh", [](double x) { return std::tanh(x); }),
    math("exp", [](double x) { return std::exp(x); }),
    math("log", [](double x) { return std::log(x); }),
    math("log10", [](double x) { return std::log10(x); }),
    math("sqrt", [](double x) { return std::sqrt(x); }),
    math("fabs", [](double x) { return std::fabs(x); }),
    math("floor", round_down),
    math("ceil", [](double x) { return std::ceil(x); }),
};

} // namespace

Meaning meaning_of(std::string_view name) {
    for (const Builtin& builtin : core_builtins)
        if (builtin.action.name == name) return {&builtin.action, &builtin};
    for (const std::span<const Action> table : host_action_tables())
        for (const Action& action : table)
            if (action.name == name) return {&action, nullptr};
    return {};
}

const Meaning& meaning_of(Symbol& symbol) {
    if (!std::exchange(symbol.has_meaning, true)) symbol.meaning = meaning_of(symbol.name);
    return symbol.meaning;
}

std::vector<std::string> builtin_names() {
    std::vector<std::string> names;
    for (const Builtin& builtin : core_builtins) names.emplace_back(builtin.action.name);
    for (const std::span<const Action> table : host_action_tables())
        for (const Action& action : table) names.emplace_back(action.name);
    return names;
}

std::size_t checked_index(std::string_view action, double index, std::size_t size, Type holder) {
    if (index > -1 && index < static_cast<double>(size) && size != 0) return static_cast<std::size_t>(index);
    throw runtime_error(formatted("`{}` got the index {}, which is outside {} of {}", action,
                                  TextForm(Value(index)).view(), describe(holder),
                                  counted(size, holder == Type::String ? "byte" : "element")));
}

} // namespace esokit::sts
