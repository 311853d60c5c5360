/// What `@interrupt` can mark, and names that look like those of handlers.
//! one at a time: handlers are checked only in a program without other errors
//! not under ldc2: it has no `dmetal.interrupt`
module interrupt_handlers;

import dmetal.interrupt;

@interrupt("SysTick") @interrupt("PendSV") void f() {} // error: a function can have only one `@interrupt`
@interrupt("") void f() {} // error: `@interrupt` needs the name of an interrupt, as in `@interrupt("SysTick")`
@interrupt("SysTick") int variable; // error: `@interrupt` is for functions
@interrupt("Systick") void f() {} // error: did you mean `SysTick`?
// note: its interrupts are
@interrupt("PendSV") void f(int) {} // error: an interrupt handler takes no parameters, returns `void`, and is global or
@interrupt("PendSV") void f() {} @interrupt("PendSV") void g() {} // error: `PendSV_Handler` is defined twice
// note: the other definition is here
import dmetal.time; @interrupt("SysTick") void f() {} export auto now() { return &countTick; } // error: `dmetal.time` needs `SysTick_Handler` for itself
void PendSV_Handler() {} // warning: `PendSV_Handler` is no interrupt handler unless it is a global `extern(C)`
extern(C) void Pendsv_Handler() {} // warning: did you mean `PendSV_Handler`?

void main() {}
