#pragma once

#include "sahutorepol/library/primitives.hpp"

// Small functions that no program wrote. A conversion or a callback may run a program's own code, so all that can lead
// to one is compiled to instructions too, and the machine never calls itself.
namespace esokit::sahutorepol {

// Takes an object, gives one of its members its default value or that of the library, and returns it.
Function& build_initializer(Runtime& runtime, Module& module, char owner, Name member, Span library = {});
// Takes the function's arguments and then what its closure holds, and calls it. The shapes that hold a value all hold
// one of the same type.
Function& build_worker(Runtime& runtime, Function& function, Vector<Function*> shapes = {});

// These are built on first use.

// Calls its argument with the value that it holds.
Function& fisher(Runtime& runtime, char type);
// Holds a slice and its start, and passes the start only to a callback with two parameters.
Function& slice_fisher(Runtime& runtime);
// A primitive as a value. That of a member holds its owner.
Function& primitive_stub(Runtime& runtime, const Builtin& primitive);
// Stores its argument in the cell that it holds.
Function& catcher(Runtime& runtime, Module& module, char type);
// The same, as `__mr`.
Function& return_method_stub(Runtime& runtime);
// Runs in place of `callee`: fits arguments of these types to its parameters, then calls it.
Function& adapter(Runtime& runtime, Function& callee, Signature arguments);

} // namespace esokit::sahutorepol
