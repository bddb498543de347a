#include "sts/runtime/hashmap.hpp"
#include "tests/unit/generated_programs.hpp"

#include <algorithm>
#include <array>
#include <random>

// The store puts copies off. These tests hold it to models that make every copy at once.
namespace esokit::sts {
namespace {

struct MeteredStore {
    Meter meter{Limits{}};
    Meter::Scope scope{&meter};
    Store store{meter};
};

// A few hashmaps, whose key is always "k" and whose hashes tell the rows apart.
class ModelledMaps {
public:
    ModelledMaps(Store& store, std::uint32_t seed) : store_(store), random_(seed) {
        for (Map& map : maps_) map.real = store.array();
        while (maps_[0].model.size() < 40) insert(maps_[0], maps_[0].model.size());
    }

    void act() {
        Map& map = maps_[below(maps_.size())];
        const std::size_t size = map.model.size();
        const std::size_t places[] = {0, size - 1, below(std::max<std::size_t>(size, 1))};
        const std::size_t place = places[below(3)];
        switch (size == 0 ? below(2) : below(16)) {
        case 0:
        case 2: map = maps_[below(maps_.size())]; break;
        case 3: insert(map, place); break;
        case 4:
            store_.remove(map.real, place);
            forget(map, place);
            break;
        case 5:
        case 6:
        case 7:
            store_.remove_row(map.real, *find_row(store_, map.real.array(), map.model[place]->hash, "k"));
            forget(map, place);
            break;
        case 8: store_.replace(map.real, place, new_row(map.model[place])); break;
        case 9: {
            Row& row = *map.model[place];
            row.value = static_cast<double>(below(1000));
            store_.writable(*find_value(store_, map.real.array(), row.hash, "k")) = Value(row.value);
            break;
        }
        case 10: {
            // A whole row, in the cell that every copy of the map has.
            std::shared_ptr<Row> row;
            store_.writable_element(map.real.array(), place) = new_row(row);
            *map.model[place] = *row;
            break;
        }
        case 11:
            if (below(8) == 0) store_.collect_cycles();
            if (below(4) == 0) check(map, place);
            break;
        default: insert(map, size);
        }
        if (map.real.array().size() != map.model.size()) FAIL("the sizes differ");
    }

    void check_all() {
        for (Map& map : maps_)
            for (std::size_t index = 0; index < map.model.size(); ++index) check(map, index);
    }

private:
    struct Row {
        std::uint32_t hash;
        double value;
    };
    struct Map {
        Value real;
        std::vector<std::shared_ptr<Row>> model;
    };

    std::size_t below(std::size_t limit) { return random_() % limit; }

    Value new_row(std::shared_ptr<Row>& model) {
        model = std::make_shared<Row>(Row{++last_hash_, 0});
        return make_row(store_, last_hash_, store_.string("k"), Value(0.0));
    }

    void insert(Map& map, std::size_t index) {
        store_.insert(map.real, index,
                      new_row(*map.model.emplace(map.model.begin() + static_cast<std::ptrdiff_t>(index))));
    }

    static void forget(Map& map, std::size_t index) {
        map.model.erase(map.model.begin() + static_cast<std::ptrdiff_t>(index));
    }

    static void check(const Map& map, std::size_t index) {
        const Array& row = map.real.array()[index].array();
        if (row[0].number() != map.model[index]->hash || row[2].number() != map.model[index]->value)
            FAIL("row " << index << " differs");
    }

    Store& store_;
    std::mt19937 random_;
    std::array<Map, 4> maps_;
    std::uint32_t last_hash_ = 0;
};

Value long_list(Store& store) {
    Value list = store.array();
    while (list.array().size() < 100) store.append(list, Value(1.0));
    return list;
}

struct Counted : Resource {
    explicit Counted(int& count) : alive(++count) {}
    ~Counted() override { --alive; }

    int& alive;
};

} // namespace

TEST_CASE("copies of lists and hashmaps behave as if each had been made at once", "[generated]") {
    const std::uint64_t first = testing::number_from_environment("ESOKIT_SEED", 1);
    for (std::uint64_t count = 0; count < testing::number_from_environment("ESOKIT_PROGRAMS", 300); ++count) {
        INFO("seed " << first + count);
        MeteredStore test;
        ModelledMaps maps(test.store, static_cast<std::uint32_t>(first + count));
        for (int round = 0; round < 300; ++round) maps.act();
        CHECK_NOTHROW(maps.check_all());
    }
}

TEST_CASE("a list that is copied, changed, and stored back or given up is never duplicated") {
    MeteredStore test;
    Value kept = long_list(test.store);
    for (int round = 0; round < 1000; ++round) {
        Value copy = kept;
        if (round % 2 == 0)
            test.store.append(copy, Value(2.0));
        else
            test.store.remove(copy, 0);
        if (round % 3 != 0) kept = copy;
    }
    // A duplicate would have needed cells, to share the elements.
    CHECK(std::ranges::none_of(kept.array().slots(), &Value::is_cell));
}

TEST_CASE("a version that was restored can still give its slots back to a longer one") {
    MeteredStore test;
    const Value oldest = long_list(test.store);
    Value middle = oldest;
    for (int count = 0; count < 10; ++count) test.store.remove(middle, 0);
    Value newest = middle;
    test.store.append(newest, Value(2.0));
    CHECK(middle.array().slots().size() == 90);
    middle = Value();
    CHECK(oldest.array().slots().size() == 100);
}

TEST_CASE("an older version keeps open only the external values that it holds") {
    MeteredStore test;
    int alive = 0;
    const Value older = long_list(test.store);
    Value newer = older;
    test.store.append(newer, test.store.external(std::make_unique<Counted>(alive)));
    if (GENERATE(true, false))
        test.store.remove(newer, 100);
    else
        newer = Value();
    CHECK(alive == 0);
    CHECK(older.array().slots().size() == 100);
}

TEST_CASE("a cycle through a log is collected, and a version that is in use keeps its elements") {
    MeteredStore test;
    Store& store = test.store;
    Value older = long_list(store);
    Value cycle = older;
    store.share(cycle);
    store.append(store.writable(cycle), cycle);
    store.remove(store.writable(cycle), 0);
    cycle = Value();
    store.collect_cycles();
    CHECK(older.array()[99].number() == 1);

    int alive = 0;
    store.share(older);
    store.append(store.writable(older), older);
    Value newer = older.contents();
    store.remove(newer, 100);
    store.append(newer, older);
    store.append(newer, store.external(std::make_unique<Counted>(alive)));
    store.share(newer);
    store.append(store.writable(newer), newer);
    older = newer = Value();
    store.collect_cycles();
    CHECK(alive == 0);
}

TEST_CASE("strings that share a buffer stay as they were made", "[generated]") {
    MeteredStore test;
    std::mt19937 random(7);
    std::array<std::pair<Value, std::string>, 3> strings;
    for (auto& [real, model] : strings) real = test.store.string(model = std::string(150, '.'));
    for (std::uint64_t round = 0; round < 40 * testing::number_from_environment("ESOKIT_PROGRAMS", 300); ++round) {
        auto& [real, model] = strings[random() % 4 == 0 ? random() % 3 : round / 50 % 3];
        const auto& [source, source_model] = strings[random() % 8 == 0 ? random() % 3 : round / 50 % 3];
        const std::size_t before = random() % 3;
        const std::size_t after = random() % 3;
        const std::string added(2, static_cast<char>('a' + round % 26));
        if (source_model.size() > 100 + random() % 100) {
            real = test.store.substring(source, before, source_model.size() - before - after);
            model = source_model.substr(before, source_model.size() - before - after);
        } else {
            real = test.store.surround(added.substr(0, before), source, added.substr(0, after));
            model = added.substr(0, before) + source_model + added.substr(0, after);
        }
        for (const auto& pair : strings)
            if (pair.first.string() != pair.second) FAIL("round " << round);
    }
    CHECK(strings[0].first.string() == strings[0].second);
}

TEST_CASE("a string whose ends are replaced leaves each older one as it was", "[generated]") {
    MeteredStore test;
    std::mt19937 random(8);
    using Modelled = std::pair<Value, std::string>;
    Modelled latest{test.store.string(std::string(600, '.')), std::string(600, '.')};
    std::array<Modelled, 2> kept{latest, latest};
    for (std::uint64_t round = 0; round < 40 * testing::number_from_environment("ESOKIT_PROGRAMS", 300); ++round) {
        const Modelled source = random() % 50 == 0 ? kept[random() % 2] : latest;
        const std::size_t first = random() % 3;
        const std::size_t size = source.second.size() - first - random() % 3;
        const Modelled middle{test.store.substring(source.first, first, size), source.second.substr(first, size)};
        const std::string before(random() % (size < 600 ? 4 : 2), static_cast<char>('a' + round % 26));
        const std::string after(random() % 3, static_cast<char>('A' + round % 26));
        latest = {test.store.surround(before, middle.first, after),
                  std::string(before).append(middle.second).append(after)};
        if (random() % 8 == 0)
            kept[random() % 2] = random() % 2 == 0   ? Modelled{test.store.string(latest.second), latest.second}
                                 : random() % 2 == 0 ? latest
                                                     : middle;
        if (const Modelled& read = random() % 2 == 0 ? latest : kept[random() % 2];
            random() % 4 == 0 && read.first.string() != read.second)
            FAIL("round " << round);
    }
    CHECK(latest.first.string() == latest.second);
}

TEST_CASE("a string whose last byte is replaced while the old one lives moves only a logarithmic number of times") {
    MeteredStore test;
    Value text = test.store.string(std::string(1000, 'x'));
    int moves = 0;
    for (int round = 0; round < 20000; ++round) {
        const char* const place = text.string().data();
        text = test.store.surround("", test.store.substring(text, 0, text.text().size - 1), "ab");
        if (text.string().data() != place) ++moves;
    }
    CHECK(text.string() == std::string(999, 'x') + std::string(20000, 'a') + 'b');
    CHECK(moves < 20);
}

TEST_CASE("a string that grows and shrinks at its ends moves only a logarithmic number of times") {
    MeteredStore test;
    Value text = test.store.string(std::string(200, 'x'));
    int moves = 0;
    const auto become = [&](Value next, std::ptrdiff_t shift) {
        const auto address = [](const Value& value) { return reinterpret_cast<std::intptr_t>(value.string().data()); };
        if (address(next) - address(text) != shift) ++moves;
        text = std::move(next);
    };
    for (int round = 0; round < 20000; ++round) {
        become(test.store.surround("ab", text, ""), -2);
        become(test.store.surround("", text, "cd"), 0);
        become(test.store.substring(text, 1, text.text().size - 2), 1);
    }
    CHECK(text.text().size == 40200);
    while (text.text().size > 200) become(test.store.substring(text, 1, text.text().size - 2), 1);
    CHECK(text.string() == std::string(200, 'x'));
    CHECK(moves < 40);
}

} // namespace esokit::sts
