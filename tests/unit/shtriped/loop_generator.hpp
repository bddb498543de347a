#pragma once

#include "common/generator.hpp"

#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::testing {

// Writes a program of nested counting loops, built in many ways, that ends by printing its variables.
// It may run for very long, or stop at an error. It needs no library.
class LoopGenerator {
public:
    explicit LoopGenerator(std::uint64_t seed) : random_(seed) {}

    Sample generate();

private:
    // While it lives, lines go into the body of a new function.
    class Definition;

    std::size_t below(std::size_t limit) { return random_() % limit; }
    bool one_in(std::size_t chances) { return below(chances) == 0; }
    std::string fresh(std::string_view stem) { return std::string(stem) + std::to_string(names_made_++); }
    std::string integer();
    std::string action();
    std::string input_value();
    void line(std::initializer_list<std::string_view> words);

    void statements(std::size_t most);
    void statement();
    void arithmetic();
    void scope_change();
    void choice();
    void loop();
    std::string define_action();
    void finish_call(std::string_view call);

    void counted_loop();
    void parameter_loop();
    void shared_counter_loop();
    void two_state_loop();
    void closure_passing_loop();
    void continuation_loop();

    std::mt19937_64 random_;
    std::string source_;
    std::size_t indent_ = 0;
    std::size_t names_made_ = 0;
    std::size_t loops_left_ = 0;
    std::vector<std::string> integers_; // In scope.
    std::vector<std::string> actions_;  // Functions of no argument that are in scope.
};

} // namespace esokit::testing
