// Refuses data that no linker could place, before its bytes are worked out.

import { isDefinition } from '../lower/symbols.ts';
import type { MirGlobal } from '../mir/ir.ts';
import { fail } from '../source/diagnostic.ts';

/** LLVM drops what it can fold or what is never read, and the linker then says exactly what is too much. */
const SLACK = 4 * 2 ** 20;

export class DataBudget {
  private used = 0;
  private largest: MirGlobal | undefined;

  constructor(private readonly memorySize = Number.POSITIVE_INFINITY) {}

  /** False once there is too much, which is reported once. */
  admits(global: MirGlobal): boolean {
    const limit = this.memorySize + SLACK;
    if (this.used > limit) return false;
    if (global.declaration ? !isDefinition(global.declaration) : global.binding !== 'private') return true;
    this.used += global.size;
    const largest = this.largest && this.largest.size >= global.size ? this.largest : global;
    this.largest = largest;
    if (this.used <= limit) return true;
    const name = largest.declaration ? `\`${largest.displayName}\`` : 'this value';
    return fail(
      'does-not-fit',
      largest.loc,
      `the program does not fit: its data takes at least ${this.used} bytes, of which ${name} takes ${largest.size}, but the board has ${this.memorySize} bytes of memory in all`,
    );
  }
}
