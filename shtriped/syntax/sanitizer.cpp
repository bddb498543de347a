#include "shtriped/syntax/sanitizer.hpp"

#include "common/host/polling.hpp"

namespace esokit::shtriped {
namespace {

struct BracketScan {
    std::size_t code_start = 0; // Just past the last `]` that closes nothing.
    std::size_t left_open = 0;
};

BracketScan scan_brackets(std::string_view text) {
    BracketScan scan;
    if (text.find('[') == std::string_view::npos && text.find(']') == std::string_view::npos) return scan;
    for (std::size_t offset = 0; offset < text.size(); ++offset) {
        if (text[offset] == '[') ++scan.left_open;
        if (text[offset] != ']') continue;
        if (scan.left_open == 0)
            scan.code_start = offset + 1;
        else
            --scan.left_open;
    }
    return scan;
}

} // namespace

Sanitizer::Sanitizer(std::string_view text, Vector<ByteRange>* comments)
    : text_(text), comments_(comments), next_(scan_brackets(text).code_start) {
    if (next_ > 0) add_comment(0, next_);
}

bool Sanitizer::next_line() {
    if (next_ >= text_.size()) return false;
    line_.clear();
    offsets_.clear();
    while (next_ < text_.size()) {
        poll_now_and_then(next_);
        const std::size_t begin = next_;
        const char byte = text_[begin];
        if (byte == '[' || byte == '\\') {
            // A block comment inside an inline one carries it on to a later line.
            for (std::size_t open = 0; next_ < text_.size(); ++next_) {
                if (text_[next_] == '[') ++open;
                if (open == 0 && (byte == '[' || text_[next_] == '\n')) break;
                if (text_[next_] == ']') --open;
            }
            add_comment(begin, next_);
            continue;
        }
        ++next_;
        if (byte == '\n') break;
        line_.push_back(byte);
        offsets_.push_back(static_cast<std::uint32_t>(begin));
    }
    trim();
    return true;
}

void Sanitizer::add_comment(std::size_t begin, std::size_t end) {
    if (comments_ != nullptr)
        comments_->push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)});
}

void Sanitizer::trim() {
    while (!line_.empty()) {
        if (line_.back() == ' ' || (line_.back() >= '\t' && line_.back() <= '\r'))
            line_.pop_back();
        else if (line().ends_with(no_break_space))
            line_.resize(line_.size() - no_break_space.size());
        else
            break;
    }
}

bool ends_in_block_comment(std::string_view text) {
    return scan_brackets(text).left_open > 0;
}

} // namespace esokit::shtriped
