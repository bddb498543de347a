// The part of Evaluator::dispatch for the instructions that read the accumulator. dispatch.cpp has the macros.

HANDLER(Add)
    accumulator += number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Subtract)
    accumulator -= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Multiply)
    accumulator *= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Divide)
    accumulator /= number_in(ip->a);
    CONTINUE_RUN();

HANDLER(Modulo)
    accumulator = modulo(accumulator, number_in(ip->a));
    CONTINUE_RUN();

HANDLER(Power)
    REQUIRE(!std::isunordered(accumulator, number_in(ip->a)), fall_back); // It would not pass a NaN on.
    accumulator = std::pow(accumulator, number_in(ip->a));
    CONTINUE_RUN();

BIT_OPERATOR(ShiftLeft);
BIT_OPERATOR(ShiftRight);
BIT_OPERATOR(BitAnd);
BIT_OPERATOR(BitXor);
BIT_OPERATOR(BitOr);

HANDLER(SubtractFrom)
    accumulator = number_in(ip->a) - accumulator;
    CONTINUE_RUN();

HANDLER(DivideInto)
    accumulator = number_in(ip->a) / accumulator;
    CONTINUE_RUN();

HANDLER(AddProduct)
    accumulator += number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

HANDLER(SubtractProduct)
    accumulator -= number_in(ip->a) * number_in(ip->b);
    CONTINUE_RUN();

HANDLER(ApplyMath)
    REQUIRE(!std::isnan(accumulator), fall_back);
    accumulator = ip->a.math(accumulator);
    CONTINUE_RUN();

HANDLER(RoundDown)
    REQUIRE(std::bit_cast<std::uint64_t>(accumulator) < std::bit_cast<std::uint64_t>(0x1p63), on_ApplyMath);
    accumulator = static_cast<double>(static_cast<std::int64_t>(accumulator));
    CONTINUE_RUN();

HANDLER(Relate) {
    const double other = number_in(ip->a);
    const Answer answer = std::isunordered(accumulator, other) ? relate_others(accumulator, *ip, quirks())
                                                               : Answer{holds(ip->operation, accumulator, other)};
    REQUIRE(answer != Answer::Unknown, fall_back);
    accumulator = static_cast<int>(answer);
    CONTINUE_RUN();
}

HANDLER(CheckNumber)
    REQUIRE(!std::isnan(accumulator), fall_back);
    CONTINUE_RUN();

HANDLER(Copy)
    REQUIRE(is_proper(accumulator, *ip) && !Borrowed(accumulator)->is_array(), fall_back);
    CONTINUE_RUN();

HANDLER(Size)
    REQUIRE(!ip->reads_number, fall_back);
    if (Borrowed(accumulator)->is_array()) {
        accumulator = static_cast<double>(Borrowed(accumulator)->array().size());
        CONTINUE_RUN();
    }
    REQUIRE(Borrowed(accumulator)->is_string(), fall_back);
    accumulator = static_cast<double>(static_cast<std::int64_t>(Borrowed(accumulator)->text().size));
    CONTINUE_RUN();

HANDLER(TypeOf)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    accumulator = static_cast<int>(Borrowed(accumulator)->type());
    CONTINUE_RUN();

HANDLER(ByteString)
    REQUIRE(may_be_index(accumulator), fall_back);
    accumulator = borrowed_byte_string(store(), static_cast<char>(whole(accumulator)));
    CONTINUE_RUN();

HANDLER(ByteAt) {
    REQUIRE(has_byte(*Borrowed(accumulator), number_in(ip->a)), fall_back);
    const char byte = Borrowed(accumulator)->text().bytes()[whole(number_in(ip->a))];
    accumulator = quirks().signed_bytes ? int{static_cast<signed char>(byte)} : int{static_cast<unsigned char>(byte)};
    CONTINUE_RUN();
}

HANDLER(ElementAt) {
    const double index = number_in(ip->a);
    if (has_element(*Borrowed(accumulator), index)) [[likely]] {
        accumulator = element(*Borrowed(accumulator), index).contents().number();
        CONTINUE_RUN();
    }
    REQUIRE(has_byte(*Borrowed(accumulator), index), fall_back);
    accumulator = borrowed_byte_string(store(), Borrowed(accumulator)->text().bytes()[whole(index)]);
    CONTINUE_RUN();
}

HANDLER(ElementOf) {
    const Value& holder = contents_of(ip->a);
    if (has_element(holder, accumulator)) [[likely]] {
        accumulator = element(holder, accumulator).contents().number();
        CONTINUE_RUN();
    }
    REQUIRE(has_byte(holder, accumulator), fall_back);
    accumulator = borrowed_byte_string(store(), holder.text().bytes()[whole(accumulator)]);
    CONTINUE_RUN();
}

HANDLER(GetEntry) {
    Value* slot = nullptr;
    FIND_ENTRY(slot, *Borrowed(accumulator), contents_of(ip->a));
    LOAD_ENTRY(slot);
}

HANDLER(HasEntry) {
    Value* slot = nullptr;
    FIND_ENTRY(slot, *Borrowed(accumulator), contents_of(ip->a));
    accumulator = slot != nullptr ? 1 : 0;
    CONTINUE_RUN();
}

HANDLER(GetField) {
    REQUIRE(Borrowed(accumulator)->is_array(), fall_back);
    const Array& map = Borrowed(accumulator)->array();
    if (map.has_shape(*ip->a.field->shape)) [[likely]] {
        accumulator = map.field(ip->a.field->position).contents().number();
        CONTINUE_RUN();
    }
    BEFORE_THROWING();
    const Value* slot = find_field(*this, *Borrowed(accumulator), *ip->a.field);
    LOAD_ENTRY(slot);
}

HANDLER(Spill)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    put_number(contents_of(ip->a), accumulator); // A scratch symbol only borrows too.
    CONTINUE_RUN();

HANDLER(Alias) {
    REQUIRE(has_element(*Borrowed(accumulator), number_in(ip->a)), fall_back);
    Value& slot = element(*Borrowed(accumulator), number_in(ip->a));
    REQUIRE(try_share(store(), Borrowed(accumulator)->array(), slot), fall_back);
    ip->b.symbol->cell = &slot.cell();
    NEXT();
}

HANDLER(Change) {
    Cell& cell = *ip->a.symbol->cell;
    REQUIRE(cell.flags == 0 && is_proper(accumulator, *ip), fall_back);
    REQUIRE(!cell.value.is_function(), fall_back); // One of the run's guards may rest on it.
    assert(change_count_ < most_changes);
    changes_[change_count_++] = {&cell, cell.value.bits()};
    ::new (&cell.value) Value(counted_value(accumulator));
    NEXT();
}

HANDLER(PassToRoutine)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    routine_stack_.push({.bits = std::bit_cast<std::uint64_t>(accumulator)});
    NEXT();

HANDLER(LeaveRoutine)
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    if (meter.wants_attention()) [[unlikely]] {
        BEFORE_THROWING();
        accumulator = attend_and_keep(meter, accumulator);
    }
    ip = leave_routine(*ip->a.routine);
    CONTINUE_RUN();

HANDLER(Skip)
    ip = ip->moved(ip->jump);
    DISPATCH();

HANDLER(IfEqual)        JUMP_ON(==);
HANDLER(IfNotEqual)     JUMP_ON(!=);
HANDLER(IfLess)         JUMP_ON(<);
HANDLER(IfGreaterEqual) JUMP_ON(>=);
HANDLER(IfGreater)      JUMP_ON(>);
HANDLER(IfLessEqual)    JUMP_ON(<=);

HANDLER(IfSame)
    REQUIRE(!Borrowed(accumulator)->is_unbound(), fall_back);
    JUMP_IF((std::bit_cast<std::uint64_t>(accumulator) == ip->a.bits) == ip->flag);

HANDLER(IfTruth)
    if (!std::isnan(accumulator)) [[likely]] {
        JUMP_IF((accumulator != 0) == ip->flag);
    }
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    JUMP_IF(Borrowed(accumulator)->is_true() == ip->flag);

HANDLER(Push)
    if (!std::isnan(accumulator)) [[likely]] {
        put_number(*top++, accumulator);
        NEXT();
    }
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    ::new (top++) Value(counted_value(accumulator));
    NEXT();

HANDLER(PushElement) {
    const double index = number_in(ip->a);
    if (!has_element(*Borrowed(accumulator), index)) [[unlikely]] {
        REQUIRE(has_byte(*Borrowed(accumulator), index), fall_back);
        accumulator = borrowed_byte_string(store(), Borrowed(accumulator)->text().bytes()[whole(index)]);
        goto on_Push;
    }
    Value& slot = element(*Borrowed(accumulator), index);
    REQUIRE(try_share(store(), Borrowed(accumulator)->array(), slot), fall_back);
    ::new (top++) Value(Value::referring_to(slot.cell()));
    NEXT();
}

HANDLER(Assign) {
    Cell& cell = *ip->a.symbol->cell;
    REQUIRE(cell.flags == 0, fall_back);
    ASSIGN(cell.value, OWN_LABEL(assign_other));
}

HANDLER(Bind) {
    Symbol& symbol = *ip->a.symbol;
    REQUIRE(symbol.scope == scope_, OWN_LABEL(bind_anew));
    REQUIRE(symbol.cell->is_private(), OWN_LABEL(bind_anew));
    ASSIGN(symbol.cell->value, OWN_LABEL(bind_other));
OWN_LABEL(bind_anew):
    if (!std::isnan(accumulator)) [[likely]] {
        REQUIRE(try_new_local(symbol, accumulator), fall_back);
        NEXT();
    }
    REQUIRE(is_proper(accumulator, *ip) && try_new_local(symbol, accumulator), fall_back);
    NEXT();
}

HANDLER(Increase)
    REQUIRE(try_increase(*ip->a.symbol->cell, accumulator), fall_back);
    NEXT();

HANDLER(SetElement) {
    const Value& holder = contents_of(ip->a);
    REQUIRE(has_element(holder, number_in(ip->b)) && !holder.array().has_watchers(), fall_back);
    Value& slot = element(holder, number_in(ip->b));
    prefetch_along(last_written, &slot);
    Value* place = freely_writable(slot);
    REQUIRE(place != nullptr, fall_back);
    ASSIGN(*place, OWN_LABEL(set_element_to_other));
}

HANDLER(ChangeElement) {
    const Value& holder = contents_of(ip->a);
    REQUIRE(has_element(holder, number_in(ip->b)) && !holder.array().has_watchers(), fall_back);
    Value* place = freely_writable(element(holder, number_in(ip->b)));
    REQUIRE(place != nullptr && try_change(*place, ip->operation, accumulator), fall_back);
    NEXT();
}

HANDLER(Append) {
    Cell& cell = *ip->a.symbol->cell;
    REQUIRE(cell.flags == 0 && cell.value.is_array(), fall_back);
    Array& array = cell.value.array();
    REQUIRE(number_in(ip->b) >= static_cast<double>(array.size()), fall_back);
    REQUIRE(array.can_append(), OWN_LABEL(append_other));
    REQUIRE(!std::isnan(accumulator), OWN_LABEL(append_other));
    array.append(raw_value(accumulator));
    NEXT();
OWN_LABEL(append_other):
    REQUIRE(is_proper(accumulator, *ip), fall_back);
    BEFORE_THROWING();
    append_slowly(store(), cell.value, accumulator);
    NEXT();
}

HANDLER(SetField) {
    const Value& map = contents_of(ip->a);
    REQUIRE(map.is_array(), fall_back);
    Value* slot = nullptr;
    if (map.array().has_shape(*ip->b.field->shape)) [[likely]] {
        slot = &map.array().field(ip->b.field->position);
    } else {
        BEFORE_THROWING();
        slot = find_field(*this, map, *ip->b.field);
        REQUIRE(slot != nullptr, fall_back);
    }
    Value* place = freely_writable(*slot);
    REQUIRE(place != nullptr, fall_back);
    ASSIGN(*place, OWN_LABEL(set_field_to_other));
}

HANDLER(SetEntry) {
    Value* slot = nullptr;
    FIND_ENTRY(slot, contents_of(ip->a), contents_of(ip->b));
    Value* place = slot != nullptr ? freely_writable(*slot) : nullptr;
    REQUIRE(place != nullptr, fall_back);
    ASSIGN(*place, OWN_LABEL(set_entry_to_other));
}

HANDLER(ChangeEntry) {
    Value* slot = nullptr;
    FIND_ENTRY(slot, contents_of(ip->a), contents_of(ip->b));
    Value* place = slot != nullptr ? freely_writable(*slot) : nullptr;
    REQUIRE(place != nullptr && try_change(*place, ip->operation, accumulator), fall_back);
    NEXT();
}
