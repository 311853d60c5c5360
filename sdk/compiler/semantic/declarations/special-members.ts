// Destructors, postblits and copy constructors, and the members that the compiler writes from them.

import { innermostElement } from '../../model/classify.ts';
import { generatedFunction, NO_ATTRIBUTES, symbolBase, typedVariable } from '../../model/create.ts';
import { present, speculate } from '../../model/memo.ts';
import { asRvalue, blit, fieldOf, repaint, sequence } from '../../model/nodes.ts';
import { isMutable, stripMods } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import { speculativeScope } from '../../model/scope.ts';
import type { AggregateSymbol, Field, FunctionRole, FunctionSymbol, Sym } from '../../model/symbols.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import {
  aggregateType,
  type FunctionType,
  functionType,
  Match,
  NO_STORAGE,
  type Type,
  VOID,
} from '../../model/types.ts';
import { assignment } from '../expressions/assignment.ts';
import { callMethod } from '../expressions/calls.ts';
import { owned, postblitSteps } from '../expressions/copying.ts';
import { chooseOverload } from '../expressions/overloads.ts';
import { placeholder } from '../expressions/symbols.ts';
import { bindTemporary, variableRef } from '../expressions/temporaries.ts';
import { allMembers, innerScope, searchAggregate, searchTable } from '../names/members.ts';
import { sizeOf } from '../types/sizes.ts';
import { writtenSignature } from './functions.ts';
import { declaredFields } from './layout.ts';

export function isDisabled(fn: FunctionSymbol): boolean {
  return fn.attributes.storage.has('@disable');
}

export function membersWithRole(aggregate: AggregateSymbol, role: FunctionRole): FunctionSymbol[] {
  return allMembers(aggregate).filter(
    (member): member is FunctionSymbol => member.kind === 'function' && member.role === role,
  );
}

export function structInside(type: Type): AggregateSymbol | undefined {
  const inner = innermostElement(type);
  if (inner.kind !== 'struct' || !inner.symbol.syntax.members) return undefined;
  return type.kind === 'array' && sizeOf(type, inner.symbol.scope.compilation.target) === 0 ? undefined : inner.symbol;
}

/** Fields of a union are left alone: nothing tells which of them is alive. */
export function fieldsWith(aggregate: AggregateSymbol, test: (type: Type) => boolean): Field[] {
  return declaredFields(aggregate).filter((field) => !field.overlapped && test(field.type));
}

function generate(
  aggregate: AggregateSymbol,
  name: string,
  signature: FunctionType,
  disabled: boolean,
  steps: (self: Expr, scope: Scope, fn: FunctionSymbol) => Expr[],
): FunctionSymbol {
  const { loc } = aggregate;
  const storage = new Set(disabled ? (['final', '@disable'] as const) : (['final'] as const));
  const fn = generatedFunction(symbolBase(name, loc, innerScope(aggregate), { ...NO_ATTRIBUTES, storage }), 'function');
  fn.signature.set(signature);
  fn.generate = (scope) => {
    const self = variableRef(present(fn.thisVariable), loc);
    const statements = (disabled ? [] : steps(self, scope, fn)).map(
      (value): Statement => ({ kind: 'expression', loc, value }),
    );
    if (signature.ref) statements.push({ kind: 'return', loc, owner: fn, value: self, moves: undefined });
    return { kind: 'block', loc, statements };
  };
  return fn;
}

function remembered(aggregate: AggregateSymbol, name: string, make: () => FunctionSymbol | undefined) {
  if (aggregate.generated.has(name)) return aggregate.generated.get(name);
  const fn = aggregate.syntax.members && make();
  if (aggregate.layout.peek()) aggregate.generated.set(name, fn);
  return fn;
}

function mutableField(self: Expr, field: Field): Expr {
  return repaint(fieldOf(self, field, self.loc), stripMods(field.type));
}

function callHook(fn: FunctionSymbol, self: Expr, scope: Scope): Expr {
  return callMethod(fn, repaint(self, { ...self.type, mod: writtenSignature(fn).thisMod }), [], self.loc, scope);
}

export function destructorOf(aggregate: AggregateSymbol): FunctionSymbol | undefined {
  return remembered(aggregate, '__xdtor', () => {
    const own = membersWithRole(aggregate, 'destructor');
    const fields = fieldsWith(aggregate, needsDestruction);
    if (fields.length === 0 && own.length <= 1) return own[0];
    return generate(aggregate, '__xdtor', functionType(VOID, []), own.some(isDisabled), (self, scope) => [
      ...own.toReversed().map((fn) => callHook(fn, self, scope)),
      ...fields
        .toReversed()
        .map((field): Expr => ({ kind: 'destroy', loc: self.loc, type: VOID, target: mutableField(self, field) })),
    ]);
  });
}

export function hasPostblit(type: Type): boolean {
  const struct = structInside(type);
  return struct !== undefined && postblitOf(struct) !== undefined;
}

export function postblitOf(aggregate: AggregateSymbol): FunctionSymbol | undefined {
  if (aggregate.keyword === 'class' || aggregate.keyword === 'interface') return undefined;
  return remembered(aggregate, '__xpostblit', () => {
    const own = membersWithRole(aggregate, 'postblit');
    const fields = fieldsWith(aggregate, hasPostblit);
    if (fields.length === 0 && own.length <= 1) return own[0];
    const ofFields = fields.flatMap((field) => postblitOf(present(structInside(field.type))) ?? []);
    return generate(
      aggregate,
      '__xpostblit',
      functionType(VOID, []),
      [...own, ...ofFields].some(isDisabled),
      (self, scope) => [
        ...fields.flatMap((field) => postblitSteps(mutableField(self, field), scope)),
        ...own.map((fn) => callHook(fn, self, scope)),
      ],
    );
  });
}

export function copyConstructorsOf(aggregate: AggregateSymbol): FunctionSymbol[] {
  aggregate.copyConstructors ??= membersWithRole(aggregate, 'constructor').filter((fn) => {
    const [written, ...others] = fn.syntax.parameters;
    if (aggregate.keyword === 'class' || !written?.storage.includes('ref')) return false;
    const type = others.every((other) => other.defaultValue) ? writtenSignature(fn).parameters[0]?.type : undefined;
    return type?.kind === 'struct' && type.symbol === aggregate;
  });
  return aggregate.copyConstructors;
}

export function needsDestruction(type: Type): boolean {
  const struct = structInside(type);
  return struct !== undefined && destructorOf(struct) !== undefined;
}

/** Its own, or one that follows from a field's. */
export function hasCopyConstructor(type: Type): boolean {
  const struct = structInside(type);
  if (!struct) return false;
  return (
    copyConstructorsOf(struct).length > 0 || declaredFields(struct).some((field) => hasCopyConstructor(field.type))
  );
}

export function needsCopyHook(type: Type): boolean {
  return hasPostblit(type) || hasCopyConstructor(type);
}

/** A copy constructor alone has no say in an assignment. */
export function isAssignedByBytes(type: Type): boolean {
  return !hasPostblit(type) && !needsDestruction(type);
}

export function isPlainData(type: Type): boolean {
  const struct = structInside(type);
  if (!struct) return true;
  if (needsDestruction(type) || needsCopyHook(type)) return false;
  const fields = declaredFields(struct);
  return fields.length === struct.layout.peek()?.fields.length && fields.every((field) => isPlainData(field.type));
}

export function isCopyable(type: Type, scope: Scope): boolean {
  const { loc } = scope.owner;
  const source = variableRef(typedVariable('source', loc, scope, 'temporary', type), loc);
  return speculate(() => owned(source, scope)) !== undefined;
}

/** The overload among `symbol` that assigns a value of the struct's own type. */
export function identityAssignment(struct: AggregateSymbol, symbol: Sym | undefined): FunctionSymbol | undefined {
  const { loc } = struct;
  const place = placeholder(aggregateType(struct), loc);
  const scope = speculativeScope(innerScope(struct));
  const taking = (value: Expr) =>
    symbol &&
    speculate(() => chooseOverload({ kind: 'symbol', loc, symbol, receiver: place }, { loc, scope, values: [value] }));
  const choice = taking(asRvalue(place)) ?? taking(place);
  return choice && choice.level > Match.convert ? choice.fn : undefined;
}

function assignmentInside(type: Type): FunctionSymbol | undefined {
  const struct = structInside(type);
  return struct && identityAssignment(struct, searchAggregate(struct, 'opAssign'));
}

export function declaresAssignment(struct: AggregateSymbol): boolean {
  struct.seeksAssignment = true;
  try {
    return identityAssignment(struct, searchTable(innerScope(struct).table, 'opAssign')) !== undefined;
  } finally {
    struct.seeksAssignment = false;
  }
}

/** The old value is destroyed after the new one is in place, so assigning a value to itself is safe. */
export function replaceValue(target: Expr, value: Expr, scope: Scope): Expr[] {
  const [fresh, bindFresh] = bindTemporary(value, scope, { copy: true, destroyed: false });
  const [, bindOld] = bindTemporary(target, scope, { copy: true, destroyed: true });
  return [bindFresh, bindOld, blit(target, fresh)];
}

function assignmentOperatorOf(aggregate: AggregateSymbol): FunctionSymbol | undefined {
  if (aggregate.seeksAssignment) return undefined;
  return remembered(aggregate, 'opAssign', () => {
    const type = aggregateType(aggregate);
    const swaps = needsDestruction(type) || hasPostblit(type);
    const ofFields = declaredFields(aggregate).flatMap((field) =>
      field.overlapped ? [] : (assignmentInside(field.type) ?? []),
    );
    if ((!swaps && ofFields.length === 0) || declaresAssignment(aggregate)) return undefined;
    const signature = {
      ...functionType(type, [{ type, storage: NO_STORAGE, name: 'p' }]),
      ref: true,
      returnsThis: true,
    };
    const fields = declaredFields(aggregate).filter((field) => !field.overlapped);
    return generate(
      aggregate,
      'opAssign',
      signature,
      ofFields.some(isDisabled) || fields.some((field) => !isMutable(field.type)),
      (self, scope, fn) => {
        const source = variableRef(present(fn.locals.find((local) => local.name === 'p')), self.loc);
        if (swaps) {
          // The parameter takes the old value, and is destroyed on return like any other.
          const [old, bindOld] = bindTemporary(self, scope, { copy: true, destroyed: false });
          return [sequence([bindOld, blit(self, source)], blit(source, old))];
        }
        return declaredFields(aggregate).map((field) => {
          const [to, from] = [fieldOf(self, field, self.loc), fieldOf(source, field, self.loc)];
          return field.overlapped ? blit(to, from) : assignment(to, from, self.loc, scope);
        });
      },
    );
  });
}

/** Runs the aggregate's own invariants. */
function invariantOf(aggregate: AggregateSymbol): FunctionSymbol | undefined {
  return remembered(aggregate, '__xinvariant', () => {
    const own = aggregate.scope.compilation.checks.invariants ? membersWithRole(aggregate, 'invariant') : [];
    const calls = (self: Expr, scope: Scope): Expr[] => own.map((fn) => callHook(fn, self, scope));
    return own.length > 0 ? generate(aggregate, '__xinvariant', functionType(VOID, []), false, calls) : undefined;
  });
}

/** A member that exists although the source does not declare it. */
export function generatedMember(aggregate: AggregateSymbol, name: string): FunctionSymbol | undefined {
  if (name === '__xdtor') return destructorOf(aggregate);
  if (name === '__xinvariant') return invariantOf(aggregate);
  if (name === '__xpostblit') return postblitOf(aggregate);
  return name === 'opAssign' && aggregate.keyword === 'struct' ? assignmentOperatorOf(aggregate) : undefined;
}
