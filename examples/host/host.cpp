// A program that embeds esokit: it runs a whole script, then keeps an STS interpreter and lends it a C++ object.
#include <esokit/esokit.hpp>
#include <esokit/sts.hpp>

#include <cstdio>
#include <memory>
#include <string>

using esokit::StsValue;

namespace {

void say(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stdout);
}

struct Account {
    explicit Account(std::string name) : owner(std::move(name)) {}
    ~Account() { std::printf("closing %s's account at %g\n", owner.c_str(), balance); }

    std::string owner;
    double balance = 0;
};

void run_a_whole_program() {
    const esokit::Script script{.language = "sts", .source = R"(print Hello, (stdin-read "\n"))"};
    const esokit::RunResult result = esokit::run(script, {.limits = {.timeout_seconds = 5}, .input = "host\n"});
    say(result.error ? render(result.error->diagnostic()) : result.output);
}

void define_banking(esokit::StsInterpreter& sts) {
    sts.define("open-account", 1, [](const StsValue::Array& arguments) {
        return StsValue::external(std::make_shared<Account>(arguments[0].as_string()));
    });
    sts.define("deposit", 2, [](const StsValue::Array& arguments) {
        return arguments[0].as_external<Account>()->balance += arguments[1].as_number();
    });
}

constexpr std::string_view savings_script = R"(
function save name amounts {
    local account (open-account $name)
    local balances (array)
    loop (< (sizeof $balances) (sizeof $amounts)) {
        local next (sizeof $balances)
        insert $balances $next (deposit $account (get $amounts $next))
    }
    pass $balances
})";

void keep_an_interpreter() {
    esokit::StsInterpreter sts({.write_output = say});
    define_banking(sts);
    sts.eval(savings_script, "savings.sts");

    // The account closes as `save` returns, with the script's last reference to it.
    const StsValue balances = sts.call("save", {"Ada", StsValue::Array{10, 20, 12}});
    for (const StsValue& balance : balances.as_array()) std::printf("balance: %g\n", balance.as_number());

    // `eval` and `call` throw their errors; `try_eval` and `try_call` return them.
    const esokit::StsResult result = sts.try_eval("deposit 1 2", "mistake.sts");
    if (result.error) say(render(result.error->diagnostic()));
}

} // namespace

int main() {
    try {
        run_a_whole_program();
        keep_an_interpreter();
    } catch (const esokit::Error& error) {
        std::fputs(render(error.diagnostic()).c_str(), stderr);
        return 1;
    }
}
