// The type and the initialiser of a variable.

import { createVariable, symbolBase } from '../../model/create.ts';
import { present } from '../../model/memo.ts';
import { sequence } from '../../model/nodes.ts';
import { modOfStorage, qualify } from '../../model/qualifiers.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import type { VariableSymbol } from '../../model/symbols.ts';
import { type Entity, type Expr, isValue, type TupleEntity } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import { noteVariableType } from '../checks/deprecations.ts';
import { expandAliasThisTuple } from '../expressions/alias-this.ts';
import { evaluate } from '../expressions/constants.ts';
import { defaultValue, freshValue } from '../expressions/defaults.ts';
import { initialValue, resolveInitializer } from '../expressions/initializers.ts';
import { asType, resolve, resolveSymbolic, toValue } from '../expressions/resolve.ts';
import { applyToSpelledFunction } from './aliases.ts';

export function isExternVariable(variable: VariableSymbol): boolean {
  return variable.attributes.storage.has('extern');
}

function initializerScope(variable: VariableSymbol): Scope {
  return variable.role === 'local' ? variable.scope : compileTimeScope(variable.scope);
}

/** One variable for each type of a sequence, or for each of its values. */
function sequenceParts(variable: VariableSymbol, types: readonly Type[] | undefined, initial?: Entity) {
  const scope = initializerScope(variable);
  const spread: TupleEntity | undefined =
    initial?.kind === 'tuple'
      ? initial
      : initial && isValue(initial)
        ? expandAliasThisTuple(initial, scope)
        : undefined;
  const values = spread?.elements.map((element) => toValue(element, scope));
  if (types && values && types.length !== values.length) {
    fail('bad-initializer', variable.loc, `cannot initialise ${types.length} variables from ${values.length} values`);
  }
  return (types ?? values?.map((value) => value.type) ?? []).map((type, i) => {
    const base = symbolBase(`__${variable.name}_field_${i}`, variable.loc, variable.scope, variable.attributes);
    const part = createVariable(base, variable.role);
    part.sequenceName = variable.name;
    part.type.set(qualify(type, modOfStorage(variable.attributes.storage)));
    const value = values?.[i] ?? (initial && toValue(initial, scope));
    part.source = value && i === 0 && spread?.setup ? sequence(spread.setup, value) : value;
    if (variable.syntax?.initializer?.kind === 'voidInitializer') part.initializer.set(undefined);
    return part;
  });
}

/** `x => x`, also in `[x => x]`. */
function untypedLiteralIn(value: Expr): Expr | undefined {
  if (value.kind === 'lambda') return value;
  const parts = value.kind === 'arrayLiteral' ? value.elements : value.kind === 'assocLiteral' ? value.values : [];
  return parts.map(untypedLiteralIn).find((part) => part !== undefined);
}

function inferType(variable: VariableSymbol): Type | VariableSymbol[] {
  const syntax = present(variable.syntax?.initializer);
  if (syntax.kind === 'voidInitializer' || syntax.kind === 'structInitializer') {
    fail('cannot-infer', syntax.loc, `cannot infer the type of \`${variable.name}\` from this initialiser`);
  }
  const scope = initializerScope(variable);
  const initial = resolve(syntax, scope);
  if (initial.kind === 'tuple') return sequenceParts(variable, undefined, initial);
  const value = toValue(initial, scope);
  const literal = untypedLiteralIn(value);
  if (literal) fail('cannot-infer', literal.loc, 'cannot infer the parameter types of this function literal');
  if (value.kind === 'function' && value.overloads && !value.receiver)
    fail(
      'cannot-infer',
      value.loc,
      `\`${value.fn.name}\` is overloaded, so the type of \`${variable.name}\` must be written out`,
    );
  variable.source = value;
  return qualify(value.type, modOfStorage(variable.attributes.storage));
}

export function declaredType(variable: VariableSymbol): Type | VariableSymbol[] {
  return variable.type.get(variable, () => {
    const { syntax, scope, attributes } = variable;
    if (!syntax?.type) return inferType(variable);
    const entity = resolveSymbolic(syntax.type, scope);
    if (entity.kind === 'tuple') {
      const types = entity.elements.map((element) => asType(element, syntax.loc));
      const written = syntax.initializer?.kind === 'voidInitializer' ? undefined : syntax.initializer;
      return sequenceParts(variable, types, written && resolve(written, initializerScope(variable)));
    }
    const type = applyToSpelledFunction(asType(entity, syntax.type.loc), syntax.type, attributes);
    return qualify(type, modOfStorage(attributes.storage));
  });
}

export function variableType(variable: VariableSymbol): Type {
  const type = declaredType(variable);
  // No D file shows this: an earlier check refuses every known way here.
  return Array.isArray(type)
    ? fail('invalid-declaration', variable.loc, `\`${variable.name}\` is a sequence, not one variable`)
    : type;
}

export function variableParts(variable: VariableSymbol): VariableSymbol[] {
  const type = declaredType(variable);
  return Array.isArray(type) ? type : [variable];
}

export function hasInitializer(variable: VariableSymbol): boolean {
  const written = variable.syntax?.initializer;
  return written ? written.kind !== 'voidInitializer' : variable.source !== undefined;
}

export function initializerOf(variable: VariableSymbol): Expr | undefined {
  const type = variableType(variable);
  return variable.initializer.get(variable, () => {
    noteVariableType(variable, type);
    const { loc, role, source, attributes } = variable;
    const scope = initializerScope(variable);
    const written = variable.syntax?.initializer;
    if (written?.kind === 'voidInitializer') return undefined;
    if (!source && !written) {
      if (role === 'manifest') fail('bad-initializer', loc, `the constant \`${variable.name}\` needs an initialiser`);
      return role === 'field' ? defaultValue(type, loc, scope) : freshValue(type, loc, scope);
    }
    if (attributes.storage.has('ref') && role === 'local' && written)
      return source ?? toValue(resolve(written, scope), scope);
    const value = source ? initialValue(source, type, scope) : resolveInitializer(present(written), type, scope);
    return role === 'local' ? value : evaluate(value, scope);
  });
}
