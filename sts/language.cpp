#include "sts/language.hpp"

#include "sts/analysis/checker.hpp"
#include "sts/compiler/compiler.hpp"
#include "sts/compiler/disassembler.hpp"
#include "sts/runtime/runtime.hpp"
#include "sts/syntax/parser.hpp"

namespace esokit::sts {

namespace {

class SimpleTinyScript final : public Language {
public:
    const LanguageInfo& info() const override { return info_; }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return make_runtime(host, options);
    }

    Outline outline(const SourcePtr& file, Host& /*host*/, const Options& /*options*/) const override {
        return parse(file).outline();
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        Store store(host.meter());
        Symbols symbols(store);
        const Target target{store, symbols, Quirks(options.quirks), options.optimize, false};
        std::string text;
        for (const SourcePtr& file : files) {
            const auto script = std::make_shared<Script>(parse(file), file->name());
            text += sts::disassemble(*compile(target, script, Ending::LastValue));
        }
        return text;
    }

    void check(std::span<const SourcePtr> files, Host& host, const Options& /*options*/) const override {
        for (const SourcePtr& file : files) sts::check(file, host);
    }

    bool is_unfinished(std::string_view lines) const override { return sts::is_unfinished(lines); }

private:
    LanguageInfo info_{"sts", "SimpleTinyScript", ".sts", ExtraWords::Arguments, all_quirks()};
};

} // namespace

const Language& language() {
    static const SimpleTinyScript instance;
    return instance;
}

} // namespace esokit::sts
