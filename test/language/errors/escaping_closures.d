/// A delegate or a nested struct may use the variables of a function only while that runs.
//! only dmetal: there is no garbage collector
module escaping_closures;

__gshared int delegate() handler;

int delegate() returned(int x) { return () => x; } // error: closure
// note: `escaping_closures.returned` is called by `escaping_closures.main`
// note: `scope`
void stored(int x) { handler = () => x; } // error: closure
void keep(int delegate() dg) { handler = dg; }
void passed(int x) { keep(() => x); } // error: closure
auto nested(int x) { struct Reader { int get() { return x; } } return Reader(); } // error: outlive

int call(scope int delegate() dg) { return dg(); }
int harmless(int x) { auto local = () => x; handler = delegate() => 1; return call(() => x) + local(); }

void main()
{
    returned(1);
    stored(1);
    passed(1);
    nested(1).get();
    harmless(1);
}
