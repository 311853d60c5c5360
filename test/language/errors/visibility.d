/// What other modules may not see.
module visibility;

import drivers.clock, drivers.pins;
import drivers.pins : missing; // error: missing

int a() { return secret; } // error: secret
int b() { return divider; } // error: divider
int c(Oscillator x) { return x.trim; } // error: trim
int d(Oscillator x) { return x.source; } // error: source
void e(Oscillator x) { x.calibrate(); } // error: calibrate
int f(Peripheral x) { return x.state; } // error: state
void g() { new Peripheral(1); } // error: not visible // only dmetal: ldc2 misses it if the private overload is declared first
void h() { start(); } // error: start
// note: drivers.clock
// note: drivers.pins
int i() { return drivers.clock.pinCount; } // error: pinCount

class Own : Peripheral { int get() { return state; } }
