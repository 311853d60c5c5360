/// What other modules may not use.
module guarded;

private int secret;
struct Sealed { private this(int) {} }
