#include "sahutorepol/vm/evaluator.hpp"

#include "common/error.hpp"
#include "sahutorepol/analysis/libraries.hpp"
#include "sahutorepol/analysis/messages.hpp"
#include "sahutorepol/analysis/program.hpp"
#include "sahutorepol/compiler/stubs.hpp"
#include "sahutorepol/runtime/describe.hpp"
#include "sahutorepol/syntax/parser.hpp"

namespace esokit::sahutorepol {

Evaluator::Evaluator(Host& host, Options options, std::uint32_t hot_count)
    : Machine(host, std::move(options)), runtime_(host, this->options().quirks), optimizer_(runtime_),
      hot_count_(hot_count), main_(runtime_.code.modules.emplace_back()) {
    runtime_.mark_frames = [this] { stack_.mark(runtime_.heap); };
}

int Evaluator::run(std::span<const SourcePtr> files) {
    for (const SourcePtr& file : files) {
        main_.source = file;
        files_.push_back(&main_);
        run_top_level(compile_into(main_, parse(file, host())).top_level);
    }
    return 0;
}

EntryResult Evaluator::enter(const SourcePtr& entry) {
    stack_.clear();
    // A library that failed may have been mended since.
    std::erase_if(files_, [](const Module* module) { return !module->has_finished(); });
    optimizer_.start_entry();
    runtime_.collect();
    const CompiledFile compiled = compile_into(main_, parse_entry(entry, host()));
    run_top_level(compiled.top_level);
    if (!compiled.value) return {};
    return {describe_value(compiled.value->type, main_.slots[compiled.value->index], Detail::Full), std::nullopt};
}

CompiledFile Evaluator::compile_into(Module& module, SyntaxTree tree) {
    const Resolver resolver(tree.root, options().quirks);
    return compile(tree, resolver, runtime_, module, {.with_steps = is_stepping(), .with_loop_sites = is_optimizing()});
}

void Evaluator::push_top_level(const Function& function) {
    function.module->frame_index = stack_.frames().size();
    stack_.push_plain(function, host().meter());
}

void Evaluator::run_top_level(const Function& function) {
    push_top_level(function);
    dispatch();
    stack_.clear();
}

void Evaluator::collect() {
    if (probe_ == nullptr) runtime_.collect();
}

// Near the limit on depth only plain code runs, since an inlined call does not check it.
const Function& Evaluator::choose_code(Function& callee, std::size_t caller_depth) {
    const std::size_t depth = caller_depth + (callee.is_visible ? 1 : 0);
    host().meter().check_depth(depth);
    if (probe_ != nullptr) return callee;
    const bool has_variants = is_optimizing() && callee.has_variants();
    if (callee.best == nullptr && !has_variants && (++callee.heat >= hot_count_ || callee.has_loop))
        callee.best = is_optimizing() ? &optimized_or_plain(callee) : &callee;
    const Function* code = has_variants ? variant_of(callee) : callee.best;
    return code != nullptr && depth + code->inlined_depth <= host().meter().limits().max_depth ? *code : callee;
}

const Function& Evaluator::optimized_or_plain(Function& plain, std::span<Function* const> given_functions) {
    note_progress();
    const Function* optimized = optimizer_.optimize(plain, given_functions);
    return optimized != nullptr ? *optimized : plain;
}

// The last variant that there is room for assumes nothing, so it suits every call.
const Function* Evaluator::variant_of(Function& callee) {
    constexpr std::size_t most_variants = 8;
    const Frame& caller = *stack_.innermost();
    const auto given = [&](std::size_t index) {
        const Word argument = caller.registers[caller.pc->extra.call->arguments[index]];
        return (*callee.signature)[index] == 'f' ? &as<Closure>(argument).function : nullptr;
    };
    for (const auto& [functions, code] : callee.variants) {
        std::size_t matched = 0;
        while (matched < functions.size() && functions[matched] == given(matched)) ++matched;
        if (matched == functions.size()) return code;
    }
    Vector<Function*> functions(callee.variants.size() + 1 < most_variants ? callee.signature->size() : 0);
    for (std::size_t index = 0; index < functions.size(); ++index) functions[index] = given(index);
    const Function* code = &optimized_or_plain(callee, functions);
    callee.variants.emplace_back(std::move(functions), code);
    return code;
}

Word Evaluator::open_closure(const Function& worker, Word closure, std::uint32_t& shape) {
    const Vector<Function*>& shapes = (worker.is_optimized() ? *worker.plain : worker).shapes;
    auto& opened = as<Closure>(closure);
    shape = static_cast<std::uint32_t>(std::ranges::find(shapes, &opened.function) - shapes.begin());
    assert(shape < shapes.size());
    const Layout& held = opened.function.held;
    if (held.size() == 0) return undeclared;
    return held.types.front() == cell_type ? as<Cell>(opened.held()[0]).value : opened.held()[0];
}

void Evaluator::warm_up(LoopSite& loop) {
    if (loop.heat == hot_count_ || ++loop.heat < hot_count_) return;
    note_progress();
    loop.optimized = optimizer_.optimize(loop);
    stack_.innermost()->registers = loop.top_level->module->slots.data();
}

// An optimized loop leaves its module's progress at the loop's header, where it was when the loop was optimized.
void Evaluator::note_progress() {
    const auto note = [&](Module& module) {
        if (module.has_finished()) return;
        const Frame& frame = stack_.frames()[module.frame_index];
        if (frame.function == module.top_level) module.progress = frame.function->position_of(frame.pc);
    };
    note(main_);
    for (Module* module : files_) note(*module);
}

Word Evaluator::add_big(Word first, Word second, Word third) {
    host().meter().poll();
    collect_if_due();
    Integer sum = integer_of(first) + integer_of(second);
    if (third != 0) sum += integer_of(third);
    return integer_word(runtime_.heap, std::move(sum));
}

Word Evaluator::subtract_big(Word first, Word second) {
    host().meter().poll();
    collect_if_due();
    return integer_word(runtime_.heap, integer_of(first) - integer_of(second));
}

Word Evaluator::make_object(char letter, const Module& module) {
    host().meter().poll();
    collect_if_due();
    const Type* type = module.types[letter];
    if (type == nullptr) refuse_missing(Name({&letter, 1}), messages::undefined_type(letter));
    auto* object = runtime_.heap.make_with_tail<Object>(type->members.size() * sizeof(Word), *type);
    std::ranges::transform(type->members, object->members(), &Type::Member::initial);
    return word_of(object);
}

bool Evaluator::find_member(MemberSite& site, const Type& type) {
    const auto index = type.find(site.name);
    if (index) site = {site.name, &type, *index};
    return index.has_value();
}

bool Evaluator::build_member(Word object, std::uint32_t index, Word& result) {
    Function& function = *as<Object>(object).type.members[index].function;
    if (function.role == Function::Role::Initializer) {
        stack_.push_plain(function, host().meter())->registers[0] = object;
        return true;
    }
    collect_if_due();
    result = runtime_.make_closure(function, {object});
    return false;
}

bool Evaluator::run_library(LibrarySite& site) {
    host().meter().poll();
    if (site.module != nullptr && site.module->has_finished()) return false;
    if (names_primitives(site.library)) {
        site.module = &primitives_module();
        return false;
    }
    const SourcePtr source = find_library(host(), site.library);
    if (source == nullptr) throw runtime_error(messages::no_library(site.library.text()));
    for (Module* module : files_) {
        if (!is_same_file(*module->source, *source)) continue;
        if (!module->has_finished()) refuse_cycle(*module);
        site.module = module;
        return false;
    }
    site.module = &runtime_.code.modules.emplace_back();
    site.module->source = source;
    files_.push_back(site.module);
    push_top_level(compile_into(*site.module, parse(source, host())).top_level);
    return true;
}

Word Evaluator::take_variable(const LibrarySite& site) {
    if (!site.can_be_taken()) refuse_take(site);
    return *site.module->value_of(site.taken);
}

void Evaluator::take_type(const LibrarySite& site) {
    const char letter = site.taken.type();
    if (site.module->types[letter] == nullptr) refuse_take(site);
    site.taker->types[letter] = site.module->types[letter];
}

Module& Evaluator::primitives_module() {
    if (primitives_ != nullptr) return *primitives_;
    Module& module = runtime_.code.modules.emplace_back();
    for (const Builtin& primitive : builtins()) {
        if (primitive.role != Builtin::Role::Library) continue;
        module.slot_of(Name(primitive.name));
        module.slots.push_back(runtime_.make_closure(primitive_stub(runtime_, primitive), {}));
    }
    module.progress = SIZE_MAX;
    return *(primitives_ = &module);
}

void Evaluator::refuse_undeclared(Name name) const {
    refuse_missing(name, messages::undeclared_name(name, names_in_sight(visible_call(0))));
}

// A run keeps no tree, so the file is parsed again to find a definition that has yet to run.
void Evaluator::refuse_missing(Name name, std::string message) const {
    Error error = runtime_error(std::move(message));
    const Span use = frame(0).span;
    const auto is_its_source = [&](const SourcePtr& source) { return source.get() == use.source; };
    const auto source = std::ranges::find_if(runtime_.code.sources, is_its_source);
    if (source != runtime_.code.sources.end())
        if (const auto definition = ParsedFile(*source, options().quirks).definition_of(name, use.offset))
            error.diagnostic().notes.push_back(messages::later_definition(*definition));
    throw std::move(error);
}

void Evaluator::refuse_member(const Type& type, Name name) {
    std::vector<std::string> known;
    for (const Type::Member& member : type.members) known.push_back(member.name.string());
    throw runtime_error(messages::no_member(type.letter, name, known));
}

void Evaluator::refuse_take(const LibrarySite& site) {
    std::vector<std::string> known;
    for (const Name name : site.module->layout.names)
        if (!name.is_local() && site.module->value_of(name)) known.push_back(name.string());
    throw runtime_error(messages::not_in_library(site.library.text(), site.taken, known));
}

void Evaluator::refuse_cycle(const Module& module) const {
    std::string chain;
    for (const Frame& frame : stack_.frames())
        if (frame.function->is_top_level() && (frame.function->module == &module || !chain.empty()))
            chain += frame.function->source->name() + " -> ";
    throw runtime_error(formatted("libraries take from each other in a cycle: {}{}", chain, module.source->name()));
}

} // namespace esokit::sahutorepol
