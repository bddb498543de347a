#pragma once

#include "esokit/sts_value.hpp"
#include "sts/runtime/store.hpp"

#include <cstdint>
#include <memory>
#include <span>

namespace esokit {

// Carries values between the host and one machine, whose meter must be current.
//
// A machine's value must die on its thread and before its Store, and the host cannot be held to that. So a function,
// or an external value that a script made, stays here, and the host gets a ticket for it.
class StsBridge {
public:
    explicit StsBridge(sts::Store& store);

    sts::Value to_machine(const StsValue& value, std::size_t depth = 0);
    StsValue to_host(const sts::Value& value);
    StsValue::Array to_host(std::span<const sts::Value> slots);

    // Frees the values whose tickets are gone.
    void release_returned();

private:
    struct Returns;
    class Ticket;
    struct HostObject;
    struct Copy;

    struct Loan {
        sts::Value value;
        std::weak_ptr<const Ticket> ticket;
    };

    sts::Value reference_to_machine(const StsValue::Reference& reference);
    StsValue reference_to_host(const sts::Value& value);
    StsValue copy_value(const sts::Value& value, Copy& copy);
    StsValue::Array copy_slots(std::span<const sts::Value> slots, Copy& copy);

    sts::Store& store_;
    std::shared_ptr<Returns> returns_;
    HashMap<std::uint64_t, Loan> loans_; // By the value's bits, so that one value has one ticket.
};

} // namespace esokit
