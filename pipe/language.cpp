#include "pipe/language.hpp"

#include "pipe/analysis/checker.hpp"
#include "pipe/compiler/compiler.hpp"
#include "pipe/compiler/disassembler.hpp"
#include "pipe/quirks.hpp"
#include "pipe/syntax/parser.hpp"
#include "pipe/vm/machine.hpp"

namespace esokit::pipe {
namespace {

class PipeLanguage final : public Language {
public:
    const LanguageInfo& info() const override {
        static constexpr LanguageInfo info{"pipe", "Pipe", ".pipe", ExtraWords::Refused, all_quirks};
        return info;
    }

    std::unique_ptr<Machine> make_machine(Host& host, const Options& options) const override {
        return std::make_unique<PipeMachine>(host, options);
    }

    Outline outline(const SourcePtr& file, Host& /*host*/, const Options& options) const override {
        return outline_of(parse(file, options.quirks));
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        const CodeStyle style = options.optimize ? CodeStyle::Optimized : CodeStyle::Plain;
        std::string text;
        for (const SourcePtr& file : files)
            text += listing_of(compile(file, options.quirks, host.meter().limits(), style));
        return text;
    }

    void check(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        for (const SourcePtr& file : files) check_tree(parse(file, options.quirks), host);
    }

    bool is_unfinished(std::string_view lines) const override { return has_open_bracket(lines); }
};

} // namespace

const Language& language() {
    static const PipeLanguage instance;
    return instance;
}

} // namespace esokit::pipe
