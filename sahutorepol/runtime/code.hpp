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
    // Of the word, or of the variable in it if it is a cell.
    char value_type(std::uint32_t index) const {
        return types[index] == cell_type ? names[index].type() : types[index];
    }
    void mark(Heap& heap, std::span<const Word> words) const;
};

// The letters of a list of arguments or parameters, with `f` for `m`. Equal lists have the same address.
using Signature = const String*;

// One file's variables. They are also the registers of its top level.
struct Module {
    std::uint32_t slot_of(Name name);
    // Nothing unless it has been declared.
    std::optional<Word> value_of(Name name) const;
    bool has_finished() const { return progress == SIZE_MAX; }

    SourcePtr source; // Null in a REPL.
    Layout layout;
    Vector<Word> slots; // Grows only while its top level is not waiting for a call.
    HashMap<Name, std::uint32_t, Name::Hash> slot_numbers;
    std::array<const Type*, 128> types{}; // By letter.
    HashMap<char, Function*> catchers;
    const Function* top_level = nullptr; // The latest.
    std::size_t frame_index = 0;         // Of that, while it runs.
    std::size_t progress = 0;            // A position in it that has been reached; SIZE_MAX after its end.
};

// A call that optimized code makes without a frame.
struct InlinedCall {
    const Function* function;
    std::uint32_t caller = 0; // The call that it stands in, and where.
    Range range = {};
    std::uint8_t depth = 0;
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
        Worker,
    };

    bool is_top_level() const { return role == Role::TopLevel; }
    bool has_variants() const { return has_loop && signature->find('f') != String::npos; }
    bool is_optimized() const { return plain != nullptr; }
    Layout& registers() { return is_top_level() ? module->layout : own_registers; }
    const Layout& registers() const { return is_top_level() ? module->layout : own_registers; }
    // The arguments arrive in the first registers, and the closure in the next.
    std::uint32_t closure_register() const { return static_cast<std::uint32_t>(signature->size()); }
    std::size_t position_of(const Instruction* instruction) const { return instruction - code.data(); }
    // How a message refers to it.
    std::string title() const;

    Role role = Role::Written;
    // Whether its calls count towards the depth and appear in a chain of calls. Such a function has a source.
    bool is_visible = false;
    bool takes_object = false; // It is a member function, and its closure holds the object.
    Signature signature = nullptr;
    Vector<Instruction> code = {};
    Layout own_registers = {};
    Vector<std::uint32_t> temporaries = {};
    Layout held = {};
    Vector<std::pair<Signature, Function*>> adapters = {};

    Name name = no_name;
    Module* module = nullptr; // Whose globals and type letters it uses.
    const Source* source = nullptr;
    Range header = {};
    Vector<Range> ranges = {}; // One for each instruction.

    // Of plain code.
    bool has_loop = false;
    std::uint32_t heat = 0;         // Its calls so far.
    const Function* best = nullptr; // What a call runs, once that is settled: itself, or optimized code.
    Function* worker = nullptr;
    // In place of `best`, if it loops and takes functions: optimized code by the functions that it is given.
    Vector<std::pair<Vector<Function*>, const Function*>> variants = {};
    // Of a worker.
    const Function* works_for = nullptr;
    // Unless this is empty, the result is a closure of one of these, and the worker gives just the value inside, if
    // any.
    Vector<Function*> shapes = {};
    char result_type = 'f';
    // Of optimized code.
    const Function* plain = nullptr;
    Vector<InlinedCall> inlined_calls = {};  // The first is the function itself.
    Vector<std::uint32_t> call_numbers = {}; // For each instruction, the one that it stands in.
    std::uint8_t inlined_depth = 0;          // The greatest.
    Vector<bool> is_live = {};               // Before each instruction, for each temporary.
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
    Signature signature; // Of a Call.
    Function* function;  // Of a CallWorker or a MakeClosure.
    Vector<std::uint32_t> arguments;
};

// Two files may give one letter to different types, so a member is found by name, and the last answer is kept.
struct MemberSite {
    Name name;
    const Type* type = nullptr;
    std::uint32_t index = 0;
};

struct LibrarySite {
    // Whether the library has run, and has such a variable.
    bool can_be_taken() const {
        return module != nullptr && module->has_finished() && !taken.is_local() && module->value_of(taken);
    }

    Span library;
    Name taken;
    Module* taker;
    Module* module = nullptr; // Set by RunLibrary.
};

// A loop of a top level, which is optimized by itself: a top level runs once, and most of it is never hot.
struct LoopSite {
    const Function* top_level;
    std::size_t begin; // Its EnterLoop.
    std::size_t end = 0;
    std::uint32_t heat = 0; // Its rounds so far.
    const Function* optimized = nullptr;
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
    Deque<LoopSite> loop_sites;
    HashMap<const void*, Function*> stubs; // By what each was built for.
    Vector<SourcePtr> sources;
    std::set<String, std::less<>, Allocator<String>> texts;
};

} // namespace esokit::sahutorepol
