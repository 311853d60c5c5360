// Finds each place in the typed tree where a value or its memory gets another type.

import { builtinOf } from '../../lower/builtins.ts';
import { takesArgumentTypes } from '../../lower/representation.ts';
import { functionOf, takesContext } from '../../lower/symbols.ts';
import type { Unit } from '../../lower/unit.ts';
import type { Doubt } from '../../mir/code-pointers.ts';
import { aggregateOf, baseOf, basicName } from '../../model/classify.ts';
import { thisAggregate } from '../../model/nesting.ts';
import type { AggregateSymbol, FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { CallExpr, Expr, ExprOf, Statement } from '../../model/tree.ts';
import { delegateOf, isByReference, pointerTo, type Type } from '../../model/types.ts';
import { expressionsOf, operandsOf, walkStatements } from '../../model/walk.ts';
import { fieldsOverlap, functionTypeOf } from '../../semantic/queries.ts';
import type { Location } from '../../source/source-file.ts';
import { isUntyped, leadsToUntyped } from './agreement.ts';
import type { Exposure } from './exposure.ts';
import { isRuntime, type Role, roleOf } from './runtime-roles.ts';

const VECTOR_TABLE_REGISTER = 0xe000_ed08n;
const MOVES_VECTORS = /\b(vtor|lidt[lq]?|0xe000ed08)\b/i;

function by(cause: string, { loc }: { readonly loc: Location }): Doubt {
  return { cause, loc };
}

function isZero(e: Expr | undefined): boolean {
  return e?.kind === 'integer' && e.value === 0n;
}

/** The pointer or slice that an untyped one has been made from on the spot. */
function typedOrigin(e: Expr): Expr {
  if (!isUntyped(e.type)) return e;
  if (e.kind === 'cast' || e.kind === 'repaint') return typedOrigin(e.operand);
  const keepsStart =
    (e.kind === 'slice' && (!e.lower || isZero(e.lower))) || (e.kind === 'part' && e.part === 'pointer');
  return keepsStart && isUntyped(e.base.type) ? typedOrigin(e.base) : e;
}

function isFramePointer({ base, field }: ExprOf<'field'>): boolean {
  return isUntyped(field.type) && aggregateOf(base.type)?.layout.peek()?.context === field;
}

function roleOfCall(e: Expr): Role | undefined {
  return e.kind === 'call' && e.fn ? roleOf(e.fn) : undefined;
}

export class Retyping {
  /** The variables that the program's functions name, and where. */
  readonly variables = new Map<VariableSymbol, Location>();
  /** `&object.method`, which takes its code from a vtable. */
  readonly virtualDelegates: { readonly home: AggregateSymbol; readonly type: Type }[] = [];
  /** Those whose address is converted on the spot to what is no code pointer. */
  readonly looseFunctions = new Set<FunctionSymbol>();
  movesVectors: Location | undefined;
  private readonly seen = new Set<Expr>();

  constructor(
    private readonly unit: Unit,
    private readonly exposure: Exposure,
  ) {}

  visitFunction(fn: FunctionSymbol): void {
    const body = fn.body.peek();
    if (!body) return;
    if (body.variadics) this.exposure.noteUntypedSource(by('a variadic function', fn));
    if (functionOf(this.unit, fn).traits.naked) this.exposure.exposeSignature(body.type, by('inline assembly', fn));
    walkStatements(body.statement, (statement: Statement) => {
      for (const e of expressionsOf(statement)) this.visit(e);
      if (statement.kind !== 'asm') return;
      const doubt = by('inline assembly', statement);
      if (statement.code.kind === 'extended') this.noteName(statement.code.template, statement.loc);
      for (const { type } of statement.operands) this.exposure.expose(type, doubt);
      // asm { mov EAX, 4[EBP]; } reads a parameter and sets the result without naming either.
      if (statement.code.kind === 'intel') this.exposure.exposeSignature(body.type, doubt);
    });
  }

  visit(e: Expr | undefined): void {
    if (!e || this.seen.has(e)) return;
    this.seen.add(e);
    for (const operand of this.examine(e) ?? operandsOf(e)) this.visit(operand);
  }

  /** Gives the operands to go on with, if those are not the node's own. */
  private examine(e: Expr): readonly (Expr | undefined)[] | undefined {
    // typeid(object) reads the first slot of a vtable.
    if (e.written === 'classInfo' && e.kind !== 'typeInfo') return [this.onlyRead(e)];
    switch (e.kind) {
      case 'cast':
      case 'repaint':
        return this.conversion(e);
      case 'call':
        return this.call(e);
      case 'compare':
        return [e.left, e.right].map((side) => this.onlyRead(side));
      case 'assign':
        return e.initializes && e.target.kind === 'field' && isFramePointer(e.target)
          ? [e.target.base, e.value]
          : undefined;
      case 'copyElements':
        return this.copy(e.source, e.target);
      case 'field':
        this.field(e);
        return undefined;
      case 'function':
        this.functionValue(e);
        return undefined;
      case 'variable':
        this.variables.set(e.variable, e.loc);
        this.noteName(e.variable.name, e.loc);
        return undefined;
      default:
        this.madeValue(e);
        return undefined;
    }
  }

  /** Nodes that make a pointer with no conversion to show for it. */
  private madeValue(e: Expr): void {
    const { exposure } = this;
    if (e.kind === 'index') this.stepFrom(e.base, isZero(e.index) ? 1 : undefined);
    if (e.kind === 'slice') this.stepFrom(e.base, e.upper?.kind === 'integer' ? Number(e.upper.value) : undefined);
    if (e.kind === 'binary' && baseOf(e.type).kind === 'pointer') this.stepFrom(e.left, undefined);
    if (e.kind === 'integer' && e.value === VECTOR_TABLE_REGISTER) this.movesVectors ??= e.loc;
    if (e.kind === 'part' && (e.part === 'context' || e.part === 'function')) {
      exposure.expose(e.base.type, by('a part of a delegate', e));
    } else if (isUntyped(e.type)) {
      if (e.kind === 'arrayLiteral') for (const { type } of e.elements) exposure.expose(type, by('a cast', e));
      if (leadsElsewhere(e)) exposure.noteUntypedSource(by('an untyped pointer', e));
    } else if ((e.kind === 'integer' && e.value !== 0n) || e.kind === 'string') {
      if (baseOf(e.type).kind !== 'basic') exposure.expose(e.type, by('a cast', e));
    }
  }

  private noteName(text: string, loc: Location): void {
    if (MOVES_VECTORS.test(text)) this.movesVectors ??= loc;
  }

  /** What is compared goes no further, whatever it was converted to for that. */
  private onlyRead(e: Expr): Expr {
    if (e.kind === 'part') return e.base;
    if (e.kind === 'sequence' && e.steps.length === 0) return this.onlyRead(e.result);
    return e.kind === 'cast' || e.kind === 'repaint' || e.kind === 'dereference' ? this.onlyRead(e.operand) : e;
  }

  private conversion(e: ExprOf<'cast' | 'repaint'>): readonly Expr[] {
    if (basicName(e.type) === 'bool') return [this.onlyRead(e.operand)];
    // cast(Node*) cast(void*) pointer
    const origin = typedOrigin(e.operand);
    const isEmpty = origin.kind === 'arrayLiteral' && origin.elements.length === 0;
    if (isEmpty || (isUntyped(origin.type) && roleOfCall(origin) === 'allocates')) return [origin];
    if (origin.kind === 'call' && roleOfCall(origin) === 'passesOn' && origin.fn?.name === 'realloc') {
      const old = typedOrigin(origin.arguments[0]);
      this.exposure.convert(old.type, e.type, by('a cast', e));
      return [old, ...origin.arguments.slice(1)];
    }
    if (origin.kind === 'function' && baseOf(e.type).kind === 'basic') this.looseFunctions.add(origin.fn);
    else this.exposure.convert(origin.type, e.type, by('a cast', e));
    return [origin];
  }

  private copy(from: Expr, to: Expr): readonly Expr[] {
    const [source, target] = [typedOrigin(from), typedOrigin(to)];
    this.exposure.copy(source.type, target.type, by('a copy of bytes', to));
    return [source, target];
  }

  private field(e: ExprOf<'field'>): void {
    const { field } = e;
    this.noteName(field.variable.name, e.loc);
    if (isRuntime(field.variable.scope.module) && leadsToUntyped(field.type))
      this.exposure.noteUntypedSource(by('an untyped pointer', e));
    if (isFramePointer(e)) this.exposure.everything ??= by('the context of a nested aggregate', e);
    if (!field.overlapped) return;
    for (let part = aggregateOf(e.base.type); part; part = part.bases.peek()?.base) {
      const fields = part.layout.peek()?.fields ?? [];
      for (const other of fields.includes(field) ? fields : []) {
        if (other === field || !fieldsOverlap(field, other)) continue;
        const doubt = by('a union', e);
        if (other.offset === field.offset) this.exposure.overlay(field.type, other.type, doubt);
        else for (const { type } of [field, other]) this.exposure.expose(type, doubt);
      }
    }
  }

  /** A cast of `&f` leaves no node of its own. */
  private functionValue(e: ExprOf<'function'>): void {
    const { fn, type } = e;
    const isDelegate = baseOf(type).kind === 'delegate';
    const own = isDelegate ? delegateOf(functionTypeOf(fn)) : pointerTo(functionTypeOf(fn));
    const home = e.virtual ? thisAggregate(fn) : undefined;
    if (home && isDelegate) this.virtualDelegates.push({ home, type });
    if (isUntyped(type)) {
      this.looseFunctions.add(fn);
      this.exposure.noteUntypedSource(by('a cast', e));
    } else if (!isDelegate && fn.role !== 'literal' && takesContext(this.unit, fn)) {
      // &Type.method has the type of a function without `this`.
      this.exposure.expose(type, by('the address of a method', e));
    } else this.exposure.convert(own, type, by('a cast', e));
  }

  private call(e: CallExpr): readonly (Expr | undefined)[] | undefined {
    const { fn, arguments: given } = e;
    const role = fn && roleOf(fn);
    if (fn) this.noteName(fn.name, e.loc);
    if (role === 'copies' && given.length === 3) return this.copyBytes(given);
    if (role === 'allocates' || role === 'keepsTypes' || (role === 'fills' && isZero(given[1])))
      return [e.receiver, ...given.map(typedOrigin)];
    if (role === 'takesStorage') return [e.receiver, this.storage(e), ...given.slice(1)];
    if (role === 'passesOn') return undefined;
    if (role === 'takesArgument') {
      for (const { type } of [e, ...given.slice(1)]) this.exposure.expose(type, by('a variadic argument', e));
    } else if (fn && builtinOf(fn) && (!isRuntime(fn.scope.module) || fn.scope.module.path[1] === 'llvmasm')) {
      this.embeddedCode(e);
    } else {
      this.variadicArguments(e);
      if (fn && isRuntime(fn.scope.module)) return this.runtimeCall(e);
    }
    return undefined;
  }

  /** After `emplace!T(room)`, an untyped `room` leads to a `T`. */
  private storage(call: CallExpr): Expr | undefined {
    const room = call.arguments.length > 0 ? typedOrigin(call.arguments[0]) : undefined;
    if (room && call.fn?.name === 'emplace' && isUntyped(room.type) && roleOfCall(room) !== 'allocates')
      this.exposure.convert(call.type, room.type, by('a cast', call));
    return room;
  }

  /** `(&s.first)[1]` leaves the field for its neighbours. `count` is how many of its size are reached, if known. */
  private stepFrom(pointer: Expr, count: number | undefined): void {
    const place = pointer.kind === 'address' ? pointer.operand : undefined;
    if (place?.kind === 'field' && (count === undefined || count > 1))
      this.exposure.expose(place.base.type, by('a pointer that leaves its field', pointer));
  }

  private copyBytes([to, from, size]: readonly Expr[]): readonly Expr[] {
    const ends = this.copy(from, to);
    for (const end of ends) {
      const field = end.kind === 'address' && end.operand.kind === 'field' ? end.operand.field : undefined;
      if (field && size.kind === 'integer') this.stepFrom(end, Number(size.value) / field.size);
    }
    return [...ends, size];
  }

  private variadicArguments(e: CallExpr): void {
    const { variadic, parameters } = e.signature;
    if (variadic === 'none' || variadic === 'typesafe') return;
    const named = parameters.length + Number(takesArgumentTypes(e.signature));
    for (const { type } of e.arguments.slice(named)) this.exposure.handOver(type, by('a variadic argument', e));
  }

  private embeddedCode(e: CallExpr): void {
    const doubt = by('inline assembly or IR', e);
    const given = e.arguments.slice(Number(takesArgumentTypes(e.signature)));
    this.exposure.expose(e.type, doubt);
    for (const [i, argument] of given.entries()) {
      const parameter = e.signature.parameters.at(i);
      if (argument.kind === 'string') this.noteName(argument.bytes, e.loc);
      this.exposure.handOver(parameter && isByReference(parameter) ? pointerTo(argument.type) : argument.type, doubt);
    }
  }

  /** A function of the runtime that has no role may do anything with an untyped pointer. */
  private runtimeCall(e: CallExpr): readonly (Expr | undefined)[] {
    const doubt = by('an untyped pointer', e);
    if (leadsToUntyped(e.type)) this.exposure.noteUntypedSource(doubt);
    for (const argument of e.arguments) {
      if (isUntyped(argument.type)) this.exposure.handOver(typedOrigin(argument).type, doubt);
    }
    return [e.receiver, ...e.arguments.map(typedOrigin)];
  }
}

/** Whether an untyped pointer or slice may start elsewhere than at a value whose type was erased. */
function leadsElsewhere(e: Expr): boolean {
  switch (e.kind) {
    case 'slice':
      return e.lower !== undefined && !isZero(e.lower);
    case 'address':
      return e.operand.kind === 'index' || e.operand.kind === 'dereference';
    case 'arrayLiteral':
      return e.elements.length > 0;
    case 'integer':
    case 'string':
    case 'binary':
    case 'initialImage':
    case 'precomputed':
      return true;
    default:
      return false;
  }
}
