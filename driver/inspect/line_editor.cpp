#include "driver/inspect/line_editor.hpp"

#ifdef ESOKIT_EDIT_LIBRARY

#include "common/format.hpp"
#include "common/host/shared_library.hpp"
#include "common/text.hpp"
#include "driver/console.hpp"
#include "platform/files.hpp"

#include <histedit.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <csignal>
#include <cstdlib>

namespace esokit::inspect {
namespace {

struct EditFunctions {
    SharedLibrary library{ESOKIT_EDIT_LIBRARY};
    ESOKIT_IMPORT(library, el_init);
    ESOKIT_IMPORT(library, el_end);
    ESOKIT_IMPORT(library, el_set);
    ESOKIT_IMPORT(library, el_gets);
    ESOKIT_IMPORT(library, el_wgetc);
    ESOKIT_IMPORT(library, el_wpush);
    ESOKIT_IMPORT(library, el_line);
    ESOKIT_IMPORT(library, el_insertstr);
    ESOKIT_IMPORT(library, el_source);
    ESOKIT_IMPORT(library, history_init);
    ESOKIT_IMPORT(library, history_end);
    ESOKIT_IMPORT(library, history);
};

// libedit takes its encoding from the locale. Programs are UTF-8 in any locale, and must not see it change.
class Utf8Locale {
public:
    Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), outer_(uselocale(utf8_)) {}
    ~Utf8Locale() {
        uselocale(outer_);
        if (utf8_ != nullptr) freelocale(utf8_);
    }
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;

private:
    locale_t utf8_;
    locale_t outer_;
};

// Makes its folders. Empty if the user has no home.
std::string history_path(const std::string& name) {
    const char* state = std::getenv("XDG_STATE_HOME");
    const char* home = std::getenv("HOME");
    const bool has_state = state != nullptr && *state == '/';
    if (!has_state && (home == nullptr || *home != '/')) return {};
    const std::string base = has_state ? state : formatted("{}/.local/state", home);
    std::string path = formatted("{}/esokit/{}.history", base, name);
    for (std::size_t slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1))
        mkdir(path.substr(0, slash).c_str(), S_IRWXU);
    return path;
}

std::string matches_view(const std::vector<std::string>& matches) {
    constexpr std::size_t most = 200, row_width = 78;
    std::string text;
    std::size_t used = row_width;
    for (const std::string& match : std::span(matches).first(std::min(most, matches.size()))) {
        const bool is_full = used + match.size() > row_width;
        text += (is_full ? "\n" : "  ") + visible(match);
        used = (is_full ? 0 : used) + match.size() + 2;
    }
    return text + (matches.size() > most ? formatted("\nand {} more\n", matches.size() - most) : "\n");
}

// libedit notices a signal only while it waits for a key, and would miss a Ctrl-C that came at any other moment.
// So it gets Ctrl-C as a key, until it restores the terminal at the end of the line.
void take_ctrl_c_as_key() {
    termios mode{};
    if (tcgetattr(STDIN_FILENO, &mode) != 0) return;
    mode.c_cc[VINTR] = _POSIX_VDISABLE;
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

bool is_ignored(int signal_number) {
    struct sigaction action {};
    return sigaction(signal_number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

// No hand types the next key this soon.
bool is_more_input_waiting() {
    return platform::wait_until_ready(standard_input, platform::Direction::Read, std::chrono::milliseconds(5));
}

unsigned char on_ctrl_c(EditLine* /*editor*/, int /*key*/) {
    std::raise(SIGINT);
    return CC_EOF;
}

class LibeditEditor final : public LineEditor {
public:
    LibeditEditor(const std::string& history_name, NameSource names)
        : names_(std::move(names)), history_path_(history_path(history_name)) {
        constexpr int lines_kept = 1000;
        const Utf8Locale locale;
        history_ = edit_.history_init();
        editor_ = edit_.el_init("esokit", stdin, stdout, stderr);
        if (history_ == nullptr || editor_ == nullptr) throw std::bad_alloc();
        for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP})
            if (is_ignored(number)) ignored_signals_.push_back(number);
        use_history(H_SETSIZE, lines_kept);
        use_history(H_SETUNIQUE, 1);
        use_history(H_LOAD, history_path_.c_str());

        edit_.el_set(editor_, EL_EDITOR, "emacs");
        edit_.el_set(editor_, EL_SIGNAL, 1);
        edit_.el_set(editor_, EL_HIST, edit_.history, history_);
        edit_.el_set(editor_, EL_PROMPT, &give_prompt);
        edit_.el_set(editor_, EL_ADDFN, "complete-name", "Complete a name", &on_tab);
        edit_.el_set(editor_, EL_ADDFN, "drop-line", "Drop the line", &on_ctrl_c);
        edit_.el_set(editor_, EL_ADDFN, "start-paste", "Take tabs as text", &on_paste_mark<true>);
        edit_.el_set(editor_, EL_ADDFN, "end-paste", "Take tabs as keys", &on_paste_mark<false>);
        bind("\\e[200~", "start-paste");
        bind("\\e[201~", "end-paste");
        bind("^C", "drop-line");
        bind("^I", "complete-name");
        bind("^R", "em-inc-search-prev");
        bind("^W", "ed-delete-prev-word");
        bind("\\e[3~", "ed-delete-next-char");
        edit_.el_source(editor_, nullptr);
    }

    ~LibeditEditor() override {
        edit_.el_end(editor_);
        edit_.history_end(history_);
    }
    LibeditEditor(const LibeditEditor&) = delete;
    LibeditEditor& operator=(const LibeditEditor&) = delete;

    std::optional<std::string> read(const std::string& prompt) override {
        const Utf8Locale locale;
        prompt_ = prompt;
        // Otherwise the terminal's mode changes after the prompt is shown, and keys typed in between are misread.
        edit_.el_set(editor_, EL_PREP_TERM, 1);
        if (!is_ignored(SIGINT)) take_ctrl_c_as_key();
        int count = 0;
        reading_ = this;
        const char* text = edit_.el_gets(editor_, &count);
        if (text == nullptr || count <= 0) return std::nullopt;

        std::string line = text;
        if (line.find_first_not_of(" \t\n") != std::string::npos) {
            use_history(H_ENTER, line.c_str());
            use_history(H_SAVE, history_path_.c_str());
        }
        return line;
    }

private:
    template <class Argument>
    void use_history(int operation, Argument argument) {
        HistEvent event{};
        edit_.history(history_, &event, operation, argument);
    }

    void bind(const char* key, const char* function) { edit_.el_set(editor_, EL_BIND, key, function, nullptr); }

    // By the time that libedit asks, it has put in its own handlers, even for signals that were ignored.
    static char* give_prompt(EditLine* /*editor*/) {
        for (const int number : reading_->ignored_signals_) std::signal(number, SIG_IGN);
        return reading_->prompt_.data();
    }

    // No exception may pass through libedit.
    static unsigned char on_tab(EditLine* /*editor*/, int /*key*/) {
        try {
            return reading_->complete_line();
        } catch (const std::exception&) {
            return CC_ERROR;
        }
    }

    template <bool Starts>
    static unsigned char on_paste_mark(EditLine* /*editor*/, int /*key*/) {
        reading_->is_in_marked_paste_ = Starts;
        return CC_NORM;
    }

    // Whether the input that waits after a Tab is text, or further lines, rather than a key that edits or ends this
    // one.
    bool is_followed_by_text() {
        wchar_t next[2] = {};
        if (edit_.el_wgetc(editor_, next) != 1) return false;
        edit_.el_wpush(editor_, next);
        if (next[0] == L'\r' || next[0] == L'\n') return is_more_input_waiting();
        return next[0] == L'\t' || (next[0] >= L' ' && next[0] != L'\x7f');
    }

    // A tab is text in an indent, and in a paste, which shows by the terminal's marks or by what arrives with it.
    unsigned char complete_line() {
        const LineInfo* info = edit_.el_line(editor_);
        const std::string line(info->buffer, info->cursor);
        const bool is_in_burst = is_more_input_waiting();
        const bool is_text = is_in_marked_paste_ || line.find_first_not_of(" \t") == std::string::npos ||
                             (is_in_burst && (std::ranges::count(line, '"') % 2 == 1 || is_followed_by_text()));
        Completion completion = is_text ? Completion() : complete(line, names_(line));
        if (is_text || (is_in_burst && completion.addition.empty())) completion.addition = "\t";
        if (!completion.addition.empty()) {
            edit_.el_insertstr(editor_, completion.addition.c_str());
            return CC_REFRESH;
        }
        if (completion.matches.size() < 2) return CC_REFRESH_BEEP;
        print(matches_view(completion.matches));
        return CC_REDISPLAY;
    }

    // libedit's callbacks get only its own handle, and the function that would lead from there to us is loaded here.
    static inline thread_local LibeditEditor* reading_ = nullptr;

    EditFunctions edit_;
    NameSource names_;
    std::string history_path_;
    std::string prompt_;
    std::vector<int> ignored_signals_;
    bool is_in_marked_paste_ = false;
    History* history_ = nullptr;
    EditLine* editor_ = nullptr;
};

} // namespace

std::unique_ptr<LineEditor> open_line_editor(const std::string& history_name, NameSource names) {
    try {
        return std::make_unique<LibeditEditor>(history_name, std::move(names));
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace esokit::inspect

#else

std::unique_ptr<esokit::inspect::LineEditor> esokit::inspect::open_line_editor(const std::string& /*history_name*/,
                                                                               NameSource /*names*/) {
    return nullptr;
}

#endif
