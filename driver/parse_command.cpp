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
        options_.settings.on_warning = [](const Diagnostic& warning) { report(warning); };
        Host host(streams.input, streams.output, streams.errors, options_.settings);
        const Meter::Scope metered(&host.meter());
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
            const Outline outline = program.language->outline(file, host, program.options);
            if (format_ == "json")
                inspect::write_outline_json(outline, *file, host.output());
            else
                inspect::write_outline_text(outline, host.output());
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
