#include "shtriped/language.hpp"

#include "shtriped/analysis/checker.hpp"
#include "shtriped/compiler/disassembler.hpp"
#include "shtriped/syntax/parser.hpp"
#include "shtriped/vm/machine.hpp"

namespace esokit::shtriped {
namespace {

class Shtriped final : public Language {
public:
    const LanguageInfo& info() const override {
        static constexpr LanguageInfo info{"shtriped", "Shtriped", ".st", ExtraWords::MoreFiles, {}, "shtriped.st"};
        return info;
    }

    std::unique_ptr<esokit::Machine> make_machine(Host& host, const Options& options) const override {
        return std::make_unique<Machine>(host, options);
    }

    Outline outline(const SourcePtr& file, Host& /*host*/, const Options& /*options*/) const override {
        Names names;
        return outline_of(parse(file, names), names);
    }

    std::string disassemble(std::span<const SourcePtr> files, Host& /*host*/, const Options& options) const override {
        Program program;
        Compiler compiler(program, {.optimize = options.optimize});
        for (const SourcePtr& library : with_library({}, options)) compiler.add_file(library);
        const std::size_t first = program.functions.size();
        for (const SourcePtr& file : files) compiler.add_file(file);
        return shtriped::disassemble(program, first);
    }

    void check(std::span<const SourcePtr> files, Host& host, const Options& options) const override {
        Program program;
        Compiler compiler(program, {.optimize = false});
        for (const SourcePtr& file : with_library(files, options)) compiler.add_file(file);
        shtriped::check(program, host);
    }

    bool is_unfinished(std::string_view lines) const override { return needs_more_lines(lines); }
};

} // namespace

const Language& language() {
    static const Shtriped instance;
    return instance;
}

} // namespace esokit::shtriped
