/// A PC's interrupt descriptor table, and a weak default for every handler, which reports a fault.
module dmetal.arch.x86.start.exceptions;

import dmetal.arch.x86.failure : reportFault;
import dmetal.arch.x86.start.entry : _dmetal_interrupt_entries, entrySize, firstInterrupt, InterruptFrame, vectorCount;
import dmetal.arch.x86.start.paging : isInStackGuard;
import dmetal.arch.x86.start.pic : acknowledgeLine, initializeControllers;
import dmetal.board : handlerDeclarations, vectorHandlers;
import ldc.attributes : assumeUsed;
import ldc.llvmasm : __asm;

private
{
    enum doubleFault = 8;
    enum pageFault = 14;

    enum codeSelector = 0x08;
    enum dataSelector = 0x10;
    enum ushort taskSelector = 0x18;
    enum presentInterruptGate = 0x8E;
    enum ulong availableTaskState = 0x89;

    struct Gate
    {
        ushort offsetLow;
        ushort selector;
        ubyte stackIndex;
        ubyte type;
        ushort offsetHigh;
        version (X86_64) ulong offsetTop;
    }

    alias TaskState = uint[26];

    extern (C) extern __gshared ulong _dmetal_segments;
    __gshared Gate[vectorCount] gates;
    __gshared TaskState taskState;
    /// With a stack of their own, faults are still reported when the program's has overflowed.
    align(16) __gshared ubyte[16 * 1024] emergencyStack;
    __gshared InterruptFrame* currentFrame;

    enum string handlerAddresses = () {
        string list;
        foreach (vector; 0 .. vectorCount)
        {
            const isNamed = vector < vectorHandlers.length && vectorHandlers[vector].length != 0;
            list ~= "&" ~ (isNamed ? vectorHandlers[vector] : "_dmetal_unhandled") ~ ", ";
        }
        return list;
    }();
}

/// Only within a handler.
ref InterruptFrame interruptedFrame() @nogc nothrow
{
    return *currentFrame;
}

void installExceptionHandlers() @nogc nothrow
{
    initializeControllers();
    foreach (vector, ref gate; gates)
    {
        const entry = cast(size_t) &_dmetal_interrupt_entries + vector * entrySize;
        gate.offsetLow = cast(ushort) entry;
        gate.selector = codeSelector;
        version (X86_64)
            gate.stackIndex = 1;
        gate.type = presentInterruptGate;
        gate.offsetHigh = cast(ushort)(entry >> 16);
    }
    installEmergencyStack(cast(uint)(cast(size_t) emergencyStack.ptr + emergencyStack.length));
    describeTask(taskSelector, taskState);
    __asm("ltr ${0:w}", "r,~{memory}", taskSelector);

    // The operand is a 16-bit limit with the address right after it.
    size_t[2] operand = void;
    operand[0] = (gates.sizeof - 1) << (8 * size_t.sizeof - 16);
    operand[1] = cast(size_t) gates.ptr;
    __asm("lidt -2($0)", "r,~{memory}", &operand[1]);
}

private void describeTask(ushort selector, ref TaskState state) @nogc nothrow
{
    const ulong base = cast(size_t) state.ptr;
    (&_dmetal_segments)[selector / 8] =
        (state.sizeof - 1) | (base & 0xFF_FFFF) << 16 | availableTaskState << 40 | (base >> 24) << 56;
}

version (X86_64)
{
    private void installEmergencyStack(uint end) @nogc nothrow
    {
        enum firstInterruptStackWord = 9;
        taskState[firstInterruptStackWord] = end;
    }
}
else
{
    /// The words of a task state.
    private enum Task { pageTables = 7, ip = 8, flags = 9, sp = 14, bp = 15, es = 18, cs, ss, ds }

    private __gshared TaskState doubleFaultTask;

    /// An overflow leaves no room for a page fault's frame, and so is a double fault. Only a task switch survives it.
    private void installEmergencyStack(uint end) @nogc nothrow
    {
        import dmetal.arch.x86.start.paging : topTable;

        enum ushort selector = 0x20;
        enum presentTaskGate = 0x85;
        enum alwaysSetFlag = 2;
        doubleFaultTask[Task.pageTables] = topTable;
        doubleFaultTask[Task.ip] = cast(uint) &_dmetal_double_fault;
        doubleFaultTask[Task.flags] = alwaysSetFlag;
        // As after a call.
        doubleFaultTask[Task.sp] = end - 4;
        doubleFaultTask[Task.cs] = codeSelector;
        doubleFaultTask[Task.es] = doubleFaultTask[Task.ss] = doubleFaultTask[Task.ds] = dataSelector;
        describeTask(selector, doubleFaultTask);
        gates[doubleFault] = Gate(0, selector, 0, presentTaskGate);
    }

    extern (C) void _dmetal_double_fault()
    {
        // The task switch has turned the floating-point units off.
        __asm("clts", "~{memory}");
        reportDoubleFault();
    }

    private pragma(inline, false) void reportDoubleFault()
    {
        InterruptFrame frame;
        frame.vector = doubleFault;
        frame.ip = taskState[Task.ip];
        frame.bp = taskState[Task.bp];
        currentFrame = &frame;
        _dmetal_unhandled();
    }
}

extern (C):

private alias Handler = void function();

pragma(DMetal_weak_alias, _dmetal_unhandled) mixin(handlerDeclarations);

immutable Handler[vectorCount] _dmetal_vectors = mixin("[" ~ handlerAddresses ~ "]");

/// Interrupts stay masked until the handler returns, so the controller may hear of its end beforehand.
void _dmetal_dispatch(InterruptFrame* frame)
{
    if (frame.vector >= firstInterrupt && !acknowledgeLine(cast(uint) frame.vector - firstInterrupt))
        return;
    InterruptFrame* outer = currentFrame;
    currentFrame = frame;
    _dmetal_vectors.ptr[frame.vector]();
    currentFrame = outer;
}

pragma(inline, false) void _dmetal_unhandled()
{
    const vector = currentFrame.vector;
    const isFromPaging = vector == pageFault || vector == doubleFault;
    const overflowed = isFromPaging && isInStackGuard(__asm!size_t("mov %cr2, $0", "=r"));
    version (X86)
        const sp = vector == doubleFault ? taskState[Task.sp] : currentFrame.sp;
    else
        const sp = currentFrame.sp;
    reportFault(vector, currentFrame.ip, overflowed, sp, currentFrame.bp, currentFrame.errorCode);
}
