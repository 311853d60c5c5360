/// Calls of one constructor from another.
module constructors;

class Base { this(int) {} }

void outside() { super(); } // error: `super(...)` can be called only in a constructor
class NoneAbove { this() { super(1); } } // error: the base class of `NoneAbove` has no constructor
class Itself { this() { this(); } } // error: the constructor calls itself
class Loops : Base { this() { foreach (i; 0 .. 2) super(i); } } // error: a constructor cannot be called in a loop, in a `switch` or after a label
class Twice : Base { this() { super(1); super(2); } } // error: a constructor has already been called
class Sometimes : Base { this(bool b) { if (b) super(1); } } // error: one path through the constructor does not call the other constructor
class Returns { this() { return 1; } } // error: a constructor cannot return a value
struct NoBase { void f() { auto x = super; } } // error: `NoBase` has no base class
