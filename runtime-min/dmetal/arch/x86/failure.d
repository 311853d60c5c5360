/// The ways into a failure report on a PC.
module dmetal.arch.x86.failure;

import dmetal.cpu : maskInterrupts;
import dmetal.failure : report;
import ldc.llvmasm : __asm;

@nogc nothrow:

/// Above every exception's number.
private enum failedCheck = 256;

version (X86_64)
{
    package(dmetal) enum reportedMachine = 2;
    private enum leaveStack = "cli; popq %rbx; movq %rsp, %r12; movl $$__heap_end, %esp;";
    private enum reportCheck = "movq %rbx, %rdi; movq %r12, %rsi; movq %rbp, %rdx; call _dmetal_report_check";
    package(dmetal) enum checkFailedWith = leaveStack ~ "call _dmetal_send_failure_message;" ~ reportCheck;
}
else
{
    package(dmetal) enum reportedMachine = 1;
    private enum leaveStack = "cli; popl %ebx; movl %esp, %esi; movl $$__heap_end, %esp;";
    private enum reportCheck = "pushl %eax; pushl %ebp; pushl %esi; pushl %ebx; call _dmetal_report_check";
    package(dmetal) enum checkFailedWith = leaveStack
        ~ "subl $$8, %esp; pushl 4(%esi); pushl (%esi); call _dmetal_send_failure_message;" ~ reportCheck;
}
package(dmetal) enum checkFailed = leaveStack ~ reportCheck;

extern (C) noreturn _dmetal_report_check(size_t returnAddress, size_t* stack, size_t framePointer)
{
    report(failedCheck, returnAddress, stack, framePointer, null);
}

noreturn reportFault(size_t exception, size_t instruction, bool stackOverflowed,
    size_t stackPointer, size_t framePointer, size_t errorCode)
{
    maskInterrupts();
    size_t[3] status = [errorCode, __asm!size_t("mov %cr2, $0", "=r"), stackOverflowed];
    report(exception, instruction, cast(size_t*) stackPointer, framePointer, status);
}
