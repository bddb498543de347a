#include "sahutorepol/runtime/describe.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/stream.hpp"
#include "sahutorepol/runtime/tree.hpp"
#include "sahutorepol/syntax/literals.hpp"

namespace esokit::sahutorepol {
namespace {

// Every part spends from one budget of characters, which also ends cycles.
class Describer {
public:
    explicit Describer(std::size_t budget) : budget_(budget) {}

    std::string take() { return std::move(text_); }

    void add(char type, Word word) {
        if (word == undeclared) return write("undeclared");
        switch (type) {
        case 'i': return write(integer_of(word).to_brief_string());
        case 'n': return write(write_number(number_of(word), ','));
        case 'b': return write(word != 0 ? "yes" : "no");
        case 's': return add_text(as<Text>(word));
        case 'S': return add_stream(as<Stream>(word));
        case 'q': return add_queue(as<Queue>(word));
        case 't': return add_tree(&as<Tree>(word));
        case cell_type: return write("cell");
        case 'f':
        case 'm': return add_closure(as<Closure>(word));
        default: return add_object(as<Object>(word));
        }
    }

private:
    void write(std::string_view part) { text_ += part; }
    bool is_spent() const { return text_.size() >= budget_; }

    // Gives false, after an ellipsis, when there is no room for another part.
    bool begin_part(bool is_first) {
        if (!is_first) write(" | ");
        if (!is_spent()) return true;
        write("...");
        return false;
    }

    void add_text(const Text& text) {
        write("\"");
        std::string_view rest = text.encoded();
        while (!rest.empty() && !is_spent()) {
            std::string character;
            append_utf8(character, take_encoded(rest));
            write(character == "\"" || character == "\\" ? '\\' + character : visible(character));
        }
        write(rest.empty() ? "\"" : formatted("...\" ({})", counted(text.length(), "character")));
    }

    void add_stream(const Stream& stream) {
        write(stream.is_standard() ? "S()" : formatted("S(\"{}\")", abbreviated(stream.path())));
    }

    void add_queue(const Queue& queue) {
        write("q[");
        const Vector<Word> elements = queue.elements(budget_);
        std::size_t shown = 0;
        for (; shown < elements.size() && begin_part(shown == 0); ++shown) add('i', elements[shown]);
        write(shown == queue.size() ? "]" : formatted("] ({})", counted(queue.size(), "element")));
    }

    void add_tree(const Tree* tree) {
        write("t(");
        if (tree != nullptr) {
            add_text(*tree->value);
            if ((tree->left != nullptr || tree->right != nullptr) && begin_part(false)) add_tree(tree->left);
            if (tree->right != nullptr && begin_part(false)) add_tree(tree->right);
        }
        write(")");
    }

    void add_closure(Closure& closure) {
        const Function& function = closure.function;
        if (function.role == Function::Role::Empty) return write("f()");
        if (function.role != Function::Role::Fisher) return write(abbreviated(describe_function(function)));
        write("fishes ");
        add(function.held.types.front(), closure.held()[0]);
    }

    void add_object(Object& object) {
        write(formatted("{}{{", object.type.letter));
        bool is_first = true;
        for (std::size_t index = 0; index < object.type.members.size(); ++index) {
            const Type::Member& member = object.type.members[index];
            const Word value = object.members()[index];
            const bool is_function = member.function != nullptr && member.function->role == Function::Role::Written;
            if (is_function && value == member.initial) continue;
            if (!begin_part(std::exchange(is_first, false))) break;
            write(member.name.string() + '$');
            if (value == undeclared)
                write(formatted("{}()", member.name.type()));
            else
                add(member.name.type(), value);
        }
        write("}");
    }

    std::size_t budget_;
    std::string text_;
};

} // namespace

std::string describe_value(char type, Word word, Detail detail) {
    Describer describer(detail == Detail::Brief ? 60 : 1000);
    describer.add(type, word);
    return describer.take();
}

std::string describe_function(const Function& function) {
    std::string text = (function.name.empty() ? "callback" : function.name.string()) + '(';
    for (std::size_t index = 0; index < function.signature->size(); ++index)
        text += formatted("{}{}", index == 0 ? "" : " | ", function.own_registers.types[index]);
    return text + ')';
}

} // namespace esokit::sahutorepol
