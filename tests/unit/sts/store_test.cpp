#include "common/format.hpp"
#include "sts/language.hpp"
#include "sts/runtime/action.hpp"
#include "sts/runtime/row_index.hpp"
#include "sts/runtime/text_form.hpp"
#include "tests/unit/catch.hpp"
#include "tests/unit/run_program.hpp"

#include <cmath>
#include <cstdio>
#include <random>

namespace esokit::sts {
namespace {

struct TestStore {
    Meter meter{Limits{}};
    Meter::Scope scope{&meter};
    Store store{meter};
};

class Tracked : public Resource {
public:
    explicit Tracked(int& alive) : alive_(++alive) {}
    ~Tracked() override { --alive_; }

private:
    int& alive_;
};

// `open` makes an external value, `alive` counts them, and `survivors` does so after collecting cycles.
std::string output_with_externals(std::string_view program, bool optimize) {
    int alive = 0;
    testing::TestHost test;
    const std::unique_ptr<Runtime> machine = make_runtime(test.host, {.optimize = optimize});
    machine->define_action("open", [&](Call& call) { return call.store().external(std::make_unique<Tracked>(alive)); });
    machine->define_action("alive", [&](Call&) { return Value(static_cast<double>(alive)); });
    machine->define_action("survivors", [&](Call& call) {
        call.store().collect_cycles();
        return Value(static_cast<double>(alive));
    });
    const SourcePtr files[] = {testing::program_source(language(), program)};
    CHECK(execute(*machine, files).status == 0);
    return test.output.take();
}

// What `find_row` must give, by the rulings alone.
const Array* scan_rows(const Array& map, std::uint32_t hash, std::string_view key) {
    for (std::size_t index = 0; index < map.size(); ++index) {
        if (!map[index].is_array() || map[index].array().size() < 3) continue;
        const Array& row = map[index].array();
        if (row[0].number() == hash && row[1].is_string() && row[1].string() == key) return &row;
    }
    return nullptr;
}

void replace_value(Store& store, const Value& map, const Array& row) {
    Value slot(1.0);
    const std::string key(row[1].string());
    REQUIRE(try_replace_value(store, map.array(), static_cast<std::uint32_t>(row[0].number()), key, slot));
}

} // namespace

TEST_CASE("arrays grow and shrink at both ends as a plain list does") {
    TestStore test;
    std::mt19937 random(1);
    Value array = test.store.array();
    std::vector<double> model;
    for (int round = 0; round < 4000; ++round) {
        const std::size_t places[] = {0, model.size(), random() % (model.size() + 1)};
        const std::size_t index = places[random() % 3];
        if (random() % 5 < (round / 1000 % 2 == 0 ? 1U : 4U) && index < model.size()) {
            test.store.remove(array, index);
            model.erase(model.begin() + index);
        } else {
            test.store.insert(array, index, Value(static_cast<double>(round)));
            model.insert(model.begin() + index, round);
        }
        if (round % 100 != 0) continue;
        std::vector<double> seen;
        for (const Value& slot : array.array().slots()) seen.push_back(slot.contents().number());
        REQUIRE(seen == model);
    }
}

TEST_CASE("a hashmap's index follows every edit of its rows") {
    TestStore test;
    Store& store = test.store;
    std::mt19937 random(2);
    // Few hashes for many keys, so that rows collide and repeat.
    const auto any_hash = [&] { return static_cast<std::uint32_t>(random() % 8); };
    const auto any_key = [&] { return std::string(1, static_cast<char>('a' + random() % 4)); };
    const auto any_row = [&] { return make_row(store, any_hash(), store.string(any_key()), Value()); };

    Value map = store.array();
    Value snapshot;
    Value held_hash;
    Value held_row;
    const auto stored_row = [&](std::size_t index) {
        const Array& row = map.array()[index].array();
        return find_row(store, map.array(), static_cast<std::uint32_t>(row[0].number()), row[1].string());
    };
    for (int round = 0; round < 6000; ++round) {
        const std::size_t size = map.array().size();
        const std::size_t index = size == 0 ? 0 : random() % size;
        const bool is_whole_row = size != 0 && is_row(map.array()[index]);
        switch (size < 12 ? 0 : size > 60 ? 4 : random() % 19) {
        case 1: store.append(map, store.share_element(map.array(), index)); break;
        case 2: store.insert(map, index, any_row()); break;
        case 3: store.writable_element(map.array(), index) = random() % 4 == 0 ? Value() : any_row(); break;
        case 4:
        case 5:
        case 6: store.remove(map, index); break;
        case 7: snapshot = map; break;
        case 8: store.writable(held_hash) = Value(static_cast<double>(any_hash())); break;
        case 9:
            if (is_whole_row) held_hash = store.share_element(map.array()[index].array(), 0);
            break;
        case 10:
            if (is_whole_row) store.replace(store.writable_element(map.array(), index), 0, Value(1.0));
            break;
        case 11:
            if (const Array* row = find_row(store, map.array(), any_hash(), any_key())) store.remove_row(map, *row);
            break;
        case 12:
            if (is_whole_row) held_row = map.array()[index];
            if (is_whole_row && stored_row(index) != nullptr) replace_value(store, map, *stored_row(index));
            break;
        case 13:
            if (is_whole_row) {
                Value key = store.string(any_key());
                Value& row = store.share_element(map.array(), index);
                store.replace(store.writable_list(row, 1), 1, std::move(key));
            }
            break;
        default: store.append(map, any_row());
        }
        for (const Value* searched : {&map, &snapshot}) {
            const std::uint32_t hash = any_hash();
            const std::string key = any_key();
            if (searched->is_array())
                REQUIRE(find_row(store, searched->array(), hash, key) == scan_rows(searched->array(), hash, key));
        }
    }
}

TEST_CASE("a hashmap keeps its order while any key is removed or any value replaced") {
    TestStore test;
    Store& store = test.store;
    std::mt19937 random(4);
    Value map = store.array();
    std::vector<std::uint32_t> model;
    for (std::uint32_t round = 0; round < 3000; ++round) {
        store.append(map, make_row(store, round, store.string("key"), Value()));
        model.push_back(round);
        if (model.size() < 50) continue;

        const std::size_t index = random() % model.size();
        Array* row = find_row(store, map.array(), model[index], "key");
        if (round % 3 == 0) store.share_element(map.array(), index);
        const Value held = map.array()[index];
        replace_value(store, map, *row);
        REQUIRE(held.array()[2].is_nil());
        store.replace(store.writable_list(map.array().slot(index), 2), 2, Value(2.0));

        row = find_row(store, map.array(), model[index], "key");
        REQUIRE((*row)[2].number() == 2);
        REQUIRE(RowIndex::stored_position(store, map.array(), *row) == index);
        store.remove_row(map, *row);
        model.erase(model.begin() + index);
    }
    for (std::size_t index = 0; index < model.size(); ++index)
        CHECK(map.array()[index].array()[0].number() == model[index]);
}

TEST_CASE("an interrupt stops code that has no jump, whose strings might be long") {
    const std::string_view work = GENERATE("== $s $s", "number $s", "string-hash $s", "json $s");
    testing::TestHost test;
    const std::unique_ptr<Runtime> machine = make_runtime(test.host, {});
    machine->define_action("stop", [&](Call&) {
        test.host.meter().interrupt();
        return Value();
    });
    const SourcePtr files[] = {testing::program_source(language(), formatted("local s \"1\"; stop; {}", work))};
    CHECK(execute(*machine, files).error.has_value());
}

TEST_CASE("a cycle is collected, but not while a cell in it is held") {
    TestStore test;
    Store& store = test.store;
    int alive = 0;
    Value cell = store.array();
    store.share(cell);
    Value tracked = store.external(std::make_unique<Tracked>(alive));
    store.append(store.writable(cell), std::move(tracked));
    store.append(store.writable(cell), cell);

    store.collect_cycles();
    CHECK(alive == 1);
    CHECK(cell.contents().array().size() == 2);
    cell = Value();
    CHECK(alive == 1);
    store.collect_cycles();
    CHECK(alive == 0);
}

TEST_CASE("an external value closes with its last reference") {
    const std::string_view program = R"(
        function use {local e (open); alive}
        open; print (alive) (use) (alive)
        local e (open); local list (array $e)
        local e 0; print (alive)
        remove $list 0; print (alive)
        open; else {print (alive)}; print (alive)
    )";
    CHECK(output_with_externals(program, GENERATE(true, false)) == "0 1 0\n1\n0\n1\n0\n");
}

TEST_CASE("a hashmap lets go of what it held, through a removal, a dropped copy or a cycle") {
    const std::string_view program = R"(
        import stdlib.sts
        local map (hashmap); hashmap-set $map 1 (open); hashmap-set $map 2 (open)
        hashmap-remove $map 1; print (survivors)
        function add {local mine $map; hashmap-set $mine 3 (open); survivors}
        print (add) (survivors) (sizeof $map)
        hashmap-set $map 4 $map; print (survivors)
        local map 0; print (survivors)
    )";
    CHECK(output_with_externals(program, GENERATE(true, false)) == "1\n2 1 1\n1\n0\n");
}

TEST_CASE("numbers are written as %.17g writes them, and read back exactly") {
    std::mt19937_64 random(3);
    for (int round = 0; round < 3000; ++round) {
        const double whole = static_cast<double>(random() >> (round % 64));
        const double number = round % 2 == 0 ? whole : std::bit_cast<double>(random());
        if (std::isnan(number)) continue;
        char wanted[40];
        std::snprintf(wanted, sizeof wanted, "%.17g", number);
        REQUIRE(TextForm(Value(number)).view() == wanted);
        REQUIRE(parse_number(wanted) == number);
    }
    CHECK(Value(parse_number("-nan(0x7ffffffffffff)")).is_number());
}

} // namespace esokit::sts
