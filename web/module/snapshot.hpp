#pragma once

#include "web/module/request.hpp"

namespace esokit::web {

// Describes a paused machine as far as the page's `View` asks: one frame, its watches, and the values that are open.
class SnapshotTaker {
public:
    // Both must outlive it.
    SnapshotTaker(const Message& view, const Workspace& workspace);

    // All of a `Snapshot` but `written`.
    Message take(const Machine& machine) const;

private:
    Message describe_place(const Machine& machine, std::size_t frame) const;
    Message describe_frames(const Machine& machine, std::size_t chosen) const;
    Message describe_scope(const StateGroup& group) const;
    Message describe_watch(const Machine& machine, std::size_t frame, const std::string& expression) const;
    Message describe_value(const Binding& binding, const std::string& key) const;
    std::optional<std::size_t> opened_at(const std::string& key, std::size_t count, std::size_t page_size) const;

    const Message& view_;
    const Workspace& workspace_;
    std::vector<EditorOffsets> offsets_; // For each tab.
};

} // namespace esokit::web
