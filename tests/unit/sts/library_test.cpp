#include "common/format.hpp"
#include "sts/language.hpp"
#include "sts/runtime/text_form.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <cstdlib>
#include <random>

namespace esokit::sts {

TEST_CASE("numbers are read as strtod reads them") {
    constexpr const char* pieces[] = {" ", "+", "-", "0x",  "0",    "1",   "9",   "f",
                                      ".", "e", "p", "400", "1080", "inf", "nan", "320"};
    std::mt19937 random(5);
    for (int round = 0; round < 30000; ++round) {
        std::string text;
        for (auto count = random() % 7; count > 0; --count) text += pieces[random() % std::size(pieces)];
        CAPTURE(text);
        REQUIRE(Value(parse_number(text)).bits() == Value(std::strtod(text.c_str(), nullptr)).bits());
    }
}

TEST_CASE("searches find what the standard library's find, with needles of any length") {
    std::mt19937 random(6);
    const auto any_text = [&](std::size_t size) {
        std::string text;
        while (text.size() < size) text += random() % 12 == 0 ? 'b' : 'a';
        return text;
    };
    std::string program = "import stdlib.sts\n";
    std::string wanted;
    for (int round = 0; round < 300; ++round) {
        const std::string text = any_text(20 + random() % 200);
        const std::string needle = any_text(1 + random() % 30);
        const std::size_t from = random() % 21;
        program += formatted("print (string-search {0} {1} {2}) (string-rsearch {0} {1})\n", text, needle, from);
        wanted += formatted("{} {}\n", static_cast<int>(text.find(needle, from)), static_cast<int>(text.rfind(needle)));
    }
    CHECK(testing::run_program(language(), program).output == wanted);
}

} // namespace esokit::sts
