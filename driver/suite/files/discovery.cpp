#include "driver/suite/files/discovery.hpp"

#include "common/error.hpp"
#include "common/host/files.hpp"
#include "common/text.hpp"
#include "driver/suite/files/ignore_list.hpp"
#include "tools/languages.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

namespace esokit::suite {
namespace {

namespace fs = std::filesystem;

bool is_test_name(std::string_view name) {
    return to_lower_ascii(name).ends_with(".test");
}

std::string stem_of(const std::string& name) {
    return name.substr(0, name.rfind('.'));
}

// A folder is read once, however many tests look in it for their programs.
struct Listing {
    std::string identity; // The canonical path.
    std::set<std::string> folders;
    std::set<std::string> tests;
    std::map<std::string, std::set<std::string>> programs_by_stem;
    std::map<std::string, std::string> fixtures_by_stem;
};

Listing read_listing(const fs::path& folder) {
    const fs::path place = folder.empty() ? "." : folder;
    Listing listing;
    std::error_code failure;
    std::error_code ignored;
    listing.identity = fs::canonical(place, ignored);
    for (fs::directory_iterator entry(place, failure), end; !failure && entry != end; entry.increment(failure)) {
        const std::string name = entry->path().filename();
        if (entry->is_directory(ignored))
            listing.folders.insert(name);
        else if (is_test_name(name))
            listing.tests.insert(name);
        else if (language_of_file(name) != nullptr)
            listing.programs_by_stem[stem_of(name)].insert(name);
    }
    if (failure) throw usage_error(formatted("cannot read `{}`: {}", visible(place.string()), failure.message()));

    std::set<std::string> stems;
    for (const std::string& test : listing.tests) stems.insert(stem_of(test));
    for (const std::string& name : listing.folders)
        if (to_lower_ascii(name).ends_with(".files") && stems.contains(stem_of(name)))
            listing.fixtures_by_stem.emplace(stem_of(name), name);
    return listing;
}

Error missing_program(const fs::path& test) {
    std::string extensions;
    for (const Language* language : all_languages())
        extensions += formatted("{}{}", extensions.empty() ? "" : ", ", language->info().extension);
    return usage_error(
        formatted("`{}` has no program: beside it must be a file named `{}` with one of {}, or --program must name one",
                  visible(test.string()), visible(stem_of(test.filename())), extensions));
}

template <class Item>
void add_in_order(std::vector<Item>& items, const Item& item) {
    const auto place = std::ranges::lower_bound(items, item);
    if (place == items.end() || *place != item) items.insert(place, item);
}

class TestFinder {
public:
    explicit TestFinder(Programs programs) : programs_(programs) {}

    void add_path(const std::string& path) {
        collect_errors([&] {
            std::error_code failure;
            const fs::file_status status = fs::status(path, failure);
            if (fs::is_directory(status)) return add_folder(path);
            if (!failure) return add_file(path, {});

            const std::size_t colon = path.rfind(':');
            const char* end = path.data() + path.size();
            std::size_t line = 0;
            if (colon != std::string::npos && std::from_chars(path.data() + colon + 1, end, line).ptr == end &&
                is_test_name(path.substr(0, colon)))
                return add_file(path.substr(0, colon), line);
            throw usage_error(formatted("cannot read `{}`: {}", visible(path), failure.message()));
        });
    }

    Discovery take() { return std::move(found_); }

private:
    template <class Work>
    void collect_errors(const Work& work) {
        try {
            work();
        } catch (const Error& error) {
            found_.errors.push_back(error.diagnostic());
        }
    }

    const Listing& listing_of(const fs::path& folder) {
        const auto known = listings_.find(folder);
        return known != listings_.end() ? known->second : listings_.emplace(folder, read_listing(folder)).first->second;
    }

    void add_folder(const fs::path& folder) {
        std::set<std::string> visited;
        if (search(folder, IgnoreList::for_folder(folder), visited, false) == 0)
            throw usage_error(
                formatted("no tests in `{}`: it has no .test file that is not ignored", visible(folder.string())));
    }

    // Gives the number of .test files. `visited` ends a cycle of symbolic links.
    // Among fixtures a .test file may be mere data, so there it counts only if it has a program to run.
    std::size_t search(const fs::path& folder, const IgnoreList& ignored, std::set<std::string>& visited,
                       bool is_in_fixtures) {
        const Listing& listing = listing_of(folder);
        if (!visited.insert(listing.identity).second) return 0;
        std::size_t count = 0;
        for (const std::string& name : listing.tests) {
            if (name.starts_with('.') || ignored.ignores(name, false)) continue;
            std::set<std::string> programs = programs_for(folder / name);
            const auto is_ignored = [&](const std::string& program) { return ignored.ignores(program, false); };
            if (std::erase_if(programs, is_ignored) > 0 && programs.empty()) continue;
            if (is_in_fixtures && (programs.empty() || programs_ == Programs::Named)) continue;
            collect_errors([&] { add_test(folder / name, programs, {}); });
            ++count;
        }
        for (const std::string& name : listing.folders) {
            if (name.starts_with('.') || ignored.ignores(name, true)) continue;
            const auto fixtures = listing.fixtures_by_stem.find(stem_of(name));
            const bool holds_fixtures = fixtures != listing.fixtures_by_stem.end() && fixtures->second == name;
            count += search(folder / name, ignored.for_subfolder(name), visited, is_in_fixtures || holds_fixtures);
        }
        return count;
    }

    void add_file(const fs::path& path, std::optional<std::size_t> line) {
        const std::string name = path.filename();
        if (is_test_name(name)) return add_test(path, programs_for(path), line);
        if (language_of_file(name) == nullptr)
            throw usage_error(
                formatted("no tests in `{}`: it is neither a .test file nor a program", visible(path.string())));
        for (const std::string& test : listing_of(path.parent_path()).tests)
            if (stem_of(test) == stem_of(name)) return add_test(path.parent_path() / test, {name}, line);
        throw usage_error(formatted("no tests for `{}`: there is no `{}.test` beside it", visible(path.string()),
                                    visible(stem_of(name))));
    }

    std::set<std::string> programs_for(const fs::path& test) {
        const auto& programs = listing_of(test.parent_path()).programs_by_stem;
        const auto found = programs.find(stem_of(test.filename()));
        return found == programs.end() ? std::set<std::string>() : found->second;
    }

    void add_test(const fs::path& path, const std::set<std::string>& programs, std::optional<std::size_t> line) {
        TestFile& file = load(path);
        if (programs_ == Programs::Beside) {
            if (programs.empty()) throw missing_program(path);
            for (const std::string& name : programs)
                add_in_order(file.programs, fs::path(file.path).replace_filename(name).string());
        }
        if (line) return add_in_order(file.chosen, case_at(file, *line));
        for (std::size_t index = 0; index < file.cases.size(); ++index) add_in_order(file.chosen, index);
    }

    static std::size_t case_at(const TestFile& file, std::size_t line) {
        const auto found = std::ranges::lower_bound(file.cases, line, {}, &TestCase::last_line);
        if (line == 0 || found == file.cases.end())
            throw usage_error(formatted("`{}` has no case at line {}", visible(file.path), line));
        return found - file.cases.begin();
    }

    TestFile& load(const fs::path& path) {
        const Listing& listing = listing_of(path.parent_path());
        const std::string identity = listing.identity + "/" + path.filename().string();
        if (const auto known = file_indexes_.find(identity); known != file_indexes_.end())
            return found_.files[known->second];
        TestFile file{path, read_file(path), {}, {}, {}};
        file.cases = read_test_file(file.path, file.bytes);
        if (const auto folder = listing.fixtures_by_stem.find(stem_of(path.filename()));
            folder != listing.fixtures_by_stem.end())
            file.fixtures = Fixtures(path.parent_path() / folder->second);
        file_indexes_[identity] = found_.files.size();
        return found_.files.emplace_back(std::move(file));
    }

    Programs programs_;
    Discovery found_;
    std::map<std::string, Listing> listings_;
    std::map<std::string, std::size_t> file_indexes_;
};

} // namespace

Discovery discover_tests(std::span<const std::string> paths, Programs programs) {
    TestFinder finder(programs);
    for (const std::string& path : paths) finder.add_path(path);
    return finder.take();
}

} // namespace esokit::suite
