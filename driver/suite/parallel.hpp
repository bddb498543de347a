#pragma once

#include <cstddef>
#include <functional>

namespace esokit::suite {

// Throws when the work should be given up.
using Check = std::function<void()>;

// Calls `work` for each index below `count`, in order of starting, on this many threads. After an exception no more is
// started and the `check` that `work` is given throws; the first exception passes on once all have returned.
void for_each_in_parallel(std::size_t count, std::size_t threads, const Check& check,
                          const std::function<void(std::size_t, const Check&)>& work);

// The processors that this process may use.
std::size_t processor_count();

} // namespace esokit::suite
