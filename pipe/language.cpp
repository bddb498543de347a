#include "pipe/language.hpp"

#include "pipe/analysis/analyser.hpp"
#include "pipe/compiler/compiler.hpp"
#include "pipe/compiler/disassembler.hpp"
#include "pipe/generator/generator.hpp"
#include "pipe/quirks.hpp"
#include "pipe/syntax/brackets.hpp"
#include "pipe/syntax/printer.hpp"
#include "pipe/vm/evaluator.hpp"

namespace esokit::pipe {
namespace {

class PipeLanguage final : public Language {
public:
    const LanguageInfo& info() const override {
        static constexpr LanguageInfo info{"pipe", "Pipe", ".pipe", ExtraWords::Refused, all_quirks, {}, "  "};
        return info;
    }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return std::make_unique<Evaluator>(host, options);
    }

    Analysis analyse(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        return pipe::analyse(files, host.meter(), options.quirks);
    }

    std::string explain(const Analysis& analysis, const Source& file, std::size_t offset) const override {
        for (const SourcePtr& source : analysis.sources)
            if (source.get() == &file) return pipe::explain(source, offset);
        return {};
    }

    std::size_t indent_after(std::string_view lines) const override { return count_open_brackets(lines); }

    const Generator& generator() const override { return pipe::generator(); }
    const Printer& printer() const override { return pipe::printer(); }

    std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        const CodeStyle style = options.optimize ? CodeStyle::Optimized : CodeStyle::Plain;
        std::string text;
        for (const SourcePtr& file : files)
            text += pipe::disassemble(compile(file, options.quirks, host.meter().limits(), style));
        return text;
    }

    bool is_unfinished(std::string_view lines) const override { return has_open_bracket(lines); }
};

} // namespace

const Language& language() {
    static const PipeLanguage instance;
    return instance;
}

} // namespace esokit::pipe
