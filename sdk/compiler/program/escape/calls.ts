// Follows pointers into the functions that a call may reach, and lets them escape where the code is not known.

import { isKind, takesArgumentTypes } from '../../lower/representation.ts';
import { calledType } from '../../model/classify.ts';
import { contextOf } from '../../model/nesting.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { CallExpr, Expr } from '../../model/tree.ts';
import { type FunctionType, isByReference, type Parameter, type Type } from '../../model/types.ts';
import { bodyOf, destructorOf, structInside } from '../../semantic/queries.ts';
import { Closure, unwrap } from './activation.ts';
import type { Flow } from './flow.ts';
import { memoryRoutineOf } from './memory-routines.ts';
import { DELEGATE, FRAME, type Shape, type Shapes } from './pointer-shapes.ts';
import {
  join,
  Loan,
  type Memory,
  NOTHING,
  NOWHERE,
  type Pointers,
  pointersIn,
  scalar,
  type Value,
} from './points-to.ts';

interface Call {
  /** Each has its own copy of the callee's variables. */
  readonly site: Expr;
  readonly signature: FunctionType | undefined;
  /** For a reference, its address. */
  readonly values: readonly Value[];
  readonly result: Shape;
}

function isScope(parameter: Parameter | undefined): boolean {
  return parameter?.storage.has('scope') === true && !parameter.storage.has('return');
}

export class Calls {
  private readonly memory: Memory;
  private readonly shapes: Shapes;

  constructor(private readonly flow: Flow) {
    this.memory = flow.memory;
    this.shapes = flow.analysis.shapes;
  }

  /** For a reference, gives its address. */
  call(e: CallExpr): Value {
    const { flow } = this;
    const { fn, signature } = e;
    const callee =
      e.callee && (isKind(e.callee.type, 'function') ? flow.place(e.callee) : pointersIn(flow.value(e.callee)));
    const object = e.receiver && flow.elements(e.receiver);
    const values = e.arguments
      .slice(takesArgumentTypes(signature) ? 1 : 0)
      .map((argument, i) => this.argument(argument, signature.parameters[i]));
    const shape = this.shapes.of(e.type);
    const call = { site: e, signature, values, result: signature.ref ? shape.pointer : shape };
    if (!fn) return this.indirect(callee ?? NOWHERE, call, e.callee !== undefined && isKind(e.callee.type, 'delegate'));
    const home = contextOf(fn);
    return this.named(
      fn,
      e.virtual,
      object ?? (home && fn.usesContext ? flow.at.reach(home) : this.memory.anywhere),
      call,
    );
  }

  destructorOf(type: Type): FunctionSymbol | undefined {
    const struct = structInside(type);
    return struct && destructorOf(struct);
  }

  destroy(places: Pointers, type: Type, site: Expr): void {
    const destructor = this.destructorOf(type);
    if (destructor)
      this.direct(destructor, places, { site, signature: undefined, values: [], result: this.shapes.data });
  }

  /** The value, for a variable or a parameter that is `scope`. */
  lend(value: Value, site: Expr): Value {
    const closures = [DELEGATE, FRAME].filter((label) => value.has(label));
    if (closures.length === 0) return value;
    const loan = this.flow.at.loanOf(site);
    const lent = new Map(value);
    for (const label of closures) {
      this.memory.link(loan, FRAME, value.get(label) ?? NOWHERE);
      lent.set(label, new Set([loan.whole]));
    }
    if (loan.escaped) this.callFromOutside(loan, site);
    return lent;
  }

  private argument(e: Expr, parameter: Parameter | undefined): Value {
    const { flow } = this;
    if (parameter && isByReference(parameter)) return scalar(flow.shapeOf(e).pointer, flow.place(e));
    return isScope(parameter) ? this.lend(flow.value(e), e) : flow.value(e);
  }

  private callFromOutside(loan: Loan, site: Expr): void {
    for (const target of this.targetsIn(loan.wrapped)) {
      const signature = target.region instanceof Closure ? calledType(target.region.site.type) : undefined;
      if (!signature) continue;
      const values = signature.parameters.map((parameter) => this.memory.unknown(this.passedShape(parameter)));
      const call = { site, signature, values, result: this.shapes.untyped.pointer };
      this.memory.escape(pointersIn(this.indirect(new Set([target]), call, true)));
    }
  }

  private passedShape(parameter: Parameter): Shape {
    if (parameter.storage.has('lazy')) return this.shapes.delegate;
    const shape = this.shapes.of(parameter.type);
    return isByReference(parameter) ? shape.pointer : shape;
  }

  private targetsIn(callees: Pointers): Pointers {
    const all = new Set(callees);
    for (const { region } of all) if (region instanceof Loan) for (const lent of region.wrapped) all.add(lent);
    return new Set([...all].filter(({ region }) => !(region instanceof Loan)));
  }

  private indirect(callees: Pointers, call: Call, isDelegate: boolean): Value {
    const { memory } = this;
    const results = [...this.targetsIn(callees)].map((target) => {
      const { region } = target;
      if (region instanceof Closure && region.site.kind === 'function')
        return this.named(region.site.fn, region.site.virtual, region.wrapped, call);
      // It was put together from parts, so its code may be given the context of any other.
      if (region !== memory.outside) memory.escape(callees);
      const candidates =
        isDelegate && call.signature && this.matters(call, NOWHERE)
          ? this.flow.analysis.image.delegatesLike(call.signature)
          : undefined;
      return this.anyOf(candidates, memory.anywhere, call);
    });
    return join(results);
  }

  private named(fn: FunctionSymbol, virtual: boolean, context: Pointers, call: Call): Value {
    const isDispatched = virtual && this.matters(call, context);
    if (virtual && !isDispatched) return this.unknown(context, call);
    return isDispatched
      ? this.anyOf(this.flow.analysis.image.overridesOf(fn), context, call)
      : this.direct(fn, context, call);
  }

  private anyOf(candidates: readonly FunctionSymbol[] | undefined, context: Pointers, call: Call): Value {
    return candidates ? join(candidates.map((fn) => this.direct(fn, context, call))) : this.unknown(context, call);
  }

  private direct(declared: FunctionSymbol, context: Pointers, call: Call): Value {
    const { memory, flow } = this;
    const fn = flow.analysis.image.definitionOf(declared);
    if (fn === 'never called') return NOTHING;
    const routine = fn === 'unknown' ? memoryRoutineOf(declared) : undefined;
    if (routine) return routine(memory, call.values, call.result, this.shapes);
    if (fn === 'unknown' || !this.matters(call, context)) return this.unknown(context, call);
    const callee = flow.analysis.activationFor(fn, flow.at, call.site);
    const { thisVariable, parameters } = bodyOf(fn);
    const objects = unwrap(context);
    memory.link(callee.context, FRAME, objects);
    const start = (cell: Pointers, shape: Shape, value: Value): void =>
      memory.store(cell, shape, memory.convert(value, shape));
    for (const [i, variable] of [thisVariable, ...parameters].entries()) {
      const cell = variable && callee.storageOf(variable);
      if (cell)
        start(
          new Set([cell.whole]),
          cell.shape,
          i === 0 ? scalar(cell.shape, objects) : (call.values[i - 1] ?? memory.unknown(cell.shape)),
        );
    }
    for (const extra of call.values.slice(parameters.length)) memory.escape(pointersIn(extra));
    flow.analysis.walk(callee);
    const result = callee.result(flow.analysis.resultShape(fn));
    const returned = new Set([result.whole]);
    return memory.convert(
      result.shape.isAggregate ? flow.builtAt(returned, result.shape) : memory.load(returned, result.shape),
      call.result,
    );
  }

  /** Most calls get nothing that could hold or be a pointer in question, and need not be followed. */
  private matters({ values, result }: Call, context: Pointers): boolean {
    const { analysis } = this.flow;
    const given = [context, ...values.map(pointersIn)];
    return (
      analysis.mayHoldClosures(result) ||
      given.some((pointers) => [...pointers].some(({ region }) => analysis.matters(region)))
    );
  }

  private unknown(context: Pointers, { signature, values, result }: Call): Value {
    const { memory } = this;
    memory.escape(context);
    for (const [i, value] of values.entries()) {
      for (const pointer of pointersIn(value)) {
        if (isScope(signature?.parameters[i]) && !(pointer.region instanceof Loan)) memory.expose(pointer);
        else memory.escape(new Set([pointer]));
      }
    }
    return memory.unknown(result);
  }
}
