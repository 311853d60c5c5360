/// Modules with static constructors may not import each other.
//! only dmetal: ldc2's programs find the cycle when they start
module constructor_cycle;

import cycle_partner;

static this() {} // error: cycle
// note: cycle_partner

void main() {}
