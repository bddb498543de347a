#include "platform/paths.hpp"
#include "tests/unit/catch.hpp"

#include <random>

namespace esokit::platform {
namespace {

struct OnWindows {
    OnWindows() { set_path_syntax(PathSyntax::Windows); }
    ~OnWindows() { set_path_syntax(PathSyntax::Posix); }
};

TEST_CASE("A POSIX path has only slashes") {
    CHECK(root_of("C:\\a").empty());
    CHECK(root_of("//a/b") == "/");
    CHECK(folder_of("a/b\\c") == "a/");
    CHECK(full_path("/w", "link/../NUL. ") == "/w/link/../NUL. ");
    CHECK(share_or_device_of("//a/b/c").empty());
    CHECK(split_path_list("a;b::c") == std::vector<std::string>{"a;b", "c"});
    CHECK(fold_case("Path") == "Path");
}

TEST_CASE_METHOD(OnWindows, "A Windows path has one full form") {
    const std::pair<std::string, std::string> cases[] = {
        {R"(a\b/c)", "C:/w/a/b/c"},
        {R"(..\..\..\a)", "C:/a"},
        {R"(\a)", "C:/a"},
        {"c:a", "C:/w/a"},
        {"d:a", "D:/a"},
        {R"(d:\)", "D:/"},
        {R"(a.\b . )", "C:/w/a/b"},
        {R"(\\?\d:\a\..\b)", "D:/b"},
        {R"(\\server\share\..\a)", "//server/share/a"},
        {R"(\\?\unc\server\share)", "//server/share/"},
        {R"(a\nul.)", "//./nul"},
        {"COM1", "//./COM1"},
        {"aux.sts", "C:/w/aux.sts"},
        {R"(\\.\pipe\a)", "//./pipe/a"},
        {"a:b:c", ""},
        {"name::$DATA", ""},
        {R"(a\D:\b)", ""},
        {R"(.. \a)", ""},
        {R"(\??\C:\a)", ""},
        {R"(\\server)", ""},
        {"*.sts", ""},
    };
    for (const auto& test : cases) {
        INFO(test.first);
        CHECK(full_path(R"(C:\w)", test.first) == test.second);
    }
    CHECK(full_path(R"(\\server\share\w)", R"(\a)") == "//server/share/a");
}

TEST_CASE_METHOD(OnWindows, "Windows has its own folders, lists and shares") {
    CHECK(folder_of(R"(a/b\c)") == R"(a/b\)");
    CHECK(folder_of("C:a") == "C:");
    CHECK(as_prefix("C:") == "C:");
    CHECK_FALSE(is_absolute("/a"));
    CHECK(split_path_list(R"(C:\a;;D:\b)") == std::vector<std::string>{R"(C:\a)", R"(D:\b)"});
    CHECK(share_or_device_of(R"(\\?\UNC\Server\Share\a:b)") == "//SERVER/SHARE/");
    CHECK(share_or_device_of(R"(a\con)") == "//./CON/");
    CHECK(share_or_device_of(R"(\\?\C:\a)").empty());
}

TEST_CASE_METHOD(OnWindows, "A full path leaves Windows nothing to interpret") {
    const std::string pieces[] = {"/", "\\", "\\", "\\\\", ".", "..", " ", "a", "b", "C:", "d:", "?", "UNC", "NUL"};
    std::mt19937 random(1);
    int valid = 0;
    for (int round = 0; round < 5000; ++round) {
        std::string path;
        for (auto count = random() % 9; count > 0; --count) path += pieces[random() % std::size(pieces)];
        const std::string full = full_path("C:/w", path);
        if (full.empty()) continue;
        ++valid;
        INFO(path << " is " << full);
        REQUIRE(full_path("E:/other", full) == full);
        REQUIRE(share_or_device_of(full) == share_or_device_of(path));
        const std::string names = '/' + as_prefix(full.substr(root_of(full).size()));
        for (const char* part : {"\\", "//", "./", " /", ":"}) REQUIRE(names.find(part) == std::string::npos);
    }
    CHECK(valid > 1000);
}

} // namespace
} // namespace esokit::platform
