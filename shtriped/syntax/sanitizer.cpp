#include "shtriped/syntax/sanitizer.hpp"

#include "common/host/polling.hpp"

#include <algorithm>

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
    line_ = {};
    pieces_.clear();
    for (;; pass_comment()) {
        poll_now_and_then(pieces_read_++);
        const std::size_t begin = next_;
        while (next_ < text_.size() && text_[next_] != '\n' && text_[next_] != '[' && text_[next_] != '\\') ++next_;
        if (next_ > begin) add_code(begin, next_);
        if (next_ == text_.size() || text_[next_] == '\n') break;
    }
    ++next_;
    trim();
    return true;
}

std::uint32_t Sanitizer::offset_of(std::size_t column) const {
    const Piece& piece =
        pieces_.size() == 1 ? pieces_[0] : std::ranges::upper_bound(pieces_, column, {}, &Piece::column)[-1];
    return static_cast<std::uint32_t>(piece.offset + column - piece.column);
}

void Sanitizer::add_code(std::size_t begin, std::size_t end) {
    const std::string_view code = text_.substr(begin, end - begin);
    if (pieces_.size() == 1) joined_ = line_;
    pieces_.push_back({line_.size(), begin});
    line_ = pieces_.size() == 1 ? code : std::string_view(joined_.append(code));
}

// A block comment inside an inline one carries it on to a later line.
void Sanitizer::pass_comment() {
    const std::size_t begin = next_;
    const bool is_block = text_[begin] == '[';
    std::size_t end = begin;
    for (std::size_t open = 0; end < text_.size(); ++end) {
        if (text_[end] == '[') ++open;
        if (open == 0 && (is_block || text_[end] == '\n')) break;
        if (text_[end] == ']') --open;
    }
    add_comment(begin, end);
    next_ = end;
}

void Sanitizer::add_comment(std::size_t begin, std::size_t end) {
    if (comments_ != nullptr)
        comments_->push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)});
}

void Sanitizer::trim() {
    while (!line_.empty()) {
        if (line_.back() == ' ' || (line_.back() >= '\t' && line_.back() <= '\r'))
            line_.remove_suffix(1);
        else if (line().ends_with(no_break_space))
            line_.remove_suffix(no_break_space.size());
        else
            break;
    }
}

bool ends_in_block_comment(std::string_view text) {
    return scan_brackets(text).left_open > 0;
}

} // namespace esokit::shtriped
