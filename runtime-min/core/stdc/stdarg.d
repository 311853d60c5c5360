/// C's <stdarg.h>. The compiler starts and copies a list; `va_list` and `va_arg` are the architecture's.
module core.stdc.stdarg;

import dmetal.arch : archPackage;

mixin("public import ", archPackage, ".arguments;");

@system nothrow @nogc:

pragma(LDC_va_start) void va_start(T)(out va_list ap, ref T parmn);
pragma(LDC_va_copy) void va_copy(out va_list dest, va_list src);
pragma(LDC_va_end) void va_end(va_list ap);
