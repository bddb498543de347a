#include "embed/sts_bridge.hpp"

#include "common/error.hpp"

#include <algorithm>
#include <list>
#include <mutex>

namespace esokit {

// Where tickets are handed back, from any thread.
struct StsBridge::Returns {
    std::mutex mutex;
    std::list<std::uint64_t> keys;
};

class StsBridge::Ticket {
public:
    Ticket(std::shared_ptr<Returns> returns, std::uint64_t key) : returns_(std::move(returns)), key_{key} {}
    ~Ticket() {
        const std::lock_guard lock(returns_->mutex);
        returns_->keys.splice(returns_->keys.end(), key_);
    }
    Ticket(const Ticket&) = delete;
    Ticket& operator=(const Ticket&) = delete;

    bool is_from(const StsBridge& bridge) const { return returns_ == bridge.returns_; }
    std::uint64_t key() const { return key_.front(); }

private:
    std::shared_ptr<Returns> returns_;
    std::list<std::uint64_t> key_; // One node, made ahead so that the destructor need not allocate.
};

struct StsBridge::HostObject final : sts::Resource, Metered {
    explicit HostObject(StsValue::Reference shared) : reference(std::move(shared)) {}
    StsValue::Reference reference;
};

// A small value can unfold to a huge copy, because arrays share their elements. So the copy must fit the limit too.
struct StsBridge::Copy {
    Meter& meter;
    std::size_t bytes = 0;
    std::vector<const sts::Array*> enclosing = {};

    void add(std::size_t more) { meter.check_room(bytes += more); }
};

StsBridge::StsBridge(sts::Store& store) : store_(store), returns_(std::make_shared<Returns>()) {}

sts::Value StsBridge::to_machine(const StsValue& value, std::size_t depth) {
    switch (value.type()) {
    case StsValue::Type::Nil: return {};
    case StsValue::Type::Number: return sts::Value(value.as_number());
    case StsValue::Type::Boolean: return sts::Value::boolean(value.as_boolean());
    case StsValue::Type::String: return store_.string(value.as_string());
    case StsValue::Type::Array: break;
    default: return reference_to_machine(std::get<StsValue::Reference>(value.data_));
    }
    if (depth == max_nesting) throw nesting_error("arrays from the host");
    sts::Value array = store_.array(value.as_array().size());
    for (const StsValue& element : value.as_array()) store_.append(array, to_machine(element, depth + 1));
    return array;
}

sts::Value StsBridge::reference_to_machine(const StsValue::Reference& reference) {
    if (reference.pointer_type != typeid(Ticket*)) return store_.external(std::make_unique<HostObject>(reference));
    const auto* ticket = static_cast<const Ticket*>(reference.object.get());
    if (ticket == nullptr) return {}; // It was moved from.
    if (!ticket->is_from(*this)) throw usage_error("a function or a socket cannot go to another interpreter");
    return loans_.at(ticket->key()).value;
}

StsValue StsBridge::to_host(const sts::Value& value) {
    Copy copy{store_.meter()};
    return copy_value(value.contents(), copy);
}

StsValue::Array StsBridge::to_host(std::span<const sts::Value> slots) {
    Copy copy{store_.meter()};
    return copy_slots(slots, copy);
}

StsValue StsBridge::copy_value(const sts::Value& value, Copy& copy) {
    switch (value.type()) {
    case sts::Type::Nil: return {};
    case sts::Type::Number: return value.number();
    case sts::Type::Boolean: return value.is_true();
    case sts::Type::String: copy.add(value.string().size()); return value.string();
    case sts::Type::Array: break;
    default: return reference_to_host(value);
    }
    if (copy.enclosing.size() == max_nesting) {
        if (std::ranges::find(copy.enclosing, &value.array()) != copy.enclosing.end())
            throw runtime_error("an array that holds itself cannot go to the host");
        throw nesting_error("arrays for the host");
    }
    copy.enclosing.push_back(&value.array());
    StsValue::Array elements = copy_slots(value.array().slots(), copy);
    copy.enclosing.pop_back();
    return elements;
}

StsValue::Array StsBridge::copy_slots(std::span<const sts::Value> slots, Copy& copy) {
    copy.meter.poll();
    copy.add(slots.size() * sizeof(StsValue));
    StsValue::Array elements;
    elements.reserve(slots.size());
    for (const sts::Value& slot : slots) elements.push_back(copy_value(slot.contents(), copy));
    return elements;
}

StsValue StsBridge::reference_to_host(const sts::Value& value) {
    if (const auto* object = value.is_external() ? value.external().as<HostObject>() : nullptr)
        return StsValue(object->reference);

    Loan& loan = loans_.try_emplace(value.bits(), Loan{value, {}}).first->second;
    std::shared_ptr<const Ticket> ticket = loan.ticket.lock();
    if (!ticket) loan.ticket = ticket = std::make_shared<const Ticket>(returns_, value.bits());
    const auto type = value.is_function() ? StsValue::Type::Function : StsValue::Type::External;
    return StsValue(StsValue::Reference{type, typeid(Ticket*), std::move(ticket)});
}

void StsBridge::release_returned() {
    if (loans_.empty()) return;
    std::list<std::uint64_t> keys;
    {
        const std::lock_guard lock(returns_->mutex);
        keys.swap(returns_->keys);
    }
    for (const std::uint64_t key : keys) {
        const auto loan = loans_.find(key);
        if (loan != loans_.end() && loan->second.ticket.expired()) loans_.erase(loan);
    }
}

} // namespace esokit
