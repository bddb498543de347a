#include "sts/analysis/resolver.hpp"

#include <utility>

// A name that its own function has not surely bound may mean the binding of any function that can be running, or the
// global one. The search for those follows calls backwards, and ends at a parameter of that name.
//
// Both the searches and their answers can grow with the square of the script, so they share a budget. A name that
// overdraws it becomes one symbol with all the definitions, which is coarser but leaves none out.
namespace esokit::sts::analysis {

namespace {

using SymbolId = Analysis::SymbolId;

class Resolver {
public:
    Resolver(Declarations& declarations, Analysis& result)
        : all_(declarations), result_(result), of_name_(all_.names.size()), last_search_(all_.scopes.size()) {}

    void run() {
        list_indirect_callers();
        std::size_t mention_count = 0;
        for (const File& file : all_.files) mention_count += file.mentions.size();
        budget_ += budget_for_each_mention * mention_count;
        for (const File& file : all_.files)
            for (const Mention& mention : file.mentions)
                if (is_free(mention)) search(mention);

        add_predefined_symbols();
        add_own_symbols();
        result_.references.reserve(mention_count);
        for (const File& file : all_.files)
            for (const Mention& mention : file.mentions)
                result_.references.push_back({mention.span, meanings(mention), mention.kind == Mention::Definition});
    }

private:
    static constexpr std::uint64_t budget_for_each_mention = 16;

    struct NameSymbols {
        std::optional<SymbolId> action;
        std::optional<SymbolId> outer; // A built-in variable, or the library's function.
        bool is_merged = false;
    };

    static std::uint64_t question(const Mention& mention) { return std::uint64_t{mention.scope} << 32 | mention.name; }

    bool is_builtin(const Mention& mention) const {
        const Name& name = all_.names[mention.name];
        return mention.kind == Mention::Action ? name.action != nullptr
                                               : mention.kind == Mention::Variable && is_constant_name(name.text);
    }

    bool is_free(const Mention& mention) const {
        return !mention.binding && mention.kind != Mention::Test && !is_builtin(mention) &&
               !all_.names[mention.name].bindings.empty();
    }

    void list_indirect_callers() {
        for (const Name& name : all_.names)
            if (name.is_value)
                for (const ScopeId caller : name.callers) all_.scopes[caller].calls_values = true;
        for (ScopeId scope = global_scope + 1; scope < all_.scopes.size(); ++scope) {
            if (all_.scopes[scope].calls_values) callers_of_values_.push_back(scope);
            if (all_.scopes[scope].calls_anything) callers_of_anything_.push_back(scope);
        }
    }

    bool spend(std::size_t steps) {
        if (steps > budget_) return false;
        budget_ -= steps;
        return true;
    }

    void search(const Mention& mention) {
        bool& is_merged = of_name_[mention.name].is_merged;
        const Name& name = all_.names[mention.name];
        if (is_merged) return;
        const auto [answer, is_new] = answers_.try_emplace(question(mention));
        Vector<BindingId>& found = answer->second;
        if (is_new) {
            const std::optional<BindingId> global = all_.binding_in(global_scope, mention.name);
            const bool has_locals = name.bindings.size() > (global ? 1U : 0U);
            if (has_locals && !search_callers(mention.scope, mention.name, found)) is_merged = true;
            if (global) found.push_back(*global);
            // A caller that is not written yet, or an import inside a function, could still bring any of them.
            if (found.empty() && name.variable == nullptr && (name.library == nullptr || !all_.imports_library))
                found = name.bindings;
        }
        if (found.size() > 1 && !spend(found.size())) is_merged = true;
    }

    // Nearest first. False if the budget ran out.
    bool search_callers(ScopeId start, NameId name, Vector<BindingId>& found) {
        ++searches_;
        queue_.clear();
        const auto reach = [&](std::span<const ScopeId> callers) {
            if (!spend(callers.size())) return false;
            for (const ScopeId caller : callers)
                if (caller != global_scope && std::exchange(last_search_[caller], searches_) != searches_)
                    queue_.push_back(caller);
            return true;
        };

        bool has_reached_values = false;
        if (start == global_scope) return true;
        if (!reach({&start, 1}) || !reach(callers_of_anything_)) return false;
        // NOLINTNEXTLINE(modernize-loop-convert): the queue grows.
        for (std::size_t next = 0; next < queue_.size(); ++next) {
            const Scope& scope = all_.scopes[queue_[next]];
            if (const std::optional<BindingId> binding = all_.binding_in(queue_[next], name)) {
                found.push_back(*binding);
                if (all_.bindings[*binding].symbol.role == Role::Parameter) continue;
            }
            const Name* called = scope.owner ? &all_.names[all_.bindings[*scope.owner].name] : nullptr;
            if (called != nullptr && !reach(called->callers)) return false;
            const bool is_value = scope.escapes || called == nullptr || called->is_value;
            if (is_value && !std::exchange(has_reached_values, true) && !reach(callers_of_values_)) return false;
        }
        return true;
    }

    SymbolId add_predefined(const Predefined& entry) {
        Analysis::Symbol symbol{.name = std::string(entry.usage.name()), .role = entry.role};
        if (entry.role != Role::Variable) symbol.signature = entry.usage.text;
        symbol.parameters = entry.usage.parameters();
        symbol.description = entry.description;
        return result_.add_symbol(std::move(symbol));
    }

    void add_predefined_symbols() {
        for (NameId id = 0; id < all_.names.size(); ++id) {
            const Name& name = all_.names[id];
            if (name.action != nullptr) of_name_[id].action = add_predefined(*name.action);
            if (name.variable != nullptr) of_name_[id].outer = add_predefined(*name.variable);
            if (name.library == nullptr) continue;
            of_name_[id].outer = add_predefined(name.library->entry);
            result_.symbols.back().definitions = {name.library->name};
            result_.symbols.back().extent = name.library->definition;
        }
    }

    void add_own_symbols() {
        symbol_of_.reserve(all_.bindings.size());
        for (Binding& binding : all_.bindings) {
            const BindingId first = all_.names[binding.name].bindings.front();
            if (of_name_[binding.name].is_merged && first != symbol_of_.size()) {
                Analysis::Symbol& merged = result_.symbols[symbol_of_[first]];
                merged.definitions.insert(merged.definitions.end(), binding.symbol.definitions.begin(),
                                          binding.symbol.definitions.end());
                merged.visibility = {};
                symbol_of_.push_back(symbol_of_[first]);
                continue;
            }
            if (const std::optional<BindingId> owner = all_.scopes[binding.scope].owner)
                binding.symbol.parent = symbol_of_[*owner];
            symbol_of_.push_back(result_.add_symbol(std::move(binding.symbol)));
        }
    }

    Vector<SymbolId> meanings(const Mention& mention) const {
        const Name& name = all_.names[mention.name];
        const NameSymbols& symbols = of_name_[mention.name];
        if (is_builtin(mention)) return {mention.kind == Mention::Action ? *symbols.action : *symbols.outer};
        if (mention.binding) return {symbol_of_[*mention.binding]};

        Vector<SymbolId> result;
        if (mention.kind == Mention::Test) {
            if (const std::optional<BindingId> binding = all_.binding_in(mention.scope, mention.name))
                result.push_back(symbol_of_[*binding]);
            if (mention.scope != global_scope) return result;
        } else if (symbols.is_merged) {
            result.push_back(symbol_of_[name.bindings.front()]);
        } else if (is_free(mention)) {
            for (const BindingId binding : answers_.at(question(mention))) result.push_back(symbol_of_[binding]);
        }
        // Without its import the library's function is still what the author meant, and `check` says what is missing.
        if (symbols.outer && (name.variable != nullptr || all_.imports_library || result.empty()))
            result.push_back(*symbols.outer);
        return result;
    }

    Declarations& all_;
    Analysis& result_;
    Vector<NameSymbols> of_name_;
    Vector<SymbolId> symbol_of_; // For each binding.
    HashMap<std::uint64_t, Vector<BindingId>> answers_;

    Vector<ScopeId> callers_of_values_;
    Vector<ScopeId> callers_of_anything_;
    Vector<ScopeId> queue_;
    Vector<std::uint32_t> last_search_; // That reached each scope.
    std::uint32_t searches_ = 0;
    std::uint64_t budget_ = 1 << 20;
};

} // namespace

void resolve(Declarations& declarations, Analysis& result) {
    Resolver(declarations, result).run();
}

} // namespace esokit::sts::analysis
