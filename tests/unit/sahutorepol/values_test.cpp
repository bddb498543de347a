#include "common/text.hpp"
#include "sahutorepol/runtime/queue.hpp"
#include "sahutorepol/runtime/text.hpp"
#include "sahutorepol/syntax/literals.hpp"
#include "tests/unit/sahutorepol/programs.hpp"

#include <cmath>
#include <deque>
#include <random>

namespace esokit::sahutorepol {

TEST_CASE("texts that share buffers behave as separate strings of code points") {
    Meter meter({});
    Heap heap(meter);
    std::mt19937 random(1);
    std::vector<std::pair<Text*, std::u32string>> texts;
    for (const char32_t code : {U'a', U'é', U'€', U'😀', U'\uD7FF', static_cast<char32_t>(raw_byte_base + 0xC3)}) {
        std::string bytes;
        append_utf8(bytes, code);
        texts.emplace_back(&Text::from_bytes(heap, bytes), std::u32string(1, code));
    }
    for (int round = 0; round < 6000; ++round) {
        auto [text, model] = random() % 8 != 0 ? texts.back() : texts[random() % texts.size()];
        if (random() % 4 != 0 && model.size() < 300) {
            const auto& [other, other_model] = texts[random() % (round % 3 == 0 ? texts.size() : 6)];
            const bool goes_first = round / 20 % 2 == 0;
            text = goes_first ? &Text::join(heap, *other, *text) : &Text::join(heap, *text, *other);
            model.insert(goes_first ? 0 : model.size(), other_model);
        } else {
            const std::size_t end = random() % (model.size() + 1);
            const std::size_t begin = random() % (end + 1);
            text = &text->slice(heap, begin, end);
            model = model.substr(begin, end - begin);
        }
        texts.emplace_back(text, model);
    }
    for (const auto& [text, model] : texts) {
        std::string bytes;
        for (const char32_t code : model) append_utf8(bytes, code);
        String storage;
        REQUIRE(text->length() == model.size());
        REQUIRE(std::string(text->bytes(storage)) == bytes);
    }
}

TEST_CASE("queues that share storage behave as separate queues") {
    const bool takes_from_back = GENERATE(false, true);
    Meter meter({});
    Heap heap(meter);
    std::mt19937 random(2);
    std::vector<std::pair<Queue*, std::deque<Word>>> queues(4);
    for (auto& entry : queues) entry.first = heap.make<Queue>();
    for (Word element = 0; element < 20000; element += 2) {
        auto& [queue, model] = queues[random() % queues.size()];
        const auto choice = random() % 20;
        if (choice == 0) {
            queues[random() % queues.size()] = {&queue->copy(heap), model};
        } else if (choice < 3 && !takes_from_back) {
            queue->push_front(heap, element);
            model.push_front(element);
        } else if (choice < 11 || model.empty()) {
            queue->push_back(heap, element);
            model.push_back(element);
        } else if (choice < 15 && takes_from_back) {
            REQUIRE(queue->pop_back() == model.back());
            model.pop_back();
        } else {
            REQUIRE(queue->pop_front() == model.front());
            model.pop_front();
        }
        REQUIRE(queue->size() == model.size());
    }
}

TEST_CASE("a search for a long part finds its first and its last place") {
    const std::string part = repeated("ab", 10) + "c";
    const std::string text = "ab" + repeated("ab" + part, 2) + "ab";
    const std::string program =
        "$S__ do\n$f__r do\n$f__fn$strmod do\n$f__fl$strmod do\n$m__a(f__f | s__p)\n>f__r$f__f('" + text +
        "' | s__p) do\n>f__r(S__-m__w) do\n>S__-m__w(' ') do\ndo\n" + "m__a(f__fn | '" + part +
        "') do\nm__a(f__fl | '" + part + "') do\nm__a(f__fn | '" + part + "c') do\n";
    CHECK(run(program).output == "4 27 -1 ");
}

TEST_CASE("a written number is a valid literal that reads back") {
    std::mt19937_64 random(3);
    for (int round = 0; round < 2000; ++round) {
        const double value = number_of(static_cast<Word>(random()));
        if (!std::isfinite(value)) continue;
        const std::string text = write_number(value, ',');
        REQUIRE(!numeral_fault(text));
        REQUIRE(read_number(text) == value);
    }
    CHECK(write_number(-0.0, '.') == "-0.0");
    CHECK(write_number(1234.5, '.') == "1234.5");
    CHECK(read_number("0," + repeated("0", 400) + "1") == 0);
    CHECK(numeral_fault("1" + repeated("0", 400) + ",0"));
}

TEST_CASE("bytes that are not UTF-8 pass through, as one character each") {
    const std::string program = indented("$S__ do\n$f__r do\n$m__c(s__l)\n"
                                         ">S__-m__w(s__l) do\n>f__r$s__l-f__i(1) do\n>f__r(S__-m__w) do\ndo\n"
                                         "f__r$S__-f__r() do\nf__r(m__c) do\n");
    CHECK(testing::run_program(language(), program, "\xFF\xC3z").output == "\xFF\xC3z\xC3");
}

TEST_CASE("garbage is reclaimed, cycles included") {
    const std::string body =
        GENERATE(Catch::Generators::as<std::string>{}, ">m__c() do\n", ">$t__a do\n>t__a-t__l$t__a do\n",
                 ">$l__a do\n>l__a-l__n$l__a do\n", ">i__b$i__b.99999999999999999999 do\n",
                 ">q__a-m__a(1) do\n>q__a-f__p() do\n", ">f__r$s__a-f__s(16 | 999) do\n>f__r(m__s) do\n");
    const auto ran = run("l$\n>$l__n do\ndo\n$i__n do\n$i__b do\n$q__a do\n$f__r do\n$s__a do\n"
                         "s__a$'" +
                             repeated("x", 100) +
                             "' do\n"
                             "$m__s(s__v)\n>s__a$s__v.'0123456789abcdef' do\ndo\n"
                             "$m__c()\n>$_m_s()\n>>_m_s() do\n>do\ndo\n"
                             "while(i__n.-100000)\n" +
                             body + ">i__n$i__n.1 do\ndo\n",
                         {}, {.max_memory_bytes = 600'000});
    CHECK(ran == testing::Ran{0, "", ""});
}

TEST_CASE("the part of a list that a program has passed is reclaimed") {
    const auto ran = run("l$\n>$l__n do\n>$__me(l__s)\n>do\ndo\n$l__a do\n$i__n do\n"
                         "$m__w()\n>while(i__n.-100000)\n>>l__a$l__a-l__n do\n>>i__n$i__n.1 do\n>do\ndo\nm__w() do\n",
                         {}, {.max_memory_bytes = 600'000});
    CHECK(ran == testing::Ran{0, "", ""});
}

TEST_CASE("values in every kind of place survive collections") {
    const auto ran = run(R"(p$
>$n__x do
>$s__t do
>$p__n do
do
$f__k(n__v | s__v | i__v)
>$_m_o(m__c)
>>m__c(s__v.i__v.n__v) do
>do
>__mr(_m_o) do
do
$m__d(i__n | n__v | s__v)
>if(i__n)
>>m__d(i__n.-1 | n__v | s__v."") do
>>$_q_a do
>>_q_a$"garbage" do
>do
do
$S__ do
$p__a do
$q__a do
$f__r do
p__a-p__n-n__x$0,1 do
p__a-p__n-s__t$"a"."b" do
q__a-m__a(99999999999999999999.1) do
f__r$f__k(0,3 | "c"."d" | 99999999999999999999.2) do
m__d(20000 | 0,1 | "e"."f") do
f__r(S__-m__w) do
S__-m__w(p__a-p__n-s__t.i(q__a).p__a-p__n-n__x) do
)");
    CHECK(ran == testing::Ran{0, "cd0.3100000000000000000001ab0.1100000000000000000000", ""});
}

TEST_CASE("a long chain is copied, marked and freed without recursion") {
    const auto ran = run("$t__a do\n$i__n do\nwhile(i__n.-100000)\n>t__a$t('x' | t__a) do\n>i__n$i__n.1 do\ndo\n"
                         "t__a$t(t__a) do\n$S__ do\nS__-m__w(t__a-t__l-s__v) do\n");
    CHECK(ran == testing::Ran{0, "x", ""});
}

} // namespace esokit::sahutorepol
