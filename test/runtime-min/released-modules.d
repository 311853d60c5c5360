// The modules of the first release, which programs and profiles may name. Members are listed where code has moved.
module released_modules;

static import core.atomic, core.bitop, core.exception, core.interpolation, core.lifetime, core.math, core.stdc.config,
    core.stdc.ctype, core.stdc.errno, core.stdc.limits, core.stdc.math, core.stdc.stddef, core.stdc.stdint,
    core.stdc.stdio, core.stdc.stdlib, core.stdc.string, core.vararg, core.volatile, dmetal.builtins.atomic,
    dmetal.builtins.generic.basics, dmetal.builtins.generic.exponential, dmetal.builtins.generic.rounding,
    dmetal.builtins.generic.series, dmetal.builtins.generic.softfloat, dmetal.builtins.generic.trigonometric,
    dmetal.builtins.generic.unpacked, dmetal.builtins.generic.words, dmetal.builtins.math_basics,
    dmetal.builtins.math_exponential, dmetal.builtins.math_rounding, dmetal.builtins.math_trigonometric,
    dmetal.chip.lm3s6965, dmetal.chip.nrf, dmetal.chip.rp2040, dmetal.chip.stm32_clocks, dmetal.chip.stm32f1,
    dmetal.chip.stm32f4, dmetal.chip.tm4c123, dmetal.console, dmetal.delay, dmetal.exit, dmetal.facts, dmetal.format,
    dmetal.format.pieces, dmetal.format.values, dmetal.gpio.cmsdk, dmetal.gpio.nrf, dmetal.gpio, dmetal.gpio.rp2040,
    dmetal.gpio.stellaris, dmetal.gpio.stm32f1, dmetal.gpio.stm32f4, dmetal.heap, dmetal.i2c.designware,
    dmetal.i2c.nrf, dmetal.i2c, dmetal.i2c.stm32, dmetal.libc.allocation, dmetal.libc.arithmetic,
    dmetal.libc.characters, dmetal.libc.errors, dmetal.libc.output, dmetal.libc, dmetal.libc.parse_float,
    dmetal.libc.parse_integer, dmetal.libc.print, dmetal.libc.print_float, dmetal.libc.sorting, dmetal.libc.streams,
    dmetal.libc.strings, dmetal.libc.termination, dmetal.loader.frames, dmetal.loader.main, dmetal.loader.nrf_flash,
    dmetal.loader.store, dmetal.lowering.arrays, dmetal.lowering.associative, dmetal.lowering.basics,
    dmetal.lowering.classes, dmetal.lowering.hash, dmetal.lowering.lifetime, dmetal.lowering.math,
    dmetal.lowering.project_runtime, dmetal.lowering.traits, dmetal.lowering.typeinfo, dmetal.lowering.utf,
    dmetal.mmio, dmetal.peripheral, dmetal.recall, dmetal.register, dmetal.spi.nrf, dmetal.spi, dmetal.spi.pl022,
    dmetal.spi.stm32, dmetal.start.program, dmetal.test.agent, dmetal.test.operands, dmetal.test, dmetal.time,
    dmetal.timer.nrf, dmetal.timer, dmetal.timer.pit, dmetal.timer.systick, dmetal.uart.cmsdk,
    dmetal.uart.console_functions, dmetal.uart.none, dmetal.uart.nrf, dmetal.uart.ns16550, dmetal.uart,
    dmetal.uart.pl011, dmetal.uart.stm32, dmetal.wire, ldc.attributes, ldc.intrinsics, ldc.llvmasm;

import core.stdc.stdarg : va_list, va_start, va_copy, va_end, va_arg;
import dmetal.builtins.integer : __ashldi3, __muldi3;
import dmetal.builtins.memory : memcpy, memmove, memset, memcmp, bcmp, memchr, strlen;
import dmetal.cpu : maskInterrupts, maskInterruptsForGood, restoreInterrupts, waitForInterrupt;
import dmetal.failure : _dmetal_check_failed, _dmetal_check_failed_with, _dmetal_send_failure_message,
    _dmetal_send_words;
import dmetal.interrupt : interrupt, priorityLevels, vectorOf, enableInterrupt, disableInterrupt, triggerInterrupt,
    isInterruptPending, setPriority, critical, sleepUntil;

version (ARM)
{
    import core.stdc.stdarg : __va_list;
    import dmetal.builtins.division : __aeabi_uidiv, __aeabi_ldivmod, __udivmoddi4;
    import dmetal.builtins.integer : __aeabi_lmul;
    import dmetal.builtins.memory : __aeabi_memcpy;
    import dmetal.builtins.soft_double : __aeabi_dadd;
    import dmetal.builtins.soft_float : __aeabi_fadd;
    import dmetal.failure : _dmetal_unhandled;
    import dmetal.interrupt.nvic : enable, trigger, isPending, setPriority, sleepMasked;
    import dmetal.loader.cortex_m : enableConsoleInterrupt, disableConsoleInterrupt, clearConsoleInterrupt,
        sleepUntilConsoleInterrupt, resetBoard, enterImage;
    import dmetal.loader.forwarding : _dmetal_forward, _dmetal_forwarding_table;
    import dmetal.loader.processor : resetBoard, enterImage;
    import dmetal.start.cortex_m : Reset_Handler, _dmetal_vectors;
    import dmetal.start.vendor : _dmetal_take_over, _dmetal_no_operation;
}
version (X86_64)
{
    import core.stdc.stdarg : __va_list, __va_list_tag;
    import dmetal.builtins.division : __udivti3;
    import dmetal.builtins.soft_double : __adddf3;
    import dmetal.builtins.soft_float : __addsf3;
    import dmetal.cpu : readPort, writePort;
    import dmetal.failure : _dmetal_report_check, reportFault;
    import dmetal.interrupt : interruptedFrame;
    import dmetal.interrupt.pic : _dmetal_unmask_interrupts, enable, trigger, isPending, sleepMasked;
    import dmetal.loader.pc : routeConsoleToNmi, resetBoard;
    import dmetal.loader.processor : resetBoard, routeConsoleToNmi;
    import dmetal.start.pc : multibootInformation, _dmetal_multiboot_information, _dmetal_multiboot_header, _start,
        _dmetal_start;
    import dmetal.start.pc_entry : firstInterrupt, vectorCount, entrySize, InterruptFrame, _dmetal_interrupt_entries;
    import dmetal.start.pc_exceptions : interruptedFrame, installExceptionHandlers, _dmetal_vectors, _dmetal_dispatch,
        _dmetal_unhandled;
    import dmetal.start.pc_paging : enterLongMode, unmapGuardPages, topTable, isInStackGuard;
    import dmetal.start.pc_pic : initializeControllers, enableLine, isLinePending, acknowledgeLine;
}
