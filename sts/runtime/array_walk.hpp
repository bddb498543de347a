#pragma once

#include "common/error.hpp"
#include "common/memory/memory.hpp"
#include "sts/runtime/value.hpp"

#include <bit>

namespace esokit::sts {

// The path of a depth-first walk through nested arrays, kept off the C++ stack.
class ArrayWalk {
public:
    enum class Records { AsRows, AsValues };

    // `verb` says what cannot be done to an array that holds itself.
    explicit ArrayWalk(std::string_view verb, Records records = Records::AsRows) : verb_(verb), records_(records) {}

    // An endless descent repeats itself, so it is enough to compare with one ancestor, chosen as Brent does.
    void enter(const Array& array) {
        if (!path_.empty() && path_[std::bit_floor(path_.size()) - 1].array == &array)
            throw runtime_error(formatted("cannot {} an array that holds itself", verb_));
        path_.push_back({&array, 0});
    }

    bool is_done() const { return path_.empty(); }

    // The next element of the innermost array. At its end, leaves it and gives null.
    const Value* next() {
        Place& place = path_.back();
        if (place.index == place.array->size()) {
            path_.pop_back();
            return nullptr;
        }
        const bool is_field = records_ == Records::AsValues && place.array->shape() != nullptr;
        return &(is_field ? place.array->field(place.index++) : place.array->slot(place.index++)).contents();
    }

private:
    struct Place {
        const Array* array;
        std::size_t index;
    };

    std::string_view verb_;
    Records records_;
    Vector<Place> path_;
};

} // namespace esokit::sts
