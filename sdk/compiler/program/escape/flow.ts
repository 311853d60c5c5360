// Follows pointers through the statements and expressions of one call. What it has no rule for escapes.

import { holdsAddress } from '../../lower/frames.ts';
import { isKind, nextType } from '../../lower/representation.ts';
import { aggregateOf, isBool, isFloating } from '../../model/classify.ts';
import { contextOf, declaringAggregate } from '../../model/nesting.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import type { AllocateExpr, Expr, ExprOf, ReturnStatement, Statement } from '../../model/tree.ts';
import { childrenOf, expressionsOf, operandsOf } from '../../model/walk.ts';
import { bodyOf, isZeroInitialized } from '../../semantic/queries.ts';
import { type Activation, Closure, unwrap } from './activation.ts';
import type { Analysis } from './analysis.ts';
import { Calls } from './calls.ts';
import { DATA, FRAME, type Shape } from './pointer-shapes.ts';
import {
  BUILT_AT,
  join,
  type Memory,
  NOTHING,
  type Pointers,
  pointersIn,
  Region,
  scalar,
  union,
  type Value,
} from './points-to.ts';

/** True or false if the condition is so whenever the board evaluates it. */
function truthAtRunTime(e: Expr): boolean | undefined {
  if (e.kind === 'isCompileTime') return false;
  if (e.kind === 'integer') return e.value !== 0n;
  const inner = e.kind === 'unary' && e.operator === '!' ? truthAtRunTime(e.operand) : undefined;
  return inner === undefined ? undefined : !inner;
}

export class Flow {
  readonly memory: Memory;
  private readonly calls: Calls;

  constructor(
    readonly analysis: Analysis,
    readonly at: Activation,
  ) {
    this.memory = analysis.memory;
    this.calls = new Calls(this);
  }

  shapeOf(e: Expr): Shape {
    return e.kind === 'field' ? this.analysis.shapes.ofField(e.field) : this.analysis.shapes.of(e.type);
  }

  statement(s: Statement | undefined): void {
    if (!s) return;
    if (s.kind === 'declare') this.start(s.variable, s.value);
    else if (s.kind === 'return') this.returned(s);
    else if (s.kind === 'label') this.analysis.loops.pass(s.label, this.at);
    else if (s.kind === 'asm') this.assembly(s.operands, s.code.kind !== 'extended');
    else if (s.kind === 'loop') this.analysis.loops.inside(s, this.at, () => this.parts(s));
    else if (s.kind === 'if') {
      this.value(s.condition);
      for (const branch of this.taken(s.condition, s.whenTrue, s.whenFalse)) this.statement(branch);
    } else this.parts(s);
  }

  /** The regions that the expression may be in. An rvalue is in a temporary. */
  place(e: Expr): Pointers {
    switch (e.kind) {
      case 'variable': {
        const cells = this.at.cellsOf(e.variable);
        return holdsAddress(e.variable) ? pointersIn(this.memory.load(cells, this.shapeOf(e).pointer)) : cells;
      }
      case 'index': {
        const elements = this.elements(e.base);
        this.value(e.index);
        return elements;
      }
      case 'field': {
        const holder = declaringAggregate(e.field.variable);
        const object = isKind(e.base.type, 'struct') ? this.place(e.base) : this.pointees(e.base);
        return holder ? this.at.field(object, holder, e.field) : object;
      }
      case 'dereference':
        return this.pointees(e.operand);
      case 'repaint':
        return this.place(e.operand);
      case 'part':
        return this.place(e.base);
      case 'sequence':
        this.all(e.steps);
        return this.place(e.result);
      case 'conditional':
        this.value(e.condition);
        return union(this.taken(e.condition, e.whenTrue, e.whenFalse).map((branch) => this.place(branch)));
      case 'assign': {
        const target = this.place(e.target);
        this.memory.store(target, this.shapeOf(e.target), this.value(e.value));
        return target;
      }
      case 'assocIndex':
        this.unknown(e);
        return this.memory.anywhere;
      default:
        return e.kind === 'call' && e.signature.ref ? pointersIn(this.calls.call(e)) : this.temporary(e, this.value(e));
    }
  }

  value(e: Expr): Value {
    const { memory } = this;
    const shape = this.shapeOf(e);
    switch (e.kind) {
      case 'null':
      case 'float':
      case 'nothing':
      case 'isCompileTime':
      case 'derivedInvariants':
        return NOTHING;
      case 'defaultValue':
        return !shape.hasPointers || isZeroInitialized(e.type, this.analysis.scope) ? NOTHING : memory.unknown(shape);
      case 'variable':
      case 'field':
      case 'index':
      case 'dereference':
      case 'assign':
        return memory.load(this.place(e), shape);
      case 'call':
        return e.signature.ref ? memory.load(this.place(e), shape) : this.fresh(e, this.calls.call(e));
      case 'address':
        return scalar(shape, this.place(e.operand));
      case 'slice': {
        const elements = this.elements(e.base);
        this.all([e.lower, e.upper]);
        return scalar(shape, elements);
      }
      case 'part': {
        const whole = this.value(e.base);
        return e.part === 'length' ? NOTHING : scalar(shape, pointersIn(whole));
      }
      case 'frame':
      case 'function':
        return this.closure(e);
      case 'allocate':
        return scalar(shape, this.allocation(e));
      case 'arrayLiteral':
        return this.arrayLiteral(e);
      case 'structLiteral':
        return this.fresh(e, join(e.fields.map((field) => (field ? this.asField(field, shape) : NOTHING))));
      case 'bind':
        this.start(e.variable, e.value);
        if (e.destroyed) this.calls.destroy(this.at.cellsOf(e.variable), e.value.type, e);
        return NOTHING;
      case 'build': {
        const cells = this.at.cellsOf(e.variable, true);
        this.all(e.steps);
        return this.fresh(e, this.builtAt(cells, shape));
      }
      case 'sequence':
        this.all(e.steps);
        return this.value(e.result);
      case 'conditional':
        this.value(e.condition);
        return join(this.taken(e.condition, e.whenTrue, e.whenFalse).map((branch) => this.value(branch)));
      case 'cast':
      case 'repaint':
        return this.converted(e.operand, e);
      case 'binary':
        return this.arithmetic(e);
      case 'unary':
        return this.converted(e.operand, e);
      case 'copyElements': {
        const [target, source] = [this.pointees(e.target), this.pointees(e.source)];
        const element = this.analysis.shapes.of(nextType(e.target.type));
        if (element.hasPointers) memory.store(target, element, memory.load(source, element));
        else memory.copyBytes(memory.view(source, element), memory.view(target, element), element);
        return NOTHING;
      }
      case 'destroy':
        this.calls.destroy(this.place(e.target), e.target.type, e);
        return NOTHING;
      case 'repeat':
        this.at.cellsOf(e.index, true);
        this.analysis.loops.inside(e, this.at, () => this.all([e.count, e.body]));
        return NOTHING;
      case 'compare':
      case 'logical':
      case 'check':
        this.all(operandsOf(e));
        return NOTHING;
      default:
        return this.unknown(e);
    }
  }

  pointees(e: Expr): Pointers {
    return unwrap(pointersIn(this.value(e)));
  }

  /** The object of a method, or the elements of an array. */
  elements(e: Expr): Pointers {
    return isKind(e.type, 'array', 'vector', 'struct') ? this.place(e) : this.pointees(e);
  }

  /** The value of an aggregate that is built where it is going to live. */
  builtAt(places: Pointers, shape: Shape): Value {
    const value = this.memory.load(places, shape);
    return shape.hasPointers ? join([value, new Map([[BUILT_AT, places]])]) : value;
  }

  private parts(s: Statement): void {
    this.all(expressionsOf(s));
    for (const child of childrenOf(s)) this.statement(child);
  }

  private all(list: readonly (Expr | undefined)[]): void {
    for (const e of list) if (e) this.value(e);
  }

  private taken<Branch>(condition: Expr, whenTrue: Branch, whenFalse: Branch): Branch[] {
    const truth = truthAtRunTime(condition);
    return truth === undefined ? [whenTrue, whenFalse] : [truth ? whenTrue : whenFalse];
  }

  private unknown(e: Expr): Value {
    for (const operand of operandsOf(e)) if (operand) this.memory.escape(pointersIn(this.value(operand)));
    return this.memory.unknown(this.shapeOf(e));
  }

  /** Intel's syntax reaches variables through registers too, which no operand shows. */
  private assembly(operands: readonly Expr[], seesAll: boolean): void {
    const variables = seesAll ? [...this.at.variables.values(), this.at.context].map(({ whole }) => whole) : [];
    this.memory.escape(union([...operands.map((operand) => this.place(operand)), new Set(variables)]));
  }

  private temporary(e: Expr, value: Value): Pointers {
    const shape = this.shapeOf(e);
    const places = new Set([this.at.temporaryFor(e, shape).whole]);
    this.memory.store(places, shape, value);
    return places;
  }

  /** A new value may end as a temporary, whose destructor the tree does not show. */
  private fresh(e: Expr, value: Value): Value {
    if (this.calls.destructorOf(e.type)) this.calls.destroy(this.temporary(e, value), e.type, e);
    return value;
  }

  private asField(e: Expr, struct: Shape): Value {
    const value = this.value(e);
    const isStatic = e.kind === 'arrayLiteral' && this.shapeOf(e).hasPointers;
    return this.memory.convert(isStatic ? join([value, this.memory.unknown(this.shapeOf(e))]) : value, struct);
  }

  private start(variable: VariableSymbol, initial: Expr | undefined): void {
    if (variable.role === 'global' || variable.role === 'manifest') return;
    const cells = this.at.cellsOf(variable, true);
    if (!initial) return;
    const shape = this.shapeOf(initial);
    if (holdsAddress(variable)) this.memory.store(cells, shape.pointer, scalar(shape.pointer, this.place(initial)));
    else {
      const value = this.value(initial);
      this.memory.store(
        cells,
        shape,
        variable.attributes.storage.has('scope') ? this.calls.lend(value, initial) : value,
      );
    }
  }

  private returned({ owner, value: e, moves }: ReturnStatement): void {
    if (!e) return;
    const { type, result } = bodyOf(owner);
    const shape = this.analysis.resultShape(owner);
    const given = type.ref ? scalar(shape, this.place(e)) : moves ? this.builtAt(this.place(e), shape) : this.value(e);
    this.memory.store(
      this.at.inFrameOf(owner, (call) => call.result(shape)),
      shape,
      given,
    );
    if (result) this.memory.store(this.at.cellsOf(result), shape, given);
  }

  private converted(operand: Expr, e: Expr): Value {
    const [from, to] = [this.shapeOf(operand), this.shapeOf(e)];
    const value = this.value(operand);
    if (isBool(e.type) || isFloating(e.type)) return NOTHING;
    const converted = this.memory.convert(value, to);
    return from !== to && from.labels.has(DATA) ? join([converted, this.memory.unknown(to)]) : converted;
  }

  /** A remainder, or the distance between two pointers, is no address. */
  private arithmetic(e: ExprOf<'binary'>): Value {
    const pointers = union([e.left, e.right].map((side) => pointersIn(this.value(side))));
    const isDistance = isKind(e.right.type, 'pointer') && e.operator === '-';
    return e.operator === '%' || isDistance ? NOTHING : scalar(this.shapeOf(e), pointers);
  }

  private allocation(e: AllocateExpr): Pointers {
    const { shapes } = this.analysis;
    const instance = e.element ? undefined : aggregateOf(e.type);
    const shape = instance ? shapes.inside(instance) : shapes.of(e.element ?? e.type);
    const places = new Set([this.at.madeBy(e, () => new Region(shape, this.at.loop)).whole]);
    this.all([e.count]);
    if (instance && this.analysis.startsWithPointers(instance))
      this.memory.store(places, shape, this.memory.unknown(shape));
    return places;
  }

  private arrayLiteral(e: ExprOf<'arrayLiteral'>): Value {
    const element = this.analysis.shapes.of(nextType(e.type));
    const contents = join(e.elements.map((value) => this.value(value)));
    if (!isKind(e.type, 'slice')) return contents;
    const region = this.at.madeBy(e, () => new Region(element, this.at.loop));
    this.analysis.noteLiteral(e, region, this.at);
    this.memory.store(new Set([region.whole]), element, contents);
    return scalar(this.shapeOf(e), new Set([region.whole]));
  }

  private closure(e: ExprOf<'function' | 'frame'>): Value {
    const { at, analysis } = this;
    const closure = at.madeBy(e, () => new Closure(e, analysis.shapes.frame, at.loop));
    const home = e.kind === 'frame' ? e.fn : contextOf(e.fn);
    const object = e.kind === 'function' && e.receiver && this.elements(e.receiver);
    if (object || (home && analysis.image.usesContext(e)))
      this.memory.link(closure, FRAME, object || at.reach(home ?? e.fn));
    const value = scalar(e.kind === 'frame' ? analysis.shapes.frame : this.shapeOf(e), new Set([closure.whole]));
    const endsWithCall = e.kind === 'function' && (e.fn.role === 'lazyArgument' || e.fn.role === 'loopBody');
    return endsWithCall ? this.calls.lend(value, e) : value;
  }
}
