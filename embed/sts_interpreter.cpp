#include "common/error.hpp"
#include "common/execute.hpp"
#include "common/text.hpp"
#include "embed/session.hpp"
#include "embed/sts_bridge.hpp"
#include "esokit/sts.hpp"
#include "sts/runtime/action.hpp"

namespace esokit {
namespace {

// Each round from a script to the host and back takes C++ stack, unlike a call within the script.
constexpr std::size_t max_host_nesting = 200;

template <class T>
class TemporarySetting {
public:
    TemporarySetting(T& variable, T value) : variable_(variable), outer_(std::exchange(variable, value)) {}
    ~TemporarySetting() { variable_ = outer_; }
    TemporarySetting(const TemporarySetting&) = delete;
    TemporarySetting& operator=(const TemporarySetting&) = delete;

private:
    T& variable_;
    T outer_;
};

template <class Work>
StsResult as_result(const Work& work) {
    try {
        return {work(), {}, {}};
    } catch (const StsExit& exit) {
        return {{}, exit, exit.status()};
    } catch (const Error& error) {
        return {{}, error, {}};
    }
}

} // namespace

class StsInterpreter::State {
public:
    explicit State(const Settings& settings) : session_(settings) {
        const Meter::Scope scope(&meter());
        runtime_ = sts::make_runtime(session_.host(), embed::options_for(settings));
        bridge_ = std::make_unique<StsBridge>(runtime_->store());
    }

    ~State() {
        const Meter::Scope scope(&meter());
        is_ready_ = false;
        bridge_.reset();
        runtime_.reset();
    }
    State(const State&) = delete;
    State& operator=(const State&) = delete;

    embed::Session& session() { return session_; }
    Meter& meter() { return session_.host().meter(); }
    sts::Runtime& runtime() { return *runtime_; }
    StsBridge& bridge() { return *bridge_; }

    // Every use of the machine goes through here.
    void enter(const std::function<void()>& work) {
        if (!is_ready_) throw usage_error("the interpreter is busy: while it runs, only its actions may use it");
        if (running_actions_ == max_host_nesting)
            throw nesting_error("calls between the script and the host", {}, max_host_nesting);
        const TemporarySetting busy(is_ready_, false);
        const Meter::Scope scope(&meter());
        bridge_->release_returned();
        if (running_actions_ > 0)
            enter_again(work);
        else
            enter_from_outside(work);
    }

    sts::Value run_action(sts::Call& call, const Action& action) {
        bridge_->release_returned();
        const StsValue::Array arguments = bridge_->to_host(call.slots());
        return bridge_->to_machine(call_host(call, action, arguments));
    }

    sts::Value function_named(const std::string& name) {
        std::optional<sts::Value> function = runtime_->global(name);
        if (function && function->is_function()) return std::move(*function);
        const auto nearest = function ? std::nullopt : nearest_name(name, runtime_->names());
        throw runtime_error(formatted("no global function is named `{}`{}", abbreviated(name),
                                      nearest && *nearest != name ? formatted("; did you mean `{}`?", *nearest) : ""));
    }

private:
    void enter_from_outside(const std::function<void()>& work) {
        session_.host().restart();
        std::optional<int> exit_status;
        const Outcome outcome = execute(*runtime_, [&] {
            try {
                work();
            } catch (const sts::ExitRequest& request) {
                exit_status = request.status;
            }
            return 0;
        });
        if (outcome.error) throw Error(*outcome.error);
        if (exit_status) throw StsExit(*exit_status);
    }

    static void enter_again(const std::function<void()>& work) {
        try {
            work();
        } catch (const sts::ExitRequest& request) {
            throw StsExit(request.status);
        }
    }

    StsValue call_host(const sts::Call& call, const Action& action, const StsValue::Array& arguments) {
        session_.host().output().flush(); // The action may write to the same place.
        const TemporarySetting ready(is_ready_, true);
        const TemporarySetting deeper(running_actions_, running_actions_ + 1);
        try {
            return action(arguments);
        } catch (const StsExit& exit) {
            throw sts::ExitRequest{exit.status()};
        } catch (const Error&) {
            throw;
        } catch (const std::exception& failure) {
            call.fail(formatted("failed: {}", failure.what()));
        }
    }

    embed::Session session_;
    std::unique_ptr<sts::Runtime> runtime_;
    std::unique_ptr<StsBridge> bridge_;
    bool is_ready_ = true; // The machine is at rest or waits for an action, so it can be entered.
    std::size_t running_actions_ = 0;
};

StsExit::StsExit(int status)
    : Error(runtime_error(formatted("the script called `exit` with status {}", status))), status_(status) {}

StsInterpreter::StsInterpreter(const Settings& settings) {
    const Meter::Scope unmetered(nullptr); // An action of another interpreter may be the caller.
    state_ = std::make_unique<State>(settings);
}

StsInterpreter::~StsInterpreter() = default;
StsInterpreter::StsInterpreter(StsInterpreter&& other) noexcept = default;
StsInterpreter& StsInterpreter::operator=(StsInterpreter&& other) noexcept = default;

void StsInterpreter::define(std::string_view name, std::size_t least_arguments, Action action) {
    if (!action) throw usage_error(formatted("the action `{}` is an empty function", abbreviated(name)));
    auto run = [state = state_.get(), least_arguments,
                shared = std::make_shared<const Action>(std::move(action))](sts::Call& call) {
        if (call.size() < least_arguments)
            call.fail(formatted("needs at least {}, but got {}", counted(least_arguments, "argument"), call.size()));
        // The copy of the pointer keeps the action alive if it replaces itself.
        return state->run_action(call, *std::shared_ptr(shared));
    };
    state_->enter([&] { state_->runtime().define_action(name, std::move(run)); });
}

StsValue StsInterpreter::eval(std::string_view source, std::string_view name) {
    const SourcePtr text = std::make_shared<Source>(std::string(name), source);
    StsValue result;
    state_->enter([&] { result = state_->bridge().to_host(state_->runtime().evaluate(text)); });
    return result;
}

StsValue StsInterpreter::call(const StsValue& function, const StsValue::Array& arguments) {
    StsValue result;
    state_->enter([&] {
        StsBridge& bridge = state_->bridge();
        const bool is_name = function.type() == StsValue::Type::String;
        const sts::Value callee = is_name ? state_->function_named(function.as_string()) : bridge.to_machine(function);
        Vector<sts::Value> slots;
        slots.reserve(arguments.size());
        for (const StsValue& argument : arguments) slots.push_back(bridge.to_machine(argument));
        result = bridge.to_host(state_->runtime().call(callee, slots));
    });
    return result;
}

StsResult StsInterpreter::try_eval(std::string_view source, std::string_view name) {
    return as_result([&] { return eval(source, name); });
}

StsResult StsInterpreter::try_call(const StsValue& function, const StsValue::Array& arguments) {
    return as_result([&] { return call(function, arguments); });
}

std::optional<StsValue> StsInterpreter::global(std::string_view name) {
    std::optional<StsValue> result;
    state_->enter([&] {
        if (const auto value = state_->runtime().global(name)) result = state_->bridge().to_host(*value);
    });
    return result;
}

void StsInterpreter::set_global(std::string_view name, const StsValue& value) {
    state_->enter([&] { state_->runtime().set_global(name, state_->bridge().to_machine(value)); });
}

Transcript StsInterpreter::take_transcript() {
    return state_->session().take_transcript();
}

void StsInterpreter::interrupt() noexcept {
    state_->meter().interrupt();
}

} // namespace esokit
