#pragma once

#include "driver/suite/runner.hpp"
#include "tools/hunt/hunter.hpp"

namespace esokit::hunt {

// Runs each program as `esokit test --against` would: in a process of its own, in an empty scratch folder.
class CommandRival final : public Rival {
public:
    // `check` throws to stop the runs. It is called from several threads.
    CommandRival(const std::string& pattern, const std::string& library_form, const Language& language,
                 std::size_t jobs, std::function<void()> check);

    std::vector<Trial> run(std::span<const Request> requests) override;
    std::size_t width() const override { return jobs_; }

private:
    Trial run_one(const Request& request, const std::function<void()>& check) const;

    suite::Runner runner_;
    const Language& language_;
    std::size_t jobs_;
    std::function<void()> check_;
};

} // namespace esokit::hunt
