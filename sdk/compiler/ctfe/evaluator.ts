// Evaluates typed expressions for the semantic pass: lowers one, runs it, and spells out the result.

import { lowerThunk } from '../lower/functions.ts';
import { Unit } from '../lower/unit.ts';
import type { StaticData } from '../mir/ir.ts';
import type { Compilation, Evaluator } from '../model/compilation.ts';
import { qualifiedName } from '../model/print.ts';
import type { Expr } from '../model/tree.ts';
import { alignOf, sizeOf } from '../semantic/queries.ts';
import { DEFAULT_LIMITS } from './budget.ts';
import { literalOf } from './evaluator-results.ts';
import { Interpreter, type MemoryReader } from './interpreter.ts';
import { protectReadOnly } from './read-only-results.ts';

export class CompileTimeEvaluator implements Evaluator {
  /** The image is lowered into the same unit, so that results may point to its symbols. */
  readonly unit: Unit;
  private readonly interpreter: Interpreter;

  constructor(compilation: Compilation) {
    this.unit = new Unit(compilation, (e) => {
      const data = this.run(e);
      protectReadOnly(this.unit, [{ type: e.type, data }]);
      return data;
    });
    const factor = compilation.options.ctfeLimit ?? 1;
    this.interpreter = new Interpreter(compilation.target, {
      steps: DEFAULT_LIMITS.steps * factor,
      memory: DEFAULT_LIMITS.memory * factor,
      describeException: (thrown) => this.describe(thrown),
    });
  }

  evaluate(value: Expr): Expr {
    return literalOf(this.unit, value, this.run(value));
  }

  private run(e: Expr): StaticData {
    const { target } = this.unit;
    return this.interpreter.evaluate(lowerThunk(this.unit, e), sizeOf(e.type, target), alignOf(e.type, target));
  }

  /** The message is the first field of `Throwable`, after the object's two hidden words. */
  private describe(exception: MemoryReader): string {
    const vtable = exception.pointerAt(0)?.symbol;
    const owner = vtable && this.unit.vtables.get(vtable)?.owner;
    const message = exception.textAt(2 * this.unit.target.pointerSize);
    return `${owner ? qualifiedName(owner) : 'Throwable'}(${JSON.stringify(message)})`;
  }
}
