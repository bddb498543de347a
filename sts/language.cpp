#include "sts/language.hpp"

#include "sts/analysis/analyser.hpp"
#include "sts/analysis/liberties.hpp"
#include "sts/compiler/compiler.hpp"
#include "sts/compiler/disassembler.hpp"
#include "sts/generator/generator.hpp"
#include "sts/runtime/runtime.hpp"
#include "sts/syntax/parser.hpp"
#include "sts/syntax/printer.hpp"

namespace esokit::sts {

namespace {

class SimpleTinyScript final : public Language {
public:
    const LanguageInfo& info() const override { return info_; }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return make_runtime(host, options);
    }

    Analysis analyse(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        return sts::analyse(files, host, Quirks(options.quirks));
    }

    std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name) const override {
        return sts::objection_to_name(symbol, name);
    }

    bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) const override {
        return sts::is_declaring(analysis, file, offset);
    }

    std::size_t indent_after(std::string_view lines) const override { return sts::indent_after(lines); }

    const Generator& generator() const override { return sts::generator(); }
    const Printer& printer() const override { return sts::printer(); }

    void grant_liberties(const Analysis& analysis, Host& host, const Options& options,
                         Liberties& liberties) const override {
        sts::grant_liberties(analysis, host, Quirks(options.quirks), liberties);
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        Store store(host.meter());
        Symbols symbols(store);
        const Target target{store, symbols, Quirks(options.quirks), options.optimize, false};
        std::string text;
        for (const SourcePtr& file : files) {
            const auto script = std::make_shared<Script>(parse(file, Quirks(options.quirks)), file->name());
            text += sts::disassemble(*compile(target, script, Ending::LastValue));
        }
        return text;
    }

    bool is_unfinished(std::string_view lines) const override { return sts::is_unfinished(lines); }

private:
    LanguageInfo info_{"sts", "SimpleTinyScript", ".sts", ExtraWords::Arguments, all_quirks(), {}, "    ", "$"};
};

} // namespace

const Language& language() {
    static const SimpleTinyScript instance;
    return instance;
}

} // namespace esokit::sts
