#include "common/error.hpp"
#include "web/module/request.hpp"

#include <algorithm>

namespace esokit::web {
namespace {

constexpr std::string_view divider_line = "---\n";
// The format has no case without an expectation, so this comment marks one until `esokit test --update` fills it in.
constexpr std::string_view unjudged_comment = "(no expected output)";

std::string directives_of(suite::TestCase test) {
    test.comments.clear();
    test.input.clear();
    test.output_lines.clear();
    std::string lines = '\n' + suite::write_test_file({&test, 1});
    lines.erase(lines.find(formatted("\n{}", divider_line)), divider_line.size());
    lines.pop_back();
    return lines.empty() ? lines : lines.substr(1);
}

Message describe_case(suite::TestCase test) {
    const bool is_marked = std::erase(test.comments, unjudged_comment) > 0;
    std::string name;
    for (const std::string& comment : test.comments) name += name.empty() ? comment : ' ' + comment;
    const bool takes_any_output = is_marked && test.output_lines.empty();
    return {{"name", name},
            {"input", test.input},
            {"expected", takes_any_output ? Message() : Message(test.expected_output())},
            {"directives", directives_of(test)}};
}

} // namespace

suite::TestCase read_directives(const std::string& lines) {
    std::vector<suite::TestCase> cases;
    try {
        cases = suite::read_test_file("directives", std::string(divider_line) + lines);
    } catch (const Error& error) {
        throw usage_error(error.diagnostic().message); // Its line is in no file that the user has.
    }
    if (cases.size() > 1 || !cases.front().output_lines.empty())
        throw usage_error("each line of a case's directives must start with `@`");
    return std::move(cases.front());
}

suite::TestCase read_case(const Message& request_case) {
    suite::TestCase test = read_directives(request_case.at("directives"));
    test.input = request_case.at("input");
    if (const std::string name = request_case.at("name"); !name.empty()) test.comments.push_back(name);
    if (const Message& expected = request_case.at("expected"); expected.is_null())
        test.comments.emplace_back(unjudged_comment);
    else
        test.expect_output(expected.get_ref<const std::string&>());
    return test;
}

Message import_cases(const Message& request) {
    Message cases = Message::array();
    for (suite::TestCase& test :
         suite::read_test_file(request.at("file"), request.at("text").get_ref<const std::string&>()))
        cases.push_back(describe_case(std::move(test)));
    return cases;
}

Message export_cases(const Message& request) {
    std::vector<suite::TestCase> cases;
    for (const Message& request_case : request.at("cases")) cases.push_back(read_case(request_case));
    return suite::write_test_file(cases);
}

} // namespace esokit::web
