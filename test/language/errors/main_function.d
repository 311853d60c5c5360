/// The signatures that `main` cannot have.
//! one at a time: a program has one `main`
module main_function;

void main(lazy string[] arguments) {} // error: parameter `arguments` of `main` cannot be `lazy`
void main(int count) {} // error: `main` takes either no parameter or one `string[]`
float main() { return 0; } // error: `main` must return `int`, `void` or `noreturn`, not `float`
auto main() { return 1.5; } // error: `main` must return `int`, `void` or `noreturn`, not `double`
