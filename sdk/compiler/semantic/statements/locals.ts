// Declarations inside a function.

import { aggregateOf } from '../../model/classify.ts';
import { NO_ATTRIBUTES, typedVariable } from '../../model/create.ts';
import { forEachReporting } from '../../model/memo.ts';
import { BY_REFERENCE, dereference, isLvalue, repaint, withoutConversions } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { modOfStorage, qualify } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { FunctionSymbol, Item, MemberTable, Sym, VariableSymbol } from '../../model/symbols.ts';
import type { Expr } from '../../model/tree.ts';
import {
  BOOL,
  isByReference,
  NO_STORAGE,
  pointerTo,
  type Storage,
  type Type,
  VOID,
  VOID_POINTER,
} from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { validateDeclaration } from '../checks/declarations.ts';
import { userAttributesOf } from '../declarations/attributes.ts';
import { checkSymbol, runAssertions, runCheck } from '../declarations/check.ts';
import { basesOf } from '../declarations/classes.ts';
import { declareAll } from '../declarations/declare.ts';
import { destructorOf, needsDestruction } from '../declarations/special-members.ts';
import { initializerOf, variableParts, variableType } from '../declarations/variables.ts';
import { referenceTo } from '../expressions/arguments.ts';
import { callMethod } from '../expressions/calls.ts';
import { castTo } from '../expressions/casts.ts';
import { initialValue } from '../expressions/initializers.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { expandItems, memberItems } from '../names/members.ts';
import { reserveName } from '../types/mangle-names.ts';
import { type Block, currentFunction, expressionStatement } from './block.ts';

export function declarationTable(scope: Scope): MemberTable {
  return scope.table.declaresInto ?? scope.table;
}

function checkShadowing(symbol: Sym, scope: Scope): void {
  if (symbol.name.startsWith('__') || scope.owner.kind !== 'function') return;
  for (let at = scope.parent; at?.body && at.body === scope.body && at.owner === scope.owner; at = at.parent) {
    const other = at.table.symbols.get(symbol.name)?.[0];
    if (other && other !== symbol && other.kind === 'variable') {
      fail('shadowing', symbol.loc, `\`${symbol.name}\` shadows another variable`, [
        { message: 'which is declared here', loc: other.loc },
      ]);
    }
  }
}

export function guardVariable(variable: VariableSymbol, out: Block): void {
  const { loc, attributes } = variable;
  if (isByReference(attributes) || !needsDestruction(variableType(variable))) return;
  out.guard(
    expressionStatement({ kind: 'destroy', loc, type: VOID, target: variableRef(variable, loc) }),
    'exit',
    variable,
  );
}

/** `scope c = new C` puts the object on the stack, and destroys it with the variable. Gives the value to start with. */
function placeOnStack(value: Expr, scope: Scope, out: Block): Expr {
  if (value.kind === 'arrayLiteral') return { ...value, lifetime: 'scope' };
  const created = withoutConversions(value);
  const [start] = created.written === 'new' && created.kind === 'sequence' ? created.steps : [];
  if (start?.kind !== 'bind' || start.value.kind !== 'allocate' || start.value.element) return value;
  start.value.placement.onStack = true;
  const destructors: FunctionSymbol[] = [];
  for (let at = aggregateOf(created.type); at; at = basesOf(at).base)
    destructors.push(...[destructorOf(at) ?? []].flat());
  if (destructors.length === 0) return value;
  const { loc } = value;
  const object = hiddenVariable('__object', created, scope, out);
  // `destroy` leaves an object without its vtable.
  const isAlive = castTo(dereference(castTo(object, pointerTo(VOID_POINTER))), BOOL);
  const statements = destructors.map((fn) => expressionStatement(callMethod(fn, object, [], loc, scope)));
  out.guard(
    { kind: 'if', loc, condition: isAlive, whenTrue: { kind: 'block', loc, statements }, whenFalse: undefined },
    'exit',
  );
  return castTo(object, value.type);
}

export function startVariable(variable: VariableSymbol, initial: Expr | undefined, scope: Scope, out: Block): void {
  const value = initial && variable.attributes.storage.has('scope') ? placeOnStack(initial, scope, out) : initial;
  currentFunction(scope).locals.push(variable);
  out.add({ kind: 'declare', loc: variable.loc, variable, value });
  guardVariable(variable, out);
}

function referent(value: Expr | undefined, type: Type, loc: Location, scope: Scope): Expr {
  const target = value && referenceTo(value, type, scope);
  return target
    ? repaint(target, type)
    : fail(
        'bad-initializer',
        loc,
        `a \`ref\` variable of type ${quoted(type)} must be initialised with an lvalue of that type`,
      );
}

function declareItem(item: Item, scope: Scope, out: Block): void {
  if ('id' in item && !(item.kind === 'variable' && item.role === 'local')) reserveName(item);
  if (item.kind === 'check') runCheck(item);
  else if (item.kind === 'instance') forEachReporting(memberItems(item), (member) => declareItem(member, scope, out));
  else if (item.kind === 'variable' && item.role === 'local') {
    for (const part of variableParts(item)) {
      validateDeclaration(part);
      const value = initializerOf(part);
      startVariable(
        part,
        part.attributes.storage.has('ref') ? referent(value, variableType(part), part.loc, scope) : value,
        scope,
        out,
      );
    }
    userAttributesOf(item.attributes.user);
  } else if (item.kind === 'alias' && scope.module.library && !scope.speculative) return;
  else if (item.kind === 'aggregate' && scope.module.library) runAssertions(memberItems(item), true);
  else if (item.kind !== 'anonymous' && item.kind !== 'expansion') checkSymbol(item);
  if (item.kind === 'variable' && item.scope === scope) checkShadowing(item, scope);
}

export function declareLocals(declarations: readonly Syntax.Declaration[], scope: Scope, out: Block): void {
  const table = declarationTable(scope);
  forEachReporting(declarations, (declaration) => {
    const items: Item[] = [];
    declareAll([declaration], scope, NO_ATTRIBUTES, { table, items });
    forEachReporting(expandItems(table, items), (item) => declareItem(item, scope, out));
  });
}

/** A variable of a `foreach` or `catch`, whose value the compiler supplies. */
export function declareWithValue(
  name: string,
  loc: Location,
  written: Type | undefined,
  storage: Storage,
  value: Expr,
  scope: Scope,
  out: Block,
): VariableSymbol {
  const type = qualify(written ?? value.type, modOfStorage(storage));
  const variable = typedVariable(name, loc, scope, 'local', type, storage);
  if (!name.startsWith('__') && scope.table.symbols.has(name))
    fail('duplicate-definition', loc, `\`${name}\` is already declared`);
  scope.table.symbols.set(name, [variable]);
  startVariable(
    variable,
    storage.has('ref') ? referent(value, type, loc, scope) : initialValue(value, type, scope),
    scope,
    out,
  );
  checkShadowing(variable, scope);
  return variable;
}

/** Holds a value for the rest of the block. With `shares`, an lvalue is referred to and not copied. */
export function hiddenVariable(name: string, value: Expr, scope: Scope, out: Block, shares = false): Expr {
  const { loc, type } = value;
  const byReference = shares && isLvalue(value);
  const variable = typedVariable(name, loc, scope, 'local', type, byReference ? BY_REFERENCE : NO_STORAGE);
  startVariable(variable, byReference ? value : initialValue(value, type, scope), scope, out);
  return variableRef(variable, loc);
}
