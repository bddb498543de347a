#include "driver/command.hpp"
#include "driver/console.hpp"
#include "driver/inspect/outline_printer.hpp"
#include "driver/program_options.hpp"
#include "tools/json.hpp"

namespace esokit {
namespace {

Json listing_json(std::string_view listing) {
    Json lines = Json::array();
    while (!listing.empty()) {
        const std::string_view line = listing.substr(0, listing.find('\n'));
        lines.add(line);
        listing.remove_prefix(std::min(listing.size(), line.size() + 1));
    }
    return Json::object().set("bytecode", lines);
}

// What is wrong in an import, or only at run time, leaves this file's tree whole.
void refuse_syntax_errors(const Analysis& analysis, const Source& file) {
    for (const Analysis::Finding& finding : analysis.findings) {
        const Diagnostic& diagnostic = finding.diagnostic;
        const bool is_here = !diagnostic.location || diagnostic.location->file == file.name();
        const bool spoils_tree = finding.kind == ErrorKind::Syntax || finding.kind == ErrorKind::Limit;
        if (diagnostic.severity == Severity::Error && is_here && spoils_tree) throw Error(finding.kind, diagnostic);
    }
}

class ParseCommand final : public Command {
public:
    void declare(CommandLine& line) override {
        options_.declare_program(line);
        line.choice("--format", {"text", "json"}, format_, "An indented tree, or JSON");
        line.flag("--bytecode", bytecode_, "Print the compiled form instead");
        options_.declare_semantics(line);
        options_.declare_limits(line);
    }

    int run() override {
        StandardStreams streams;
        MeteredHost host(no_input(), streams.output, streams.errors, options_.settings);
        const Program program = options_.load();
        for (const SourcePtr& file : program.files) host.allow_imports_beside(*file);

        if (bytecode_)
            write_bytecode(program, host);
        else
            write_trees(program, host);
        host.output().flush();
        return 0;
    }

private:
    void write_bytecode(const Program& program, Host& host) const {
        const std::string listing = program.language->disassemble(program.files, host, program.options);
        host.output().write(format_ == "json" ? listing_json(listing).text() + "\n" : listing);
    }

    void write_trees(const Program& program, Host& host) const {
        for (const SourcePtr& file : program.files) {
            const Analysis analysis = program.language->analyse(std::span(&file, 1), host, program.options);
            refuse_syntax_errors(analysis, *file);
            if (format_ == "json")
                inspect::write_outline_json(analysis.tree, *file, host.output());
            else
                inspect::write_outline_text(analysis.tree, host.output());
            host.output().flush();
        }
    }

    ProgramOptions options_;
    std::string format_ = "text";
    bool bytecode_ = false;
};

} // namespace

std::unique_ptr<Command> make_parse_command() {
    return std::make_unique<ParseCommand>();
}

} // namespace esokit
