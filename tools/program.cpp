#include "tools/program.hpp"

namespace esokit {
namespace {

class Nowhere final : public Reader, public Writer {
public:
    std::size_t read_some(std::span<char> /*buffer*/) override { return 0; }
    std::size_t write_some(std::string_view bytes) override { return bytes.size(); }
};

Nowhere& nowhere() {
    static Nowhere instance;
    return instance;
}

} // namespace

Reader& no_input() {
    return nowhere();
}

Writer& no_output() {
    return nowhere();
}

} // namespace esokit
