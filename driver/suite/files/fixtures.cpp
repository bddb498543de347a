#include "driver/suite/files/fixtures.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "platform/files.hpp"

#include <algorithm>
#include <cerrno>

namespace esokit::suite {
namespace {

namespace fs = std::filesystem;

bool is_within(const fs::path& path, const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

// A link to a missing file has a destination too, since writing to the link makes that file.
fs::path destination_of(fs::path link) {
    constexpr int most_links = 40;
    for (int count = 0; count < most_links; ++count) {
        if (!fs::is_symlink(link)) return link;
        link = fs::weakly_canonical(link.parent_path() / fs::read_symlink(link));
    }
    throw fs::filesystem_error({}, link, std::make_error_code(std::errc::too_many_symbolic_link_levels));
}

Error refused_fixture(const fs::path& path, std::string_view cause) {
    return usage_error(formatted("cannot use `{}` as a fixture: {}", visible(path.string()), cause));
}

} // namespace

Fixtures::Fixtures(const fs::path& folder) {
    fs::path current = folder;
    try {
        root_ = fs::canonical(folder);
        const fs::path beside = fs::canonical(fs::absolute(folder).parent_path());
        if (root_ == beside || !is_within(root_, beside))
            throw refused_fixture(folder, "it is a link that leads outside the folders beside its .test file");
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root_)) {
            current = folder / entry.path().lexically_relative(root_);
            add(entry, folder);
        }
    } catch (const fs::filesystem_error& error) {
        throw refused_fixture(current, error.code().message());
    }
}

void Fixtures::add(const fs::directory_entry& entry, const fs::path& shown_root) {
    Entry& added = entries_.emplace_back(Entry{entry.path().lexically_relative(root_), entry.symlink_status().type()});
    const fs::path shown = shown_root / added.path;
    if (added.type == fs::file_type::symlink) {
        const fs::path destination = destination_of(entry.path());
        if (!is_within(destination, root_))
            throw refused_fixture(shown,
                                  formatted("it is a link that leads outside `{}`", visible(shown_root.string())));
        added.target = destination.lexically_relative(entry.path().parent_path());
    } else if (added.type == fs::file_type::regular) {
        if (!platform::open_file(entry.path(), platform::OpenMode::Read))
            throw refused_fixture(shown, describe_errno(errno));
    } else if (added.type != fs::file_type::directory) {
        throw refused_fixture(shown, "it is not a file, a folder or a link");
    }
}

void Fixtures::copy_to(const fs::path& scratch) const {
    for (const Entry& entry : entries_) {
        const fs::path copy = scratch / entry.path;
        std::error_code failure;
        if (entry.type == fs::file_type::directory)
            fs::create_directory(copy, failure);
        else if (entry.type == fs::file_type::symlink)
            fs::create_symlink(entry.target, copy, failure);
        else if (fs::copy_file(root_ / entry.path, copy, failure)) // A suite may be installed read-only.
            fs::permissions(copy, fs::perms::owner_write, fs::perm_options::add, failure);
        if (failure) throw refused_fixture(root_ / entry.path, failure.message());
    }
}

} // namespace esokit::suite
