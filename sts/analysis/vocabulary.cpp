#include "sts/analysis/vocabulary.hpp"

#include "common/standard_library.hpp"
#include "common/text.hpp"
#include "sts/syntax/parser.hpp"

#include <algorithm>
#include <cassert>

namespace esokit::sts {

namespace {

constexpr Predefined predefined_actions[] = {
    {{"local name [value]"},
     "Binds the name in this call. Without a value, gives 1 if it is bound there.",
     Role::Keyword},
    {{"global name [value]"},
     "Binds the name outside all calls. Without a value, gives 1 if it is bound there.",
     Role::Keyword},
    {{"function name [parameter...] body"},
     "Makes a function, and binds it as `local` would unless the name is `$nil`.",
     Role::Keyword},
    {{"if condition body..."}, "Runs the body if the condition is true. Gives 1 if it ran, else 0.", Role::Keyword},
    {{"elseif condition body..."}, "As `if`, unless the previous value is a number other than 0.", Role::Keyword},
    {{"else body..."}, "Runs the body, unless the previous value is a number other than 0.", Role::Keyword},
    {{"loop condition body..."}, "Runs the body for as long as the condition is true. Gives 0.", Role::Keyword},
    {{"import file"}, "Runs the file in this scope.", Role::Keyword},
    {{"stdlib-native name"}, "Binds a function of stdlib.sts whose body is built into esokit.", Role::Keyword},
    {{"call function [argument...]"}, "Calls a function value."},
    {{"pass value..."}, "Gives the cell of its last argument."},
    {{"eval text"}, "Runs the text in this scope, and gives its value."},
    {{"self-name"}, "The name of the file in which it is written."},
    {{"exit [status]"}, "Ends the program."},

    {{"print [value...]"}, "Writes the values with spaces between them, then a newline."},
    {{"string [value...]"}, "The text forms of the values, joined."},
    {{"array [value...]"}, "An array of those cells."},
    {{"get holder index"}, "The cell of an array's element, or a string of one byte. Indexes count from 0."},
    {{"set cell value"}, "Overwrites the cell with a shallow copy of the value."},
    {{"insert array index value"}, "Puts the value's cell before that element. Past the end, it appends."},
    {{"replace array index value"}, "Puts the value's cell in the place of that element."},
    {{"remove array index"}, "Takes that element out of the array."},
    {{"copy value"}, "A deep copy."},
    {{"const cell"}, "Makes the cell read-only, and gives it."},
    {{"typeof value"},
     "0 for an external value, 1 nil, 2 a number, 3 a string, 4 an array, 5 a function, 6 a boolean."},
    {{"sizeof value"}, "A string's or an array's length, a function's parameter count, or else 1."},
    {{"number text"}, "The number that the string starts with, or 0."},
    {{"char text index"}, "The code of that byte."},
    {{"asc code"}, "The string of that one byte."},
    {{"string-hash text"}, "The 32-bit FNV-1a hash of a string; 0 for other types."},

    {{"&& first next..."}, "1 if all are true, else 0. It stops at the first false one.", Role::Operator},
    {{"|| first next..."}, "1 if any is true, else 0. It stops at the first true one.", Role::Operator},
    {{"! value"}, "1 if the value is false, else 0.", Role::Operator},
    {{"== left right"}, "1 if they are equal. Arrays compare by length; different types give 0.", Role::Operator},
    {{"!= left right"}, "1 if they differ. Arrays compare by length; different types give 0.", Role::Operator},
    {{"< left right"}, "1 if the left is less. Different types give 0.", Role::Operator},
    {{"<= left right"}, "1 if the left is less or equal. Different types give 0.", Role::Operator},
    {{"> left right"}, "1 if the left is greater. Different types give 0.", Role::Operator},
    {{">= left right"}, "1 if the left is greater or equal. Different types give 0.", Role::Operator},
    {{"+ number..."}, "The sum.", Role::Operator},
    {{"- number..."}, "The first minus the others. A single number is negated.", Role::Operator},
    {{"* number..."}, "The product.", Role::Operator},
    {{"/ number..."}, "The first divided by the others.", Role::Operator},
    {{"% number..."}, "The remainder, which has the sign of the first.", Role::Operator},
    {{"** number..."}, "The power, from the left.", Role::Operator},
    {{"<< number..."}, "Shifts 32 bits to the left.", Role::Operator},
    {{">> number..."}, "Shifts 32 bits to the right, keeping the sign.", Role::Operator},
    {{"& number..."}, "Bitwise and, on 32 bits.", Role::Operator},
    {{"| number..."}, "Bitwise or, on 32 bits.", Role::Operator},
    {{"^ number..."}, "Bitwise exclusive or, on 32 bits.", Role::Operator},
    {{"~ number"}, "Bitwise not, on 32 bits.", Role::Operator},
    {{"++ cell"}, "Adds 1 to the cell, and gives the new number.", Role::Operator},
    {{"-- cell"}, "Takes 1 from the cell, and gives the new number.", Role::Operator},
    {{"sin radians"}, "The sine."},
    {{"cos radians"}, "The cosine."},
    {{"tan radians"}, "The tangent."},
    {{"asin number"}, "The arc sine, in radians."},
    {{"acos number"}, "The arc cosine, in radians."},
    {{"atan number"}, "The arc tangent, in radians."},
    {{"sinh number"}, "The hyperbolic sine."},
    {{"cosh number"}, "The hyperbolic cosine."},
    {{"tanh number"}, "The hyperbolic tangent."},
    {{"exp number"}, "e to that power."},
    {{"log number"}, "The natural logarithm."},
    {{"log10 number"}, "The logarithm to base 10."},
    {{"sqrt number"}, "The square root."},
    {{"fabs number"}, "The absolute value."},
    {{"floor number"}, "Rounds down."},
    {{"ceil number"}, "Rounds up."},

    {{"stdout-write [value...]"}, "Writes the values, with no spaces and no newline."},
    {{"stderr-write [value...]"}, "Writes the values to standard error, with no spaces and no newline."},
    {{"stdin-read count_or_delimiter"},
     "Reads that many bytes (0 for all), or up to a one-byte delimiter, which it drops."},
    {{"sleep seconds"}, "Waits. Fractions work."},
    {{"platform"}, "The kind of operating system, such as `unix`."},
    {{"file-read path"}, "The file's contents, or nil if it cannot be opened."},
    {{"file-write path text"}, "Writes or creates the file. Gives the number of bytes, or nil if it cannot be opened."},
    {{"file-append path text"}, "Adds to the file's end. Gives the number of bytes, or nil if it cannot be opened."},
    {{"directory-list path"}, "The names in the folder, with `.` and `..`; or nil."},
    {{"getenv name"}, "The environment variable's value, or nil."},
    {{"setenv name text"}, "Sets an environment variable, which later commands inherit."},
    {{"pipeout cell command..."}, "Runs a shell command, stores its output in the cell, and gives its exit code."},
    {{"json text_or_value [pretty]"}, "With one argument, reads JSON. With two, writes the value as JSON."},
    {{"base64-encode bytes"}, "The bytes in base64, padded."},
    {{"base64-decode text"}, "The bytes that the base64 text stands for."},
    {{"crypto-hash bytes"}, "BLAKE2b, 32 bytes."},
    {{"crypto-argon2i password salt kibibytes passes"}, "Argon2i 1.3 with one lane, 32 bytes."},
    {{"crypto-sign-public key"}, "The public key of a secret key of 32 bytes."},
    {{"crypto-sign message key"}, "An Ed25519 signature made with BLAKE2b, 64 bytes."},
    {{"crypto-check message signature public_key"}, "1 if the signature is good, else 0."},
    {{"socket-tcp port non_blocking listening [address]"}, "A TCP socket, or nil. Port 0 lets the system choose."},
    {{"socket-udp port non_blocking [address]"}, "A UDP socket, or nil. Port 0 lets the system choose."},
    {{"socket-tcp-connect socket host port"}, "Connects. Gives 0; 1 if the host is unknown; 2 if it does not connect."},
    {{"socket-tcp-accept socket client"}, "Sets the client's cell and gives 0; 1 if it would block; -1 on error."},
    {{"socket-tcp-send socket bytes"}, "Sends the bytes. Gives the number sent, or -1."},
    {{"socket-udp-send socket host port bytes"}, "Sends a datagram. Gives the number of bytes sent, or -1."},
    {{"socket-tcp-recv socket"}, "Some bytes, or none once the peer has closed; 1 if it would block; -1 on error."},
    {{"socket-udp-recv socket"}, "One datagram; 1 if it would block; -1 on error."},
    {{"socket-tcp-would-block socket"}, "1 if receiving or accepting would have to wait, else 0."},
    {{"socket-set-broadcast socket on"}, "Allows or forbids broadcasts. Gives 0, or -1."},
    {{"socket-enable-ssl-client socket"}, "Starts TLS, checking the certificate and the host's name. Gives 0, or -1."},
};

constexpr Predefined predefined_variables[] = {
    {{"nil"}, "A new nil.", Role::Variable},
    {{"true"}, "A new true boolean.", Role::Variable},
    {{"false"}, "A new false boolean.", Role::Variable},
    {{"args"}, "An array of the words after the script's name.", Role::Variable},
    {{rest_name}, "An array of this call's extra arguments.", Role::Variable},
};

} // namespace

std::vector<std::string> Usage::parameters() const {
    std::vector<std::string> words;
    for (std::string_view rest = text.substr(name().size()); !rest.empty();) {
        words.emplace_back(rest.substr(1, rest.find(' ', 1) - 1));
        rest.remove_prefix(words.back().size() + 1);
    }
    return words;
}

Arity Usage::arity() const {
    const auto words = static_cast<std::size_t>(std::ranges::count(text, ' '));
    const auto optional = static_cast<std::size_t>(std::ranges::count(text, '['));
    return {words - optional, text.find("...") == std::string_view::npos ? words : any_number};
}

std::span<const Predefined> builtin_actions() {
    return predefined_actions;
}

std::span<const Predefined> builtin_variables() {
    return predefined_variables;
}

std::vector<LibraryFunction> library_functions(const SourcePtr& library) {
    const SyntaxTree tree = parse(library);
    std::vector<LibraryFunction> functions;
    for (const NodeId definition : tree.children(SyntaxTree::root)) {
        const Span name = tree.span(tree.end(definition + 1));
        const std::size_t line = library->line_number(name.offset);
        const auto comment = [&](std::size_t above) { return library->line(line - above).substr(2); };
        functions.push_back({{{comment(2)}, comment(1)}, name, tree.span(definition)});
        assert(functions.back().entry.usage.name() == name.text());
    }
    return functions;
}

SourcePtr library_source() {
    return standard_library_file("stdlib.sts");
}

bool is_library_name(std::string_view name) {
    const SourcePtr library = library_source();
    return std::ranges::any_of(library_functions(library),
                               [&](const LibraryFunction& function) { return function.name.text() == name; });
}

std::string count_mismatch(std::string_view name, std::size_t least, std::size_t most, std::size_t given) {
    const std::string_view bound = least == most ? "" : given < least ? "at least " : "at most ";
    return formatted("`{}` takes {}{}, but got {}", abbreviated(name), bound,
                     counted(given < least ? least : most, "argument"), given);
}

} // namespace esokit::sts
