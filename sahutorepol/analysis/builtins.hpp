#pragma once

#include "sahutorepol/syntax/name.hpp"

#include <span>
#include <vector>

// What the language has built in, as declarations. library/ has the code of each, under the name in the first column.
namespace esokit::sahutorepol {

// Each operation's code, effect, role, name and operands, the type of its value, its parameters and its description.
// The standard library's functions are described where they are taken, in stdlib/.
// clang-format off
#define ESOKIT_SAHUTOREPOL_BUILTINS(X)                                                                                 \
    X(integer_to_text,   Pure,     Constructor, "s", "i",  's')                                                        \
    X(number_to_text,    Pure,     Constructor, "s", "n",  's')                                                        \
    X(boolean_to_text,   Pure,     Constructor, "s", "b",  's')                                                        \
    X(join_texts,        Pure,     Constructor, "s", "ss", 's')                                                        \
    X(text_to_integer,   Pure,     Constructor, "i", "s",  'i')                                                        \
    X(number_to_integer, Checked,  Constructor, "i", "n",  'i')                                                        \
    X(queue_to_integer,  Stateful, Constructor, "i", "q",  'i')                                                        \
    X(add_integers,      Pure,     Constructor, "i", "ii", 'i')                                                        \
    X(integer_to_number, Checked,  Constructor, "n", "i",  'n')                                                        \
    X(add_numbers,       Pure,     Constructor, "n", "nn", 'n')                                                        \
    X(join_booleans,     Pure,     Constructor, "b", "bb", 'b')                                                        \
    X(integer_truth,     Pure,     Constructor, "b", "i",  'b')                                                        \
    X(text_truth,        Pure,     Constructor, "b", "s",  'b')                                                        \
    X(number_truth,      Pure,     Constructor, "b", "n",  'b')                                                        \
    X(queue_truth,       Stateful, Constructor, "b", "q",  'b')                                                        \
    X(open_stream,       Stateful, Constructor, "S", "s",  'S')                                                        \
    X(new_queue,         Stateful, Constructor, "q", "",   'q')                                                        \
    X(copy_queue,        Stateful, Constructor, "q", "q",  'q')                                                        \
    X(integer_to_queue,  Stateful, Constructor, "q", "i",  'q')                                                        \
    X(text_to_queue,     Stateful, Constructor, "q", "s",  'q')                                                        \
    X(put_before_queue,  Stateful, Constructor, "q", "qi", 'q')                                                        \
    X(join_queues,       Stateful, Constructor, "q", "qq", 'q')                                                        \
    X(new_tree,          Stateful, Constructor, "t", "",   't')                                                        \
    X(copy_tree,         Stateful, Constructor, "t", "t",  't')                                                        \
    X(text_to_tree,      Stateful, Constructor, "t", "s",  't')                                                        \
    X(join_trees,        Stateful, Constructor, "t", "tt", 't')                                                        \
    X(character_at,      Checked,  Member, "f__i", "si",  's', "i__index",                                             \
      "Fishes the character at an index; a negative one counts from the end.")                                         \
    X(slice_text,        Pure,     Member, "f__s", "sii", 's', "i__start | i__end",                                    \
      "Fishes the slice from start up to end; a callback with two parameters gets its start first.")                   \
    X(slice_text,        Pure,     Member, "f__m", "sii", 's', "i__start | i__end", "Another name for `f__s`.")        \
    X(negate_integer,    Pure,     Member, "f__i", "i",   'i', "", "Fishes the integer negated.")                      \
    X(negate_number,     Pure,     Member, "f__i", "n",   'n', "", "Fishes the number negated.")                       \
    X(invert_boolean,    Pure,     Member, "f__i", "b",   'b', "", "Fishes the opposite.")                             \
    X(write_to_stream,   Stateful, Member, "m__w", "Ss",  'f', "s__text", "Writes the text.")                          \
    X(read_line,         Stateful, Member, "f__r", "S",   's', "",                                                     \
      "Reads a line with its newline, and fishes it; it is empty at the end.")                                         \
    X(take_element,      Stateful, Member, "f__p", "q",   'i', "", "Removes the front element, and fishes it.")        \
    X(add_element,       Stateful, Member, "m__a", "qi",  'f', "i__value", "Adds an integer at the back.")             \
    X(add_child,         Stateful, Member, "m__c", "tt",  'f', "t__child",                                             \
      "Adds a child: on the left, else on the right, else not at all.")                                                \
    X(has_both_children, Stateful, Member, "f__f", "t", 'b', "", "Fishes whether both children are there.")            \
    X(get_tree_value,    Stateful, Getter, "s__v", "t",   's', "", "The string at the root.")                          \
    X(get_left_child,    Stateful, Getter, "t__l", "t",   't', "",                                                     \
      "The left child; if there is none, a new empty tree that is not attached.")                                      \
    X(get_right_child,   Stateful, Getter, "t__r", "t",   't', "",                                                     \
      "The right child; if there is none, a new empty tree that is not attached.")                                     \
    X(set_tree_value,    Stateful, Setter, "s__v", "ts",  'f')                                                         \
    X(set_left_child,    Stateful, Setter, "t__l", "tt",  'f')                                                         \
    X(set_right_child,   Stateful, Setter, "t__r", "tt",  'f')                                                         \
    X(slice_start,       Pure,     Helper, "f__s", "si",  'i')                                                         \
    X(is_greater,        Pure,     Library, "f__gt", "nn",  'b', "n__a | n__b")                                        \
    X(is_less,           Pure,     Library, "f__lt", "nn",  'b', "n__a | n__b")                                        \
    X(multiply,          Pure,     Library, "f__ml", "nn",  'n', "n__a | n__b")                                        \
    X(divide,            Checked,  Library, "f__dv", "nn",  'n', "n__a | n__b")                                        \
    X(remainder_of,      Checked,  Library, "f__rm", "nn",  'n', "n__a | n__b")                                        \
    X(parse_integer,     Checked,  Library, "f__ti", "s",   'i', "s__text")                                            \
    X(parse_number,      Checked,  Library, "f__tn", "s",   'n', "s__text")                                            \
    X(find_first,        Pure,     Library, "f__fn", "ss",  'i', "s__text | s__part")                                  \
    X(find_last,         Pure,     Library, "f__fl", "ss",  'i', "s__text | s__part")                                  \
    X(replace_all,       Pure,     Library, "f__rp", "sss", 's', "s__text | s__part | s__other")
// clang-format on

// An operation of a built-in type or of the standard library.
struct Builtin {
    enum class Role : std::uint8_t {
        Constructor, // Also a conversion, when its one operand has another type than its value.
        Member,      // A function or a method. This role and the next two get the owner first.
        Getter,
        Setter,
        Library,
        Helper, // A part of the member of its name.
    };
    enum class Effect : std::uint8_t {
        Pure,     // Its value depends on its operands alone.
        Checked,  // The same, but it may fail.
        Stateful, // It makes, reads or changes something that can change.
    };

    // Whether a call gives a function that hands the value to a callback.
    bool is_fished() const { return (role == Role::Member || role == Role::Library) && name.front() == 'f'; }
    // The operands that a call writes in brackets.
    std::string_view parameter_types() const { return operands.substr(role == Role::Member ? 1 : 0); }

    Effect effect;
    Role role;
    std::string_view name;
    std::string_view operands; // Their type letters; at most three.
    char result;
    std::string_view parameters = {};
    std::string_view description = {};
};

// An instruction names a built-in by its place here.
std::span<const Builtin> builtins();

// These give null if there is none.
const Builtin* find_constructor(char type, std::string_view operands);
const Builtin* find_member(Builtin::Role role, char owner, Name name);
const Builtin* find_library_builtin(Name name);

std::vector<std::string> member_names(char owner);
// Between two built-in types.
bool can_convert(char from, char to);

// A built-in type, or a name that the language gives a meaning.
struct Predefined {
    std::string_view name;
    std::string_view parameters;
    std::string_view description;
};
std::span<const Predefined> predefined_names();

} // namespace esokit::sahutorepol
