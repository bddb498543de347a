#include "common/format.hpp"
#include "driver/command.hpp"
#include "driver/console.hpp"
#include "tools/languages.hpp"

namespace esokit {
namespace {

class QuirksCommand final : public Command {
public:
    void declare(CommandLine& line) override { line.text("-l,--lang", "NAME", language_name_, "Only this language's"); }

    int run() override {
        const Language* only = language_name_ ? &language_named(*language_name_) : nullptr;
        for (const Language* language : all_languages()) {
            if (only != nullptr && language != only) continue;
            for (const Quirk& quirk : language->info().quirks)
                print(formatted("{:<24} {:<12} {}\n", quirk.name, language->info().name, quirk.summary));
        }
        return 0;
    }

private:
    std::optional<std::string> language_name_;
};

} // namespace

std::unique_ptr<Command> make_quirks_command() {
    return std::make_unique<QuirksCommand>();
}

} // namespace esokit
