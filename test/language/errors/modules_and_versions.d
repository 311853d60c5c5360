/// Imports, names from them, and the setting of versions.
//! one at a time: ldc2 stops at a module that it cannot find
module modules_and_versions;

import absent; // error: cannot find module `absent`
// note: looked for absent.d
import std.absent; // error: cannot find module `std.absent`
import guarded : secret; // error: `secret` of module `guarded` is not visible from here
import guarded; int guarded; // error: `guarded` is also the name of an import
// note: the other one is here
mixin template A() { int x; } mixin template B() { int x; } mixin A; mixin B; int y = x; // error: `x` matches conflicting symbols
struct S { version = Inner; } // error: `version = Inner` must be at module level
version = linux; // error: version identifier `linux` is reserved
version (Late) {} version = Late; // error: version `Late` is set after it was tested
