#pragma once

#include "common/machine.hpp"
#include "esokit/esokit.hpp"

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace esokit::embed {

// A Host set up from the public Settings, and what it collects.
class Session {
public:
    explicit Session(const Settings& settings);

    Host& host() { return host_; }
    Transcript take_transcript();

private:
    class Feeder final : public Reader {
    public:
        explicit Feeder(const Settings& settings) : first_(settings.input), rest_(settings.read_input) {}
        std::size_t read_some(std::span<char> buffer) override;

    private:
        StringReader first_;
        std::function<std::size_t(std::span<char>)> rest_;
    };

    class Collector final : public Writer {
    public:
        explicit Collector(std::function<void(std::string_view)> receiver) : receiver_(std::move(receiver)) {}
        std::size_t write_some(std::string_view bytes) override;
        std::string take() { return kept_.take(); }

    private:
        std::function<void(std::string_view)> receiver_;
        StringWriter kept_;
    };

    void keep_warning(const Diagnostic& warning);

    Feeder input_;
    Collector output_;
    Collector errors_;
    std::vector<Diagnostic> warnings_;
    std::size_t warning_bytes_ = 0;
    Host host_;
};

// An unknown quirk is a usage error.
Options options_for(const Settings& settings);

} // namespace esokit::embed
