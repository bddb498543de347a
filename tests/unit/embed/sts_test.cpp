#include "../catch.hpp"

#include <esokit/sts.hpp>

#include <stdexcept>
#include <thread>

using namespace esokit;
using testing::contains;
using Array = StsValue::Array;

namespace {

std::string failure_of(StsInterpreter& sts, std::string_view source) {
    const StsResult result = sts.try_eval(source);
    return result.error ? render(result.error->diagnostic()) : "no error";
}

} // namespace

TEST_CASE("values know their type") {
    CHECK(StsValue().is_nil());
    CHECK(StsValue(0).type() == StsValue::Type::Number);
    CHECK(StsValue(std::size_t{3}) == StsValue(3.0));
    CHECK(StsValue(false).type() == StsValue::Type::Boolean);
    CHECK(StsValue("text").as_string() == "text");
    CHECK(!StsValue(Array{}).is_true());
    CHECK_THROWS_AS(StsValue("1").as_number(), Error);
    STATIC_REQUIRE(!std::is_convertible_v<int*, StsValue>);
}

TEST_CASE("an interpreter keeps its state") {
    StsInterpreter sts;
    sts.eval("local count 1; function next step { set $count (+ $count $step); pass $count }");
    CHECK(sts.call("next", {2}) == 3);
    CHECK(sts.eval("next 4") == 7);
    sts.set_global("count", 100);
    sts.call("next", {1});
    CHECK(sts.global("count") == StsValue(101));
    CHECK(!sts.global("missing"));
}

TEST_CASE("every type goes both ways") {
    StsInterpreter sts;
    sts.define("same", 1, [](const Array& arguments) { return arguments[0]; });
    const StsValue function = sts.eval("function through x { same $x }");
    const StsValue all = Array{1.5,
                               std::string("a\0\xff", 3),
                               true,
                               {},
                               Array{Array{}, 2},
                               function,
                               StsValue::external(std::make_shared<int>(1))};
    CHECK(sts.call(function, {all}) == all);
}

TEST_CASE("output is collected until it is taken") {
    StsInterpreter sts({.input = "one\ntwo\n"});
    sts.eval(R"(print (stdin-read "\n"))");
    sts.eval(R"(print (stdin-read "\n"))");
    CHECK(sts.take_transcript().output == "one\ntwo\n");
    CHECK(sts.take_transcript().output.empty());
}

TEST_CASE("errors come as exceptions or as values, and the interpreter goes on") {
    StsInterpreter sts;
    sts.eval("global x outer; function fail x { get (array) 0 }", "library.sts");
    CHECK_THROWS_AS(sts.call("fail", {1}), Error);
    const StsResult result = sts.try_call("fail", {1});
    REQUIRE(!result);
    CHECK(result.error->diagnostic().location->file == "library.sts");
    CHECK(sts.global("x") == StsValue("outer"));
    CHECK(sts.try_eval("print (").error->kind() == ErrorKind::Syntax);
    CHECK(contains(sts.try_call("fial").error->what(), "did you mean `fail`?"));
    CHECK(!sts.try_call("fail"));
    CHECK(!sts.try_call(5));
    CHECK(sts.try_eval("pass $x").value == "outer");
}

TEST_CASE("exit ends only the call") {
    StsInterpreter sts;
    sts.define("nested", 1, [&](const Array& arguments) { return sts.eval(arguments[0].as_string()); });
    CHECK_THROWS_AS(sts.eval("exit"), StsExit);
    CHECK(sts.try_eval(R"(print a; nested "exit 3"; print b)").exit_status == 3);
    CHECK(sts.take_transcript().output == "a\n");
    CHECK(sts.eval("+ 1 1") == 2);
}

TEST_CASE("an action's faults are errors at its place") {
    StsInterpreter sts;
    sts.define("half", 1, [](const Array& arguments) { return arguments[0].as_number() / 2; });
    sts.define("broken", 0, [](const Array&) -> StsValue { throw std::runtime_error("no disk"); });
    sts.define("strange", 0, [](const Array&) -> StsValue { throw 5; });
    CHECK(contains(failure_of(sts, "\nhalf"), ":2:1: error: `half` needs at least 1 argument"));
    CHECK(contains(failure_of(sts, "half a"), ":1:1: error: expected a number, but got a string"));
    CHECK(contains(failure_of(sts, "broken"), ":1:1: error: `broken` failed: no disk"));
    CHECK_THROWS_AS(sts.eval("function f { strange }; f"), int);
    CHECK(sts.eval("half 5") == 2.5);
    CHECK_THROWS_AS(sts.define("print", 0, [](const Array&) { return 1; }), Error);
}

TEST_CASE("an action may call back into the script") {
    StsInterpreter sts;
    sts.define("map", 2, [&](const Array& arguments) {
        Array results;
        for (const StsValue& element : arguments[1].as_array())
            results.push_back(sts.try_call(arguments[0], {element}).value);
        return results;
    });
    CHECK(sts.eval("map (function $nil x { * $x $x }) (array 2 oops 4)") == Array{4, {}, 16});
}

TEST_CASE("endless calls between the script and the host end with an error") {
    StsInterpreter sts;
    sts.define("host", 0, [&](const Array&) { return sts.call("script"); });
    CHECK(sts.try_eval("function script { host }; script").error->kind() == ErrorKind::Limit);
    CHECK(sts.eval("pass 1") == 1);
}

TEST_CASE("an action may replace itself") {
    StsInterpreter sts;
    sts.define("once", 0, [&sts, answer = std::string(100, 'a')](const Array&) {
        sts.define("once", 0, [](const Array&) { return "again"; });
        return answer;
    });
    CHECK(sts.eval("array (once) (once)") == Array{std::string(100, 'a'), "again"});
}

TEST_CASE("only actions may use a running interpreter") {
    std::optional<StsInterpreter> sts;
    sts.emplace(Settings{.write_output = [&](std::string_view) { sts->eval("pass 1"); }});
    CHECK(contains(failure_of(*sts, "print a"), "busy"));
}

TEST_CASE("an external value is destroyed with its last reference") {
    std::weak_ptr<std::string> watched;
    std::optional<StsInterpreter> sts(std::in_place);
    sts->define("open", 1, [&](const Array& arguments) {
        const auto object = std::make_shared<std::string>(arguments[0].as_string());
        watched = object;
        return StsValue::external(object);
    });
    sts->eval("local a (open door); local b $a; set $a $nil");
    CHECK(*sts->global("b")->as_external<std::string>() == "door");
    CHECK(!sts->global("b")->holds_external<int>());
    CHECK_THROWS_AS(sts->global("b")->as_external<int>(), Error);
    sts->eval("set $b $nil");
    CHECK(watched.expired());

    sts->eval("local ring (array (open gate)); insert $ring 1 $ring");
    CHECK(!watched.expired());
    sts.reset();
    CHECK(watched.expired());
}

TEST_CASE("a function lives while the host holds it, and the handle outlives its interpreter") {
    StsValue function;
    {
        StsInterpreter sts;
        function = sts.eval("function answer { pass 42 }");
        CHECK(sts.global("answer") == function);
        sts.eval("set $answer $nil");
        CHECK(sts.call(function) == 42);
    }
    CHECK(function.type() == StsValue::Type::Function);
    CHECK(StsInterpreter().try_call(function).error->kind() == ErrorKind::Usage);
}

TEST_CASE("values that cannot be copied to the host are errors") {
    StsInterpreter sts({.limits = {.max_memory_bytes = 4 << 20}});
    const auto grown = [&](const std::string& step, const std::string& times) {
        return failure_of(sts, "local a 1; local n " + times + "; loop (-- $n) { " + step + " }; pass $a");
    };
    CHECK(contains(failure_of(sts, "local a (array); insert $a 0 $a; pass $a"), "holds itself"));
    CHECK(contains(grown("local a (array $a)", "2000"), "nest"));
    CHECK(contains(grown("local a (array $a $a)", "100"), "memory limit"));
}

TEST_CASE("each call has the full limits") {
    StsInterpreter sts({.limits = {.max_steps = 50, .max_output_bytes = 4}});
    for (int round = 0; round < 100; ++round) REQUIRE(sts.try_eval("print abc"));
    CHECK(sts.try_eval("loop 1 { pass 1 }").error->kind() == ErrorKind::Limit);
    CHECK(sts.try_eval("print abc"));
}

TEST_CASE("a long-lived interpreter does not grow") {
    StsInterpreter sts({.limits = {.max_memory_bytes = 1 << 20}});
    sts.eval("function twice text { print $text; string $text $text }");
    const std::string text(300, 'x');
    for (int round = 0; round < 5000; ++round) {
        sts.call(sts.eval("function $nil text { twice $text }"), {text});
        sts.take_transcript();
    }
    CHECK(sts.call("twice", {"a"}) == "aa");
}

TEST_CASE("another thread can interrupt a call") {
    StsInterpreter sts;
    std::jthread interrupter;
    sts.define("started", 0, [&](const Array&) {
        interrupter = std::jthread([&] { sts.interrupt(); });
        return StsValue();
    });
    CHECK(sts.try_eval("started; loop 1 { pass 1 }").error->kind() == ErrorKind::Interrupted);
    interrupter.join();
    CHECK(sts.eval("pass 1") == 1);
}

TEST_CASE("interpreters move, nest and change threads") {
    StsInterpreter first;
    first.define("inner", 1, [](const Array& arguments) { return StsInterpreter().eval(arguments[0].as_string()); });
    StsInterpreter second = std::move(first);
    StsValue result;
    std::thread([&] { result = second.eval(R"(inner "import stdlib.sts; expr 6 * 7")"); }).join();
    CHECK(result == 42);
}
