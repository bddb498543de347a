#pragma once

#include "tools/debugger/arrival.hpp"
#include "tools/program.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace esokit::inspect {

// A function, a line, or one step on a line.
struct Place {
    std::string function;
    std::string file;
    std::size_t line = 0;
    std::size_t column = 0;
    bool is_pending = false; // It is in none of the program's own files, but an import may bring it.

    // Moves a line or a column on to the next step of its file. It is a usage error if there is none.
    void move_to_step(const Source& source, const Machine& machine);
    // A pending line does so once a step of its file comes.
    void settle(const Arrival& arrival, const Machine& machine);
    bool is_reached_by(const Arrival& arrival) const;
    std::string text() const;
};

// Reads the places that a user names: LINE, LINE:COLUMN, either after FILE:, or FUNCTION. Refusals are usage errors.
class PlaceReader {
public:
    PlaceReader(const Program& program, const HostSettings& settings);

    // A bare line number is in `current`. A line without a step stands for the next one that has one.
    Place place_to_stop(std::string_view text, const Source& current, const Machine& machine) const;
    // The line that it names; for a function, the first that mentions it.
    std::pair<const Source*, std::size_t> line_to_list(std::string_view text, const Source& current) const;

private:
    struct OutlinedFile {
        SourcePtr source;
        Outline outline;
    };

    const OutlinedFile* file_named(std::string_view name) const;
    const OutlineNode* node_named(std::string_view name) const;

    std::vector<OutlinedFile> files_;
};

} // namespace esokit::inspect
