/// Declarations that need one another, whose answers do not depend on which is asked for first.
module declaration_order;

import output;

static if (is(typeof(late))) enum sawLate = true;
else enum sawLate = false;
static if (true) enum late = 1;
static if (is(typeof(late))) enum sawEarlier = true;

struct Node { Tree* tree; static if (Tree.sizeof > 1) int weight; }
struct Tree { Node* root; }
enum nodeFields = Node.tupleof.length;

int even()(int n) { return n == 0 ? 1 : odd(n - 1); }
int odd()(int n) { return n == 0 ? 0 : even(n - 1); }
int parity(int n) { return even(n); }
int oddness(int n) { return odd(n); }

mixin template Constants() { enum mixedIn = 21; }
mixin Constants;
mixin("enum doubled = mixedIn * 2;");

class Derived : Base { override int value() { return 2; } }
class Base { int value() { return 1; } auto derive() { return new Derived; } }

void run(ref Output o)
{
    o.show(sawLate, sawEarlier, nodeFields, parity(4), oddness(4), doubled, new Base().derive.value); //= false true 2 1 0 42 2
}
