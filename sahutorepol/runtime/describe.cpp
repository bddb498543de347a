#include "sahutorepol/runtime/describe.hpp"

#include "common/format.hpp"
#include "common/text.hpp"
#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/stream.hpp"
#include "sahutorepol/runtime/tree.hpp"
#include "sahutorepol/syntax/literals.hpp"

namespace esokit::sahutorepol {
namespace {

std::string escaped_text(std::string_view encoded) {
    std::string text;
    while (!encoded.empty()) {
        std::string character;
        append_utf8(character, take_encoded(encoded));
        text += character == "\"" || character == "\\" ? '\\' + character : visible(character);
    }
    return text;
}

// A member function that the object has as its type defined it says nothing of the object.
bool is_state(Object& object, std::size_t index) {
    const Type::Member& member = object.type.members[index];
    const bool is_function = member.function != nullptr && member.function->role == Function::Role::Written;
    return !is_function || object.members()[index] != member.initial;
}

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
            const std::string_view character = rest.substr(0, utf8_size(rest.front()));
            write(escaped_text(character));
            rest.remove_prefix(character.size());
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
            if (!is_state(object, index)) continue;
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

struct Part {
    std::string name;
    char type;
    Word word;
};

// Of a tree, an object or a function's result.
std::vector<Part> members_of(char type, Word word) {
    std::vector<Part> parts;
    if (type == 't') {
        const Tree& tree = as<Tree>(word);
        parts.push_back({"s__v", 's', word_of(tree.value)});
        if (tree.left != nullptr) parts.push_back({"t__l", 't', word_of(tree.left)});
        if (tree.right != nullptr) parts.push_back({"t__r", 't', word_of(tree.right)});
    } else if (is_callable(type) && as<Closure>(word).function.role == Function::Role::Fisher) {
        auto& closure = as<Closure>(word);
        parts.push_back({"fishes", closure.function.held.types.front(), closure.held()[0]});
    } else if (!is_builtin_type(type) && type != cell_type) {
        auto& object = as<Object>(word);
        for (std::size_t index = 0; index < object.type.members.size(); ++index) {
            const Name name = object.type.members[index].name;
            if (is_state(object, index)) parts.push_back({name.string(), name.type(), object.members()[index]});
        }
    }
    return parts;
}

// A queue can only be read from its front, so what has been read is kept for the next part.
void open_queue(Binding& binding, const Queue& queue) {
    binding.part_count = queue.size();
    binding.part = [&queue, read = Vector<Word>()](std::size_t index) mutable {
        if (index >= read.size()) read = queue.elements(2 * index + 1);
        return bind_value(std::to_string(index), 'i', read[index]);
    };
}

} // namespace

std::string describe_value(char type, Word word, Detail detail) {
    if (type == 'i' && word != undeclared) return bind_integer({}, integer_of(word), detail).value;
    Describer describer(characters_for(detail));
    describer.add(type, word);
    return describer.take();
}

Binding bind_value(std::string name, char type, Word word, Detail detail) {
    if (word == undeclared) return {std::move(name), formatted("{}()", type)}; // A member that is not built yet.
    if (type == 'i') return bind_integer(std::move(name), integer_of(word), detail);
    Binding binding{std::move(name), describe_value(type, word, detail)};
    if (type == 's' && !binding.value.ends_with('"')) {
        open_into_pieces(binding, as<Text>(word).encoded(), escaped_text);
    } else if (type == 'q') {
        open_queue(binding, as<Queue>(word));
    } else if (std::vector<Part> parts = members_of(type, word); !parts.empty()) {
        binding.part_count = parts.size();
        binding.part = [members = std::move(parts)](std::size_t index) {
            return bind_value(members[index].name, members[index].type, members[index].word);
        };
    } else if (is_callable(type)) {
        binding.kind = Binding::Kind::Function;
    }
    return binding;
}

std::string describe_function(const Function& function) {
    std::string text = (function.name.empty() ? "callback" : function.name.string()) + '(';
    for (std::size_t index = 0; index < function.signature->size(); ++index)
        text += formatted("{}{}", index == 0 ? "" : " | ", function.own_registers.types[index]);
    return text + ')';
}

} // namespace esokit::sahutorepol
