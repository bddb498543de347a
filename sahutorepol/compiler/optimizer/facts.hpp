#pragma once

#include "sahutorepol/compiler/optimizer/draft.hpp"

#include <unordered_map>
#include <unordered_set>

namespace esokit::sahutorepol {

// Who may read a value that some code stores in a global, besides that code itself.
enum class Readers : std::uint8_t {
    Nobody,  // Each read comes straight after a write, as with a variable that is kept for fishing.
    Callers, // The same, but a call may come between them.
    AnyCode,
    AnyCodeOrError, // A REPL goes on after an error.
};

// What holds for the rest of the run, read from all the plain code and from the values so far.
class Facts {
public:
    explicit Facts(const CodeStore& code) : code_(code) {}

    // Call before the others, whenever the program has run on.
    void update();
    void make_interactive() { is_interactive_ = true; }

    static bool is_declared(const RegisterInfo& global) { return global.module->slots[global.slot] != undeclared; }
    bool is_written(const RegisterInfo& global) const { return usages_.at(global.module).at(global.slot).is_written; }
    // Its value from its declaration on, if that is known and can never change.
    std::optional<Word> constant(const RegisterInfo& global) const;
    Readers readers(const RegisterInfo& global) const;
    // The type of every object with this letter, or null.
    const Type* only_type(char letter) const;
    // Whether any code sets a member of this name.
    bool is_set(Name member) const { return set_members_.contains(member); }

private:
    struct Usage {
        bool is_written = false;
        std::optional<Word> only_value; // The constant that every write stores.
        std::size_t writable_until = 0; // A position in the top level's code, or SIZE_MAX if a function writes it.
        Readers readers = Readers::Nobody;
        std::size_t written_at = 0; // While scanning, by `clock_`.
    };

    void scan(const Function& function);

    const CodeStore& code_;
    bool is_interactive_ = false;
    bool is_closed_ = false; // Every library has been found, so no more code will be compiled.
    std::size_t scanned_sources_ = 0;
    std::size_t clock_ = 0; // Counts the instructions scanned.
    std::unordered_map<const Module*, std::vector<Usage>> usages_;
    std::unordered_set<Name, Name::Hash> set_members_;
    std::unordered_set<Name, Name::Hash> taken_names_;
    std::unordered_map<char, const Type*> types_; // Null for a letter with several.
};

} // namespace esokit::sahutorepol
