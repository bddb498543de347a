#include "sahutorepol/language.hpp"

#include "sahutorepol/analysis/analyser.hpp"
#include "sahutorepol/analysis/liberties.hpp"
#include "sahutorepol/analysis/symbols.hpp"
#include "sahutorepol/compiler/disassembler.hpp"
#include "sahutorepol/generator/generator.hpp"
#include "sahutorepol/quirks.hpp"
#include "sahutorepol/syntax/lexer.hpp"
#include "sahutorepol/syntax/parser.hpp"
#include "sahutorepol/syntax/printer.hpp"
#include "sahutorepol/vm/evaluator.hpp"

namespace esokit::sahutorepol {
namespace {

constexpr Quirk all_quirks[] = {decimal_comma, plain_queues, globals_hide_parameters};
constexpr LanguageInfo language_info{"sahutorepol", "SaHuTOrEPoL", ".sah", ExtraWords::Refused, all_quirks, {},
                                     indent_level};

class Sahutorepol final : public Language {
public:
    const LanguageInfo& info() const override { return language_info; }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return std::make_unique<Evaluator>(host, options);
    }

    Analysis analyse(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        return sahutorepol::analyse(files, host, options.quirks);
    }

    std::optional<std::string> objection_to_name(const Analysis::Symbol& symbol, std::string_view name) const override {
        return sahutorepol::objection_to_name(symbol, name);
    }

    bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) const override {
        return sahutorepol::is_declaring(analysis, file, offset);
    }

    std::size_t indent_after(std::string_view lines) const override { return sahutorepol::indent_after(lines); }

    const Generator& generator() const override { return sahutorepol::generator(); }
    const Printer& printer() const override { return sahutorepol::printer(); }

    void grant_liberties(const Analysis& analysis, Host& /*host*/, const Options& /*options*/,
                         Liberties& liberties) const override {
        sahutorepol::grant_liberties(analysis, liberties);
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        Runtime runtime(host, options.quirks);
        for (const SourcePtr& file : files) {
            SyntaxTree tree = parse(file, host);
            const Resolver resolver(tree.root, options.quirks);
            compile(tree, resolver, runtime, runtime.code.modules.emplace_back(),
                    {.with_loop_sites = options.optimize});
        }
        if (options.optimize) optimize_for_listing(runtime);
        return sahutorepol::disassemble(runtime.code);
    }

    bool is_unfinished(std::string_view lines) const override { return ends_inside_block(lines); }
};

} // namespace

const Language& language() {
    static const Sahutorepol instance;
    return instance;
}

} // namespace esokit::sahutorepol
