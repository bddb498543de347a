#pragma once

#include "sahutorepol/runtime/instructions.hpp"
#include "sahutorepol/syntax/syntax_tree.hpp"

#include <optional>
#include <set>

// What the compiler makes. None of it is collected: it lives as long as its CodeStore.
namespace esokit::sahutorepol {

// The type of a slot that holds a Cell.
constexpr char cell_type = '&';

// What each word of a frame or a closure is. A slot keeps its type for good, which is all that the collector needs.
struct Layout {
    String types;
    Vector<Name> names; // Empty for a temporary.

    std::uint32_t size() const { return static_cast<std::uint32_t>(types.size()); }
    std::uint32_t add(char type, Name name);
    void mark(Heap& heap, std::span<const Word> words) const;
};

// The letters of a list of arguments or parameters, with `f` for `m`. Equal lists have the same address.
using Signature = const String*;

// One file's variables. They are also the registers of its top level.
struct Module {
    std::uint32_t slot_of(Name name);
    // Nothing unless it has been declared.
    std::optional<Word> value_of(Name name) const;

    SourcePtr source; // Null in a REPL.
    Layout layout;
    Vector<Word> slots; // Grows only while none of the module's code runs.
    HashMap<Name, std::uint32_t, Name::Hash> slot_numbers;
    std::array<const Type*, 128> types{}; // By letter.
    HashMap<char, Function*> catchers;
    bool has_finished = false;
};

struct Function {
    enum class Role : std::uint8_t {
        TopLevel,
        Written, // By the program.
        // The rest are stubs (see stubs.hpp).
        Adapter,
        Catcher,
        Empty,
        Fisher,
        Initializer,
        Primitive,
    };
    // Where a new closure finds a cell: in a register of the frame that makes it, or in that frame's closure.
    struct Capture {
        bool is_held;
        std::uint32_t index;
    };

    bool is_top_level() const { return role == Role::TopLevel; }
    Layout& registers() { return is_top_level() ? module->layout : own_registers; }
    const Layout& registers() const { return is_top_level() ? module->layout : own_registers; }
    Span span_of(const Instruction* instruction) const { return ranges[instruction - code.data()].in(*source); }
    // How a message refers to it.
    std::string title() const;

    Role role = Role::Written;
    // Whether its calls count towards the depth and appear in a chain of calls. Such a function has a source.
    bool is_visible = false;
    bool takes_object = false;     // It is a member function, and its closure holds the object.
    Signature signature = nullptr; // The arguments arrive in the first registers.
    Vector<Instruction> code = {};
    Layout own_registers = {};
    Vector<std::uint32_t> temporaries = {};
    Layout held = {};
    Vector<Capture> captures = {};
    Vector<std::pair<Signature, Function*>> adapters = {};

    Name name = no_name;
    Module* module = nullptr; // Whose globals and type letters it uses.
    const Source* source = nullptr;
    Range header = {};
    Vector<Range> ranges = {}; // One for each instruction.
};

struct Type {
    struct Member {
        Name name;
        // What a new object holds. If that is `undeclared`, `function` gives the value: a member function is bound to
        // the object at each use, and an initializer is run once.
        Word initial;
        Function* function;
    };

    std::optional<std::uint32_t> find(Name name) const;

    char letter = 0;
    Vector<Member> members = {};
    HashMap<Name, std::uint32_t, Name::Hash> member_numbers = {};
};

struct CallSite {
    Signature signature;
    Vector<std::uint32_t> arguments;
};

// Two files may give one letter to different types, so a member is found by name, and the last answer is kept.
struct MemberSite {
    Name name;
    const Type* type = nullptr;
    std::uint32_t index = 0;
};

struct LibrarySite {
    Span library;
    Name taken;
    Module* module = nullptr; // Set by RunLibrary.
};

// Deques, because instructions point into them.
struct CodeStore {
    Signature intern_signature(String letters);
    const String* intern(String text);

    Deque<Module> modules;
    Deque<Function> functions;
    Deque<Type> types;
    Deque<CallSite> call_sites;
    Deque<MemberSite> member_sites;
    Deque<LibrarySite> library_sites;
    Vector<SourcePtr> sources;
    std::set<String, std::less<>, Allocator<String>> texts;
};

} // namespace esokit::sahutorepol
