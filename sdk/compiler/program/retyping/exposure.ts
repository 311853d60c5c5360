// The types whose values a program may write under another type, and with them every code pointer that they lead to.

import { lowerFunctionType } from '../../lower/representation.ts';
import type { Unit } from '../../lower/unit.ts';
import { type Doubt, signatureKey } from '../../mir/code-pointers.ts';
import { baseOf, basicName, calledType } from '../../model/classify.ts';
import { isMutable } from '../../model/qualifiers.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import type { FunctionType, Type } from '../../model/types.ts';
import { isDerivedFrom } from '../../semantic/queries.ts';
import { agree, isFunctionPointer, isUntyped, passedType, returnedType, targetOf, viewsAlike } from './agreement.ts';

interface View {
  /** A pointer, a slice or a class. */
  readonly type: Type;
  readonly doubt: Doubt;
}

export class Exposure {
  /** By `signatureKey`. */
  readonly calls = new Map<string, Doubt>();
  /** The keys of the function pointers whose values get out, even if none can be put in. */
  readonly loose = new Set<string>();
  /** Set once a frame is exposed, which may hold or lead to anything. */
  everything: Doubt | undefined;
  private readonly aggregates = new Map<AggregateSymbol, Doubt>();
  /** All untyped pointers are taken as one: what goes into any of them may come out of any other. */
  private readonly erased: View[] = [];
  private readonly recovered: View[] = [];
  private untypedSource: Doubt | undefined;
  private untypedUse: Doubt | undefined;

  constructor(private readonly unit: Unit) {}

  keyOf(type: Type): string | undefined {
    const called = calledType(type);
    return called && signatureKey(lowerFunctionType(called, !isFunctionPointer(type), this.unit.target));
  }

  /** A value of the type, and whatever it leads to, may hold any bits. */
  expose(exposed: Type, doubt: Doubt): void {
    const type = baseOf(exposed);
    if (isUntyped(type)) this.scramble(doubt);
    else if (type.kind === 'delegate') this.everything ??= doubt;
    else if (type.kind === 'function') this.exposeCalls(type, doubt);
    else if (type.kind === 'struct' || type.kind === 'class') this.exposeAggregate(type.symbol, doubt);
    else if (type.kind === 'array' && basicName(type.next) === 'void') this.scramble(doubt);
    else if ('next' in type) this.expose(type.next, doubt);
    if (type.kind === 'assoc') this.expose(type.key, doubt);
  }

  /** A copy of the value goes to code that is not understood. */
  handOver(type: Type, doubt: Doubt): void {
    if (isFunctionPointer(type)) this.loose.add(this.keyOf(type) ?? '');
    else if (isUntyped(type)) this.untypedUse ??= doubt;
    else this.expose(type, doubt);
  }

  /** Code that is not understood is the function, or calls it. */
  exposeSignature(type: FunctionType, doubt: Doubt): void {
    for (const passed of [returnedType(type), ...type.parameters.map(passedType)]) this.expose(passed, doubt);
  }

  /** An untyped pointer is made that may lead anywhere. */
  noteUntypedSource(doubt: Doubt): void {
    this.untypedSource ??= doubt;
  }

  /** The same memory has both types. */
  overlay(a: Type, b: Type, doubt: Doubt): void {
    if (agree(a, b)) return;
    this.expose(a, doubt);
    this.expose(b, doubt);
  }

  /** A value goes on under another type. */
  convert(source: Type, target: Type, doubt: Doubt): void {
    const [from, to] = [baseOf(source), baseOf(target)];
    if (unlocksClasses(from, to)) this.expose(to, doubt);
    const isDropped = basicName(to) === 'bool' || basicName(to) === 'void';
    if (isDropped || from.kind === 'null' || from.kind === 'noreturn' || agree(from, to)) return;
    if (from.kind === 'class' && to.kind === 'class' && isDerivedFrom(from.symbol, to.symbol)) return;
    if (viewsAlike(from, to) || this.convertsCode(from, to, doubt)) return;
    if (isUntyped(to) && isDataView(from)) this.erased.push({ type: from, doubt });
    else if (isUntyped(from) && isDataView(to)) this.recovered.push({ type: to, doubt });
    else {
      this.handOver(from, doubt);
      if (isUntyped(to)) this.noteUntypedSource(doubt);
      else this.expose(to, doubt);
    }
  }

  /** The bytes behind one pointer are copied to where the other leads. */
  copy(from: Type, to: Type, doubt: Doubt): void {
    if (isUntyped(from) && isUntyped(to)) this.scramble(doubt);
    else if (isUntyped(from) || isUntyped(to)) this.recovered.push({ type: isUntyped(to) ? from : to, doubt });
    else this.overlay(targetOf(from) ?? from, targetOf(to) ?? to, doubt);
  }

  /** For when all of the program has been seen. */
  settle(): void {
    const doubt = this.untypedUse ?? this.untypedMismatch();
    if (!doubt) return;
    for (const { type } of [...this.erased, ...this.recovered]) this.expose(type, doubt);
  }

  doubtOfClass(home: AggregateSymbol): Doubt | undefined {
    return this.everything ?? [...this.aggregates].find(([exposed]) => isDerivedFrom(exposed, home))?.[1];
  }

  private scramble(doubt: Doubt): void {
    this.untypedSource ??= doubt;
    this.untypedUse ??= doubt;
  }

  private untypedMismatch(): Doubt | undefined {
    const [first] = this.recovered;
    const isOdd = ({ type }: View): boolean =>
      this.erased.some((erased) => !viewsAlike(erased.type, type)) ||
      !(viewsAlike(first.type, type) || viewsAlike(type, first.type));
    return first && (this.untypedSource ?? this.recovered.find(isOdd)?.doubt);
  }

  /** `cast(void function(void*)) &takesPointer` keeps the signature, and converts the arguments of each call. */
  private convertsCode(from: Type, to: Type, doubt: Doubt): boolean {
    const [callee, caller] = [calledType(from), calledType(to)];
    if (!callee || !caller || this.keyOf(from) !== this.keyOf(to)) return false;
    if (callee.parameters.length !== caller.parameters.length) return false;
    for (const [i, parameter] of caller.parameters.entries())
      this.convert(passedType(parameter), passedType(callee.parameters[i]), doubt);
    this.convert(returnedType(callee), returnedType(caller), doubt);
    return true;
  }

  private exposeCalls(type: FunctionType, doubt: Doubt): void {
    const key = this.keyOf(type) ?? '';
    if (!this.calls.has(key)) this.calls.set(key, doubt);
    this.loose.add(key);
  }

  private exposeAggregate(symbol: AggregateSymbol, doubt: Doubt): void {
    if (this.aggregates.has(symbol)) return;
    this.exposeFields(symbol, doubt);
    for (const { owner } of this.unit.vtables.values()) {
      if (isDerivedFrom(owner, symbol)) this.exposeAggregate(owner, doubt);
    }
  }

  /** Nothing uses the fields of an aggregate that has not been laid out. */
  private exposeFields(symbol: AggregateSymbol, doubt: Doubt): void {
    this.aggregates.set(symbol, doubt);
    for (let part: AggregateSymbol | undefined = symbol; part; part = part.bases.peek()?.base) {
      const layout = part.layout.peek();
      if (layout?.context) this.everything ??= doubt;
      for (const field of layout?.fields ?? []) this.expose(field.type, doubt);
    }
  }
}

/** A `const(Base)[]` may be a `Derived[]`, which must not be given any other `Base`. */
function unlocksClasses(from: Type, to: Type): boolean {
  const [source, target] = [targetOf(from), targetOf(to)];
  return source?.kind === 'class' && target?.kind === 'class' && !isMutable(source) && isMutable(target);
}

function isDataView(type: Type): boolean {
  return type.kind === 'class' || (targetOf(type) !== undefined && !isFunctionPointer(type));
}
