#include "shtriped/language.hpp"

#include "common/standard_library.hpp"
#include "shtriped/analysis/analyser.hpp"
#include "shtriped/analysis/liberties.hpp"
#include "shtriped/compiler/disassembler.hpp"
#include "shtriped/generator/generator.hpp"
#include "shtriped/syntax/parser.hpp"
#include "shtriped/syntax/printer.hpp"
#include "shtriped/vm/evaluator.hpp"

namespace esokit::shtriped {
namespace {

class Shtriped final : public Language {
public:
    const LanguageInfo& info() const override {
        static constexpr LanguageInfo info{"shtriped", "Shtriped", ".st", ExtraWords::MoreFiles, {}, library_name, " "};
        return info;
    }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return std::make_unique<Evaluator>(host, options);
    }

    const Generator& generator() const override { return shtriped::generator(); }
    const Printer& printer() const override { return shtriped::printer(); }

    void grant_liberties(const Analysis& analysis, Host& /*host*/, const Options& /*options*/,
                         Liberties& liberties) const override {
        shtriped::grant_liberties(analysis, liberties);
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& /*host*/, const Options& options) const override {
        Program program;
        Compiler compiler(program, {.optimize = options.optimize});
        if (options.load_stdlib) compiler.add_file(standard_library_file(library_name));
        const std::size_t first = program.functions.size();
        for (const SourcePtr& file : files) compiler.add_file(file);
        return shtriped::disassemble(program, first);
    }

    Analysis analyse(std::span<const SourcePtr> files, Host& /*host*/, const Options& options) const override {
        return shtriped::analyse(files, options.load_stdlib);
    }

    std::optional<std::string> objection_to_name(const Analysis::Symbol& /*symbol*/,
                                                 std::string_view name) const override {
        return shtriped::objection_to_name(name);
    }

    bool is_declaring(const Analysis& analysis, const Source& file, std::size_t offset) const override {
        return shtriped::is_declaring(analysis, file, offset);
    }

    std::size_t indent_after(std::string_view lines) const override { return shtriped::indent_after(lines); }

    bool is_unfinished(std::string_view lines) const override { return needs_more_lines(lines); }
};

} // namespace

const Language& language() {
    static const Shtriped instance;
    return instance;
}

} // namespace esokit::shtriped
