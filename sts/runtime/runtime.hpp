#pragma once

#include "common/machine.hpp"
#include "sts/quirks.hpp"
#include "sts/runtime/hashmap.hpp"
#include "sts/runtime/store.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace esokit::sts {

class Call;

// Thrown by `exit`. `run` and `enter` turn it into a status; `evaluate` and `call` let it pass.
struct ExitRequest {
    int status;
};

// The machine as native actions and embedders see it.
class Runtime : public Machine {
public:
    Runtime(Host& host, const Options& options)
        : Machine(host, options), store_(host.meter()), quirks_(options.quirks) {}

    Store& store() { return store_; }
    const Quirks& quirks() const { return quirks_; }
    // What `stdlib-get-error` will give.
    Value& library_error() { return library_error_; }
    // As `string-hash` gives it.
    std::uint32_t hash(std::string_view bytes) const {
        return string_hash(store_.meter(), bytes, quirks_.signed_bytes);
    }
    // The same, remembered in the string.
    std::uint32_t hash(Text& text) const {
        if (text.hash == 0) text.hash = hash(text.view());
        return text.hash;
    }

    // `evaluate` and `call` give contents. From outside, wrap them in `execute`; they first unwind what an earlier
    // failure left. Inside an action, call them directly: they run in the action's scope, its arguments stay valid,
    // and an Error comes out with its place, the machine unwound to the action, which may catch it and go on.
    virtual Value evaluate(const SourcePtr& source) = 0;
    using Machine::evaluate;
    // Takes the argument slots, leaving nil. Throws if `function` is none.
    virtual Value call(const Value& function, std::span<Value> arguments) = 0;

    // Adds or replaces an action that takes any number of arguments, as Reading::Cells. It wins over functions, also
    // in code that is already compiled. The name of a built-in action is a usage error.
    virtual void define_action(std::string_view name, std::function<Value(Call&)> run) = 0;

    virtual std::optional<Value> global(std::string_view name) = 0;
    // As the action `global` does.
    virtual void set_global(std::string_view name, Value contents) = 0;

    // Of the running action; see Call::bare_word.
    virtual std::optional<std::string_view> bare_word(std::size_t index) const = 0;
    // Whether the optimizer found that the keys which it gives to a hashmap are literals.
    virtual bool has_literal_keys() const = 0;
    // Asks that the file run in the caller's scope once the running action returns, and give the action's result.
    virtual void import_next(std::string_view path) = 0;

private:
    Store store_;
    Quirks quirks_;
    Value library_error_;
};

std::unique_ptr<Runtime> make_runtime(Host& host, const Options& options);

} // namespace esokit::sts
