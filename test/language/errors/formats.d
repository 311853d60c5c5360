/// The formats of `printf` and `scanf`, against their arguments.
module formats;

import core.stdc.config : c_long;
import core.stdc.stdarg : va_list;
import core.stdc.stdio;

pragma(scanf) extern (C) int parse(const char* format, ...);

void prints(long big, c_long native, size_t size, short small, float ratio, char* text, va_list rest)
{
    printf("%lld %ld %zu %hd %c %f %-*.*s %p %#x 100%%", big, native, size, small, 'a', ratio, 8, 3, text, text, small);
    printf("%d", big); // warning: `%d` takes `int`, but `big` is of type `long`
    printf("%lld", small); // warning: `%lld` takes `long`, but `small` is of type `short`
    printf("%*s", big, text); // warning: `%*s` takes `int`
    printf("%s", small); // warning: `%s` takes `char*`
    snprintf(text, size, "%u", ratio); // warning: `%u` takes `uint`
    printf("%d %x", small); // warning: there is no argument for `%x`
    printf("%05s", text); // warning: `%05s` is not a valid format specifier
    vprintf("%d %y", rest); // warning: `%y` is not a valid format specifier
    enum format = "%" ~ "f";
    printf(format, small); // warning: `%f` takes `double`
}

void scans(int whole, ushort small, float ratio, char* text)
{
    parse("%d %*d %hu %f %8s", &whole, &small, &ratio, text);
    parse("%d", whole); // warning: `%d` takes `int*`
    parse("%u", &whole); // warning: `%u` takes `uint*`
    parse("%lf", &ratio); // warning: `%lf` takes `double*`
}
