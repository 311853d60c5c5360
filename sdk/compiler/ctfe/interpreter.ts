// Compile-time function execution: runs MIR, and hands back the result as static data or the failure as a diagnostic.
import type { MirFunction, MirSymbol, StaticData } from '../mir/ir.ts';
import { CompileError, errorAt, type Note, Unsupported } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import type { Target } from '../target/target.ts';
import { Budget, DEFAULT_LIMITS, type Limits } from './budget.ts';
import { loader } from './compile-instruction.ts';
import { freeze } from './freeze.ts';
import { advance } from './integers.ts';
import { Machine } from './machine.ts';
import { Memory } from './memory.ts';
import { Fault, type Pair, Pointer, Thrown, type Value } from './values.ts';

export { type FrozenGlobal, isFrozen } from './freeze.ts';

/** A view of the memory behind a pointer. Offsets are in bytes from it. */
export interface MemoryReader {
  /** The global or function that the pointer points into, if any. */
  readonly symbol: MirSymbol | undefined;
  /** Undefined for null. */
  pointerAt(offset: number): MemoryReader | undefined;
  /** The text of the `char` slice stored there. */
  textAt(offset: number): string;
}

export interface InterpreterOptions extends Partial<Limits> {
  /** Says what an uncaught exception is, such as its class and message. */
  readonly describeException?: (exception: MemoryReader) => string;
}

/** Deep recursion would bury the error under its notes. */
const MAX_CALL_NOTES = 16;

export class Interpreter {
  private readonly limits: Limits;
  private readonly memory: Memory;
  private readonly machine: Machine;

  constructor(
    target: Target,
    private readonly options: InterpreterOptions = {},
  ) {
    this.limits = { steps: options.steps ?? DEFAULT_LIMITS.steps, memory: options.memory ?? DEFAULT_LIMITS.memory };
    this.memory = new Memory(target, new Budget(this.limits));
    this.machine = new Machine(this.memory);
  }

  /**
   * `fn` takes one pointer, to `size` zeroed bytes, and writes its result there. Lowering a body or reading a
   * constant may start another evaluation in the middle of this one; each has limits of its own.
   */
  evaluate(fn: MirFunction, size: number, align: number): StaticData {
    const { memory, machine } = this;
    const code = machine.codeOf(fn);
    if (!code) throw new Error('the function to evaluate has no body');
    const outerBudget = memory.budget;
    memory.budget = new Budget(this.limits);
    try {
      memory.budget.reserve(size);
      const result = memory.allocateSlot(size, align);
      const frame = code.initialFrame.slice();
      frame[code.parameters[0].id] = result;
      machine.run(code, frame);
      return freeze(result.allocation, fn.loc);
    } catch (caught) {
      if (!(caught instanceof Fault)) throw caught;
      const [loc = fn.loc, ...callers] = caught.trace;
      const diagnostic = errorAt(
        caught.isLimit ? 'limit' : 'ctfe',
        loc,
        caught.message + this.detailOf(caught),
        callNotes(callers),
      );
      throw caught.isLimit ? new Unsupported(diagnostic) : new CompileError([diagnostic]);
    } finally {
      memory.budget = outerBudget;
    }
  }

  private detailOf(stop: Fault): string {
    const { describeException } = this.options;
    const exception = stop instanceof Thrown ? this.readerAt(stop.exception) : undefined;
    if (exception === undefined || describeException === undefined) return '';
    try {
      return `: ${describeException(exception)}`;
    } catch (caught) {
      // An exception that cannot be read is still worth reporting.
      if (caught instanceof Fault) return '';
      throw caught;
    }
  }

  private readerAt(address: Value): MemoryReader | undefined {
    if (!(address instanceof Pointer)) return undefined;
    const { memory } = this;
    const load = (type: 'ptr' | 'slice', offset: number): Value =>
      loader(type, memory)(advance(address, offset, memory.wordBits));
    return {
      symbol: address.allocation.symbol,
      pointerAt: (offset) => this.readerAt(load('ptr', offset)),
      textAt: (offset) => memory.text(load('slice', offset) as Pair),
    };
  }
}

function callNotes(callers: readonly Location[]): Note[] {
  const notes: Note[] = callers.map((loc) => ({ message: 'called from here', loc }));
  const omitted = notes.length - MAX_CALL_NOTES;
  if (omitted > 1) notes.splice(MAX_CALL_NOTES / 2, omitted, { message: `${omitted} more calls` });
  return notes;
}
