/// Module declarations that do not parse.
//! one at a time: a file has one
@safe module module_declaration; // error: a module cannot be `@safe`
module module_declaration int a; // error: expected `;` after the name of the module, not `int`
module 1; // error: expected the name of the module, not `1`
