/// Side effects that an empty sequence leaves out, as in ldc2, get a warning.
module lost_side_effects;

struct Empty {}
Empty make();
void take();

void quiet(Empty empty) { take(empty.tupleof); alias Result = typeof(take(make().tupleof)); }
void lossy() { take(make().tupleof); } // warning: side effects // only dmetal: ldc2 drops them in silence
