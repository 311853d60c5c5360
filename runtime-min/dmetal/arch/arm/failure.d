/// The ways into a failure report on Cortex-M.
module dmetal.arch.arm.failure;

import ldc.attributes : naked;
import ldc.llvmasm : __asm, __ir;

@nogc nothrow:

package(dmetal) enum reportedMachine = 0;

private
{
    /// A stack that the program has set up itself may be where the spare one is, so that is kept.
    enum leaveStack = `
        cpsid i
        ldr r6, =__stack_end
        cmp sp, r6
        bhi 1f
        ldr r6, =__heap_end
        mov sp, r6
    1:`;
    /// Where a check joins `_dmetal_unhandled`, as exception 0 with its return address for a return code.
    enum joint = "22";
    enum reportCheck = "movs r1, #0; ldr r6, =__heap_end; bl _dmetal_unhandled + " ~ joint ~ "; .ltorg";

    package(dmetal) enum checkFailed = "mov r2, lr; mov r3, sp" ~ leaveStack ~ reportCheck;
    package(dmetal) enum checkFailedWith = "mov r4, lr; mov r5, sp" ~ leaveStack
        ~ "bl _dmetal_send_failure_message; mov r2, r4; mov r3, r5;" ~ reportCheck;

    static if (__traits(targetHasFeature, "thumb2"))
    {
        /// CFSR, HFSR, DFSR, MMFAR and BFAR, which the baseline cores lack.
        enum faultStatus = "ldr r0, =0xE000ED28; movs r1, #5";
        enum toLimitedWords = "usat r1, #11, r1, asr #2";
    }
    else
    {
        enum faultStatus = "movs r1, #0";
        enum toLimitedWords = "lsrs r1, #2; lsrs r0, r1, #11; beq 5f; ldr r1, =2047; 5:";
    }
}

/**
 * Reports the exception that has just been taken. It trusts no stack, since an overflow may be the cause. The
 * frame is the one that `dmetal.failure.report` sends. It is assembly because every image has to carry it.
 */
extern (C) @naked noreturn _dmetal_unhandled()
{
    enum code = `
    0:  cpsid i
        mov r2, lr
        mov r3, sp
        lsls r0, r2, #29        @ bit 2 of the return code: the frame is on the process stack
        bpl 1f
        mrs r3, psp
    1:  ldr r6, =__heap_end
        mov sp, r6
        mrs r1, ipsr

        .org 0b + ` ~ joint ~ `
        movs r0, #0             @ the machine
        mov r4, r7              @ the frame pointer
        ldr r5, =__stack_end    @ only what is known to be RAM is read: from r5 to r6
        cmp r3, r5
        bhi 2f
        mov r6, r5
    2:  ldr r5, =__stack_start
        cmp r3, r5
        blo 3f
        mov r5, r3
    3:  push {r0-r5}

        movs r0, #'F'           @ Frame.fault
        bl _dmetal_begin_frame
        mov r0, sp
        movs r1, #6
        bl _dmetal_send_words
    ` ~ faultStatus ~ `
        bl _dmetal_send_words
        subs r1, r6, r5
        bhs 4f
        movs r1, #0
    4:  ` ~ toLimitedWords ~ `
        mov r0, r5
        bl _dmetal_send_words
        movs r0, #134           @ abortStatus
        bl _dmetal_exit
        .ltorg
    `;
    __asm(code, "");
    __ir!("unreachable", noreturn)();
}
