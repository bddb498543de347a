#include "common/error.hpp"
#include "common/text.hpp"
#include "driver/command.hpp"
#include "driver/inspect/debugger.hpp"
#include "driver/inspect/views.hpp"
#include "tools/words.hpp"

#include <algorithm>

namespace esokit::inspect {
namespace {

std::uint64_t count_or_one(std::string_view text) {
    const std::uint64_t count = text.empty() ? 1 : parse_count(std::string(text));
    if (count == 0) throw usage_error("the count must be at least 1");
    return count;
}

} // namespace

std::span<const Debugger::Verb> Debugger::verbs() {
    using D = Debugger;
    static constexpr Verb table[] = {
        {"step", "s si stepi", "[N]", "run one step, into calls", &D::travel, Travel::Step, true},
        {"next", "n ni nexti", "[N]", "run one step, over calls and scopes", &D::travel, Travel::Next, true},
        {"finish", "fin", "", "run until this frame is left", &D::travel_once, Travel::Finish, true},
        {"until", "u advance", "[PLACE]", "run to a later line, or to the place", &D::travel_until, Travel::Until,
         true},
        {"continue", "c", "[N]", "run to a breakpoint, or to the Nth", &D::travel, Travel::Continue, true},
        {"back", "rs reverse-step", "[N]", "go back one step", &D::travel, Travel::Back, true},
        {"reverse-next", "rn", "[N]", "go back one step, over calls", &D::travel, Travel::BackNext, true},
        {"reverse-finish", "", "", "go back to where this frame was entered", &D::travel_once, Travel::BackFinish,
         true},
        {"reverse-continue", "rc", "[N]", "go back to a breakpoint", &D::travel, Travel::BackContinue, true},
        {"run", "r", "", "start again, and run to a breakpoint", &D::travel_once, Travel::Run},
        {"start", "", "", "start again, and stop at the first step", &D::travel_once, Travel::Start},
        {"break", "b br", "[PLACE] [if TEST]", "stop at the place, or here", &D::set_breakpoint},
        {"tbreak", "tb", "[PLACE] [if TEST]", "the same, but only once", &D::set_temporary_breakpoint},
        {"watch", "", "EXPRESSION", "stop when a value has changed", &D::watch},
        {"delete", "d", "[NUMBER...]", "remove breakpoints, or all", &D::delete_breakpoints},
        {"disable", "", "[NUMBER...]", "turn breakpoints off", &D::disable},
        {"enable", "", "[NUMBER...]", "turn them on again", &D::enable},
        {"print", "p", "[EXPRESSION]", "show a value, or all of them", &D::print_value},
        {"backtrace", "bt where", "[full] [N]", "show the frames, with their values if full", &D::backtrace},
        {"frame", "f", "[N]", "show this frame, or select another", &D::select_frame},
        {"up", "", "[N]", "select the calling frame", &D::frame_up, {}, true},
        {"down", "", "[N]", "select the called frame", &D::frame_down, {}, true},
        {"list", "l", "[PLACE[,LINE]]", "show the source", &D::list, {}, true},
        {"info", "i", "breakpoints|locals", "list the breakpoints, or all values", &D::info},
        {"help", "h ?", "[COMMAND]", "show this", &D::help},
        {"quit", "q exit", "", "leave", &D::travel_once, Travel::Quit},
    };
    return table;
}

void Debugger::travel(std::string_view count) {
    move_ = {verb_->travel, count_or_one(count), frame_};
}

void Debugger::travel_once(std::string_view argument) {
    if (!argument.empty()) throw usage_error(formatted("`{}` takes no argument", verb_->name));
    travel({});
}

void Debugger::travel_until(std::string_view place) {
    move_ = {Travel::Until, 1, frame_};
    if (!place.empty()) move_->place = places_.place_to_stop(place, selected_source(), machine());
}

void Debugger::set_breakpoint(std::string_view argument) {
    add_breakpoint(argument, false);
}

void Debugger::set_temporary_breakpoint(std::string_view argument) {
    add_breakpoint(argument, true);
}

void Debugger::add_breakpoint(std::string_view argument, bool is_temporary) {
    Breakpoint breakpoint;
    breakpoint.is_temporary = is_temporary;
    if (const std::size_t test = formatted(" {} ", argument).find(" if "); test != std::string::npos) {
        breakpoint.condition.emplace(without_blanks(argument.substr(test + 2)));
        argument = without_blanks(argument.substr(0, test));
    }
    if (!argument.empty()) {
        breakpoint.place = places_.place_to_stop(argument, selected_source(), machine());
    } else if (const std::optional<Location> here = locate(selected_span())) {
        breakpoint.place = {.file = here->file, .line = here->line, .column = here->column};
    } else {
        throw usage_error("the program is not running, so `break` needs a place");
    }

    const Breakpoint& added = session_.breakpoints().add(std::move(breakpoint));
    std::string text = added.title();
    if (added.place.is_pending) {
        const auto nearest = nearest_name(argument, names("break "));
        text += formatted(" (pending: no such {} is known yet{})", added.place.function.empty() ? "file" : "function",
                          nearest ? formatted("; did you mean `{}`?", visible(*nearest)) : "");
    }
    print(text + "\n");
}

void Debugger::watch(std::string_view expression) {
    if (expression.empty()) throw usage_error("`watch` needs a name or an expression");
    Breakpoint watchpoint;
    watchpoint.watched = expression;
    const std::string title = session_.breakpoints().add(std::move(watchpoint)).title();
    print(title + (try_to_evaluate(machine(), expression) ? "\n" : " (not defined yet)\n"));
}

std::vector<std::size_t> Debugger::breakpoint_numbers(std::string_view numbers) {
    std::vector<std::size_t> chosen;
    if (numbers.empty())
        for (const Breakpoint& breakpoint : session_.breakpoints().all()) chosen.push_back(breakpoint.number);
    while (!numbers.empty()) {
        const auto [word, rest] = split_first_word(numbers);
        chosen.push_back(parse_count(std::string(word)));
        numbers = rest;
    }
    return chosen;
}

void Debugger::delete_breakpoints(std::string_view numbers) {
    for (const std::size_t number : breakpoint_numbers(numbers)) session_.breakpoints().remove(number);
}

void Debugger::disable(std::string_view numbers) {
    for (const std::size_t number : breakpoint_numbers(numbers))
        session_.breakpoints().numbered(number).is_enabled = false;
}

void Debugger::enable(std::string_view numbers) {
    for (const std::size_t number : breakpoint_numbers(numbers))
        session_.breakpoints().numbered(number).is_enabled = true;
}

void Debugger::print_value(std::string_view expression) {
    if (expression.empty()) return info("locals");
    const auto show = [&](const Binding& binding) {
        print(formatted("{} = {}\n", visible(expression), binding.value));
    };
    try {
        if (examine(machine(), expression, frame_, show)) return;
    } catch (const Error& error) {
        if (error.kind() == ErrorKind::OutputClosed) throw;
        throw Error(ErrorKind::Usage, error.diagnostic());
    }

    const auto nearest = nearest_name(expression, names("print "));
    throw usage_error(formatted("there is no `{}` here{}", abbreviated(expression),
                                nearest && *nearest != expression ? formatted("; did you mean `{}`?", *nearest) : ""));
}

void Debugger::backtrace(std::string_view argument) {
    constexpr std::size_t usual_count = 40;
    require_frames();
    const auto [word, rest] = split_first_word(argument);
    const bool is_full = word == "full";
    const std::string_view wanted = is_full ? rest : argument;
    const std::size_t total = machine().frame_count();
    const std::size_t count = std::min(total, wanted.empty() ? usual_count : count_or_one(wanted));
    for (std::size_t index = 0; index < count; ++index)
        print(frame_title(machine(), index) + "\n" +
              (is_full ? state_view(machine().state(index), Detail::Brief) : ""));
    if (count < total) print(formatted("... and {}\n", counted(total - count, "more frame")));
}

void Debugger::select_frame(std::string_view number) {
    require_frames();
    const std::size_t index = number.empty() ? frame_ : parse_count(std::string(number));
    if (index >= machine().frame_count())
        throw usage_error(formatted("there is no frame {}: the outermost is {}", index, machine().frame_count() - 1));
    frame_ = index;
    show_frame();
}

void Debugger::frame_up(std::string_view count) {
    require_frames();
    const std::size_t above = machine().frame_count() - 1 - frame_;
    if (above == 0) throw usage_error("this is the outermost frame");
    frame_ += std::min(above, count_or_one(count));
    show_frame();
}

void Debugger::frame_down(std::string_view count) {
    if (frame_ == 0) throw usage_error("this is the innermost frame");
    frame_ -= std::min(frame_, count_or_one(count));
    show_frame();
}

void Debugger::list(std::string_view argument) {
    constexpr std::size_t page = 10;
    const auto top_of_page = [](std::size_t middle) { return middle > page / 2 ? middle - page / 2 : 1; };
    const Span here = selected_span();
    const std::size_t current = here.source == nullptr ? 0 : here.source->line_number(here.offset);

    const std::size_t comma = argument.find(',');
    const std::string_view end = comma == std::string_view::npos ? "" : without_blanks(argument.substr(comma + 1));
    if (!argument.empty()) {
        const auto [source, line] = places_.line_to_list(without_blanks(argument.substr(0, comma)), selected_source());
        listed_source_ = source;
        next_listed_line_ = comma == std::string_view::npos ? top_of_page(line) : line;
    } else if (listed_source_ == nullptr) {
        listed_source_ = &selected_source();
        next_listed_line_ = top_of_page(current);
    }
    const Source& source = *listed_source_;
    if (next_listed_line_ > source.line_count())
        throw usage_error(formatted("`{}` has only {}", source.name(), counted(source.line_count(), "line")));

    const std::size_t last =
        std::min(source.line_count(), end.empty() ? next_listed_line_ + page - 1 : count_or_one(end));
    for (; next_listed_line_ <= last; ++next_listed_line_) {
        const bool is_current = &source == here.source && next_listed_line_ == current;
        const std::string row = (is_current ? "=>" : "  ") + listed_line(source, next_listed_line_);
        print(painted(row, Style::Bold, colour_ && is_current) + "\n");
    }
}

void Debugger::info(std::string_view subject) {
    const auto is = [&](std::string_view name) { return !subject.empty() && name.starts_with(subject); };
    if (is("breakpoints") || is("watchpoints")) {
        if (session_.breakpoints().all().empty()) print("No breakpoints.\n");
        for (const Breakpoint& breakpoint : session_.breakpoints().all())
            print(formatted("{}, hit {}{}\n", breakpoint.title(), counted(breakpoint.hits, "time"),
                            breakpoint.is_enabled ? "" : ", disabled"));
    } else if (is("locals") || is("args")) {
        const std::string view = state_view(machine().state(frame_), Detail::Full);
        print(view.empty() ? "No variables.\n" : view);
    } else if (is("stack")) {
        backtrace({});
    } else if (is("frame")) {
        select_frame({});
    } else {
        throw usage_error("`info` takes `breakpoints` or `locals`");
    }
}

void Debugger::help(std::string_view word) {
    for (const Verb& verb : word.empty() ? verbs() : std::span(&verb_named(word), 1)) {
        print(formatted("  {:<4}{:<27}{}\n", split_first_word(verb.aliases).first,
                        formatted("{} {}", verb.name, verb.arguments), verb.summary));
    }
    if (!word.empty()) return;
    print("A PLACE is LINE, LINE:COLUMN, either after FILE:, or a function. A TEST is as `n == 3`.\n"
          "An empty line repeats the last move, and Ctrl-C pauses the program.\n");
}

} // namespace esokit::inspect
