#include "sts/runtime/action.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "sts/runtime/text_form.hpp"

namespace esokit::sts {

void Call::wrong_type(std::size_t index, std::string_view wanted) const {
    fail(formatted("needs {} as argument {}, but got {}", wanted, index + 1, describe((*this)[index].type())));
}

void Call::wrong_type(std::size_t index, Type wanted) const {
    wrong_type(index, describe(wanted));
}

void Call::fail(std::string_view problem) const {
    throw runtime_error(formatted("`{}` {}", abbreviated(name_), problem));
}

} // namespace esokit::sts
