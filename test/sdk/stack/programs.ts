// Programs whose worst path runs, with an interrupt at its deepest point, and which measure their stack by painting it.
import type { Optimization } from '../../../sdk/index.ts';

export interface PaintedProgram {
  readonly name: string;
  /** Defines `void work()`, which calls `deepest!N()` on its worst path, and may define `void onInterrupt()`. */
  readonly code: string;
  readonly optimization?: Optimization;
}

const HARNESS = `
import core.volatile, ldc.llvmasm;
extern (C) extern __gshared uint __stack_end;
__gshared uint seed = 3, interrupts;
uint opaque() { return volatileLoad(&seed); }

pragma(inline, true) void touch(size_t n)(ref uint[n] words) { foreach (ref word; words) volatileStore(&word, 1); }
pragma(inline, false) void use(size_t n)() { uint[n] words = void; touch(words); }

pragma(inline, true) void interruptNow()
{
    version (ARM)
    {
        const before = volatileLoad(&interrupts);
        volatileStore(cast(uint*) 0xE000_ED04, 1 << 28);
        while (volatileLoad(&interrupts) == before) {}
    }
    else
        __asm("int3", "~{memory}");
}
pragma(inline, false) void deepest(size_t n)() { uint[n] words = void; touch(words); interruptNow(); touch(words); }

pragma(inline, true) void handle()
{
    static if (is(typeof(onInterrupt()))) onInterrupt(); else use!8();
    volatileStore(&interrupts, volatileLoad(&interrupts) + 1);
}
version (ARM) extern (C) void PendSV_Handler() { handle(); }
else extern (C) void Breakpoint_Handler() { handle(); }

enum paint = 0xA5C3_5A3C;
pragma(inline, false) void run() { work(); }
int main()
{
    uint* bottom = cast(uint*)(cast(size_t) &__stack_end - 5800);
    version (ARM) uint* top = __asm!(uint*)("mov $0, sp", "=r");
    else version (X86) uint* top = __asm!(uint*)("mov %esp, $0", "=r");
    else uint* top = __asm!(uint*)("mov %rsp, $0", "=r");
    for (uint* word = bottom; word < top - 16; word++) volatileStore(word, paint);
    run();
    while (volatileLoad(bottom) == paint) bottom++;
    return volatileLoad(&interrupts) ? cast(int)(cast(size_t) &__stack_end - cast(size_t) bottom) : -1;
}`;

export function sourceOf({ code }: PaintedProgram): string {
  return `${HARNESS}\n${code}`;
}

export const PAINTED_PROGRAMS: readonly PaintedProgram[] = [
  { name: 'one frame', code: 'void work() { deepest!40(); }' },
  {
    name: 'a chain of calls, unoptimised',
    optimization: 'O0',
    code: `void level(int n)() { uint[n * 4] words = void; touch(words); static if (n > 1) level!(n - 1)(); else deepest!40(); }
      void work() { level!6(); }`,
  },
  {
    name: 'the deeper of two branches',
    code: 'void work() { if (opaque() == 3) deepest!120(); else use!60(); use!30(); }',
  },
  { name: 'a frame of kilobytes', optimization: 'O2', code: 'void work() { deepest!1030(); }' },
  {
    name: 'a table of function pointers',
    code: `int small(int x) { use!10(); return x; } int large(int x) { deepest!100(); return x; }
      void otherType(long, long) { use!900(); }
      __gshared int function(int)[2] table = [&small, &large]; __gshared auto unrelated = &otherType;
      void work() { table[opaque() & 1](1); volatileStore(&seed, cast(uint) cast(size_t) unrelated); }`,
  },
  {
    name: 'a delegate',
    optimization: 'O1',
    code: `pragma(inline, false) void twice(scope void delegate(uint) action) { action(1); action(2); }
      void work() { uint sum; twice((n) { sum += n; }); twice((n) { deepest!70(); sum += n; }); volatileStore(&seed, sum); }`,
  },
  {
    name: 'virtual methods that call one another',
    code: `class Shape { int area() { return 1; } int report() { use!5(); return area() + 1; } }
      class Big : Shape { override int area() { deepest!90(); return 2; } override int report() { return area() * 2; } }
      __gshared Shape[2] shapes = [new Shape, new Big];
      void work() { volatileStore(&seed, shapes[opaque() & 1].report()); }`,
  },
  {
    name: 'interfaces',
    optimization: 'Oz',
    code: `interface Source { int next(); } interface Sink { int drain(); }
      class Deep : Source { int next() { deepest!80(); return 1; } } class Flat : Source { int next() { return 2; } }
      class Pump : Sink { int drain() { return sources[opaque() & 1].next() + 1; } } class Idle : Sink { int drain() { return 0; } }
      __gshared Source[2] sources; __gshared Sink[2] sinks;
      void work() { sources[0] = new Flat; sources[1] = new Deep; sinks[0] = new Idle; sinks[1] = new Pump; sinks[opaque() & 1].drain(); }`,
  },
  {
    name: 'opApply',
    optimization: 'O0',
    code: `struct Three { int opApply(scope int delegate(int) body) { foreach (i; 0 .. 3) if (auto r = body(i)) return r; return 0; } }
      void work() { foreach (i; Three()) if (i == 2) deepest!60(); }`,
  },
  {
    name: 'structs by value',
    code: `struct Block { uint[40] words; }
      pragma(inline, false) Block pass(Block a, Block b) { touch(a.words); touch(b.words); deepest!40(); return opaque() ? a : b; }
      void work() { Block a, b; touch(a.words); touch(b.words); auto c = pass(a, b); touch(c.words); }`,
  },
  {
    name: 'arguments on the stack',
    optimization: 'O2',
    code: `pragma(inline, false) uint many(uint a, uint b, uint c, uint d, uint e, uint f, uint g, uint h, uint i, uint j)
      { deepest!40(); return a * b + c * d + e * f + g * h + i * j; }
      void work() { alias o = opaque; volatileStore(&seed, many(o, o, o, o, o, o, o, o, o, o)); }`,
  },
  {
    name: 'a variadic function',
    code: `import core.stdc.stdarg;
      extern (C) int sum(int count, ...) { va_list list; va_start(list, count); int total; while (count--) total += va_arg!int(list); deepest!50(); return total; }
      void work() { volatileStore(&seed, sum(opaque() + 3, 1, 2, 3, 4, 5, 6)); }`,
  },
  {
    name: 'division helpers in the handler',
    code: `__gshared ulong wide = 0x1234_5678_9ABC_DEF0;
      void onInterrupt() { wide = wide / (ulong(opaque()) << 33 | 1) + wide % opaque(); } void work() { deepest!50(); }`,
  },
  {
    name: 'floating point in the program and the handler',
    code: `__gshared double total = 1.5; __gshared float gain = 2;
      void onInterrupt() { total = total / opaque() + 0.25; } void work() { gain *= opaque(); deepest!60(); total += gain; }`,
  },
  {
    name: 'snprintf in the handler',
    code: `import core.stdc.stdio;
      void onInterrupt() { char[32] text; snprintf(text.ptr, text.length, "%12s %08x", "padded".ptr, opaque()); }
      void work() { deepest!150(); }`,
  },
  {
    name: 'a switch with tail calls',
    optimization: 'O3',
    code: `void work() { switch (opaque()) { case 0: return use!3(); case 1: return use!11(); case 2: return use!23();
      case 3: return deepest!77(); case 4: return use!31(); case 5: return use!47(); default: } }`,
  },
  {
    name: 'an over-aligned local',
    code: 'void work() { align(64) uint[32] words = void; touch(words); deepest!90(); touch(words); }',
  },
  {
    name: 'destructors and scope guards',
    optimization: 'O1',
    code: `struct Guard { uint[10] words; ~this() { touch(words); deepest!50(); } }
      void work() { scope (exit) use!20(); Guard first; if (opaque() == 9) return; Guard second; }`,
  },
  {
    name: 'code that LLVM outlines',
    optimization: 'Oz',
    code: `void a(uint) { use!4(); } void b(uint) { deepest!64(); } __gshared void function(uint)[2] hooks = [&a, &b];
      pragma(inline, false) void step(uint n)() { use!n(); hooks[opaque() & 1](opaque() * 77 + opaque() * 1001); use!n(); }
      void work() { static foreach (n; 1 .. 7) step!n(); }`,
  },
  {
    name: 'inline assembly that pushes',
    code: `void onInterrupt() {
        version (ARM) __asm("sub sp, #256; push {r0, r1}; pop {r0, r1}; add sp, #256", "~{memory}");
        else version (X86) __asm("subl $$256, %esp; pushl %eax; popl %eax; addl $$256, %esp", "~{memory},~{flags}");
        else __asm("subq $$256, %rsp; pushq %rax; popq %rax; addq $$256, %rsp", "~{memory},~{flags}");
      }
      void work() { deepest!40(); }`,
  },
  {
    name: 'two handlers, nested where they can be',
    code: `version (ARM) {
        extern (C) void SysTick_Handler() { use!50(); volatileStore(&seed, 0); }
        pragma(inline, false) void onInterrupt() {
          uint[30] words = void; touch(words);
          volatileStore(cast(uint*) 0xE000_ED04, 1 << 26); while (opaque() != 0) {} touch(words);
        }
        void work() { volatileStore(cast(uint*) 0xE000_ED20, 0x00C0_0000); deepest!40(); }
      } else {
        extern (C) void Overflow_Handler() { use!50(); }
        void onInterrupt() { uint[90] words = void; touch(words); __asm("int $$4", "~{memory}"); touch(words); }
        void work() { deepest!40(); }
      }`,
  },
  {
    name: 'a callback in the handler, with checks',
    code: `void quiet(ubyte[] bytes) { bytes[opaque()] = 1; } void busy(ubyte[] bytes) { assert(bytes.length > opaque()); use!70(); }
      __gshared void function(ubyte[]) callback = &quiet;
      void onInterrupt() { ubyte[16] bytes; callback(bytes); } void work() { if (opaque()) callback = &busy; deepest!40(); }`,
  },
];
