// The body of a function, from its parameters to the inference of its attributes.

import { basicName, isVoid } from '../../model/classify.ts';
import { bindName, createVariable, NO_ATTRIBUTES, symbolBase, typedVariable } from '../../model/create.ts';
import { attempt, mergeErrors, present } from '../../model/memo.ts';
import { enclosingAggregate, enclosingFunction, thisAggregate } from '../../model/nesting.ts';
import { BY_REFERENCE, initialize } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { qualify } from '../../model/qualifiers.ts';
import { type BodyState, nestedScope, ownedScope, type Scope } from '../../model/scope.ts';
import type { FunctionBody, FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Statement } from '../../model/tree.ts';
import {
  aggregateType,
  type FunctionType,
  NO_STORAGE,
  NORETURN,
  type Parameter,
  sliceOf,
  type Type,
  VOID,
} from '../../model/types.ts';
import { walkStatements } from '../../model/walk.ts';
import { CompileError, errorAt, fail } from '../../source/diagnostic.ts';
import { markEnding } from '../assembly/statement.ts';
import { markCaptures } from '../checks/captures.ts';
import { checkEscapes } from '../checks/escaping-references.ts';
import { checkFlow, fallsThrough } from '../checks/flow.ts';
import { checkEffects } from '../checks/guarantees.ts';
import { infersAttributes, infersReturnType, signatureOf } from '../declarations/functions.ts';
import { ldcAttributesOf } from '../declarations/ldc-attributes.ts';
import { freshValue } from '../expressions/defaults.ts';
import { settleLiteral } from '../expressions/lambdas.ts';
import { asType } from '../expressions/resolve.ts';
import { entityOfSymbol } from '../expressions/symbols.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { objectClass, runtimeSymbol } from '../names/modules.ts';
import { enclosingInstance, noteInstantiation } from '../templates/instantiate.ts';
import { isDMain } from '../types/mangle.ts';
import { Block, buildBlock } from './block.ts';
import { checkConstructed, implicitSuperCall } from './constructors.ts';
import { Contracts } from './contracts.ts';
import { lazyType } from './implicit-delegates.ts';
import { guardVariable } from './locals.ts';
import { convertReturns, returnStatement } from './returns.ts';
import { analyseInline } from './statements.ts';

function declareParameter(name: string, parameter: Parameter, fn: FunctionSymbol, scope: Scope): VariableSymbol {
  const { storage, type, userAttributes = [] } = parameter;
  const variable = createVariable(
    symbolBase(name, parameter.loc ?? fn.loc, scope, { ...NO_ATTRIBUTES, storage, user: userAttributes }),
    'parameter',
  );
  variable.type.set(storage.has('lazy') ? lazyType(type) : type);
  if (scope.table.symbols.has(name))
    fail('duplicate-definition', variable.loc, `there is already a parameter \`${name}\``);
  scope.table.symbols.set(name, [variable]);
  fn.locals.push(variable);
  return variable;
}

/** A parameter whose type is a sequence names a sequence of variables. */
function declareParameters(fn: FunctionSymbol, { parameters }: FunctionType, scope: Scope): VariableSymbol[] {
  const variables = parameters.map((parameter, i) => {
    const group = fn.syntax.parameters.find(({ loc }) => loc === parameter.loc)?.name;
    const name = parameter.name ?? (group ? `__${group}_field_${i}` : `_param_${i}`);
    const variable = declareParameter(name, parameter, fn, scope);
    variable.sequenceName = group;
    return variable;
  });
  for (const { name, loc } of fn.syntax.parameters) {
    if (!name || parameters.some((parameter) => parameter.name === name)) continue;
    const parts = variables.filter((_, i) => parameters[i]?.loc === loc);
    bindName(scope, name, loc, {
      kind: 'tuple',
      loc,
      elements: parts.map((symbol) => ({ kind: 'symbol', loc, symbol })),
    });
  }
  return variables;
}

function declareVariadics(
  fn: FunctionSymbol,
  { variadic, linkage }: FunctionType,
  scope: Scope,
): FunctionBody['variadics'] {
  if (variadic !== 'untyped' || linkage !== 'D') return undefined;
  const { loc } = fn;
  const declare = (name: string, type: Type): VariableSymbol =>
    declareParameter(name, { type, storage: NO_STORAGE }, fn, scope);
  const list = asType(entityOfSymbol(runtimeSymbol(scope, 'core.stdc.stdarg', 'va_list', loc), loc, scope, true), loc);
  return {
    types: declare('_arguments', sliceOf(aggregateType(objectClass(scope, 'TypeInfo', loc)))),
    pointer: declare('_argptr', list),
  };
}

function declareThis(fn: FunctionSymbol, { thisMod }: FunctionType, scope: Scope): void {
  const home = thisAggregate(fn);
  if (!home) return;
  const type = qualify(aggregateType(home), thisMod);
  fn.thisVariable = typedVariable(
    'this',
    fn.loc,
    scope,
    'parameter',
    type,
    type.kind === 'struct' ? BY_REFERENCE : NO_STORAGE,
  );
  fn.locals.push(fn.thisVariable);
}

function holdsAsm(statement: Statement): boolean {
  let found = false;
  walkStatements(statement, ({ kind }) => {
    found ||= kind === 'asm';
  });
  return found;
}

function isNaked({ attributes }: FunctionSymbol): boolean {
  return ldcAttributesOf(attributes.user).some(({ name, text }) => name === 'llvmAttr' && text(0) === 'naked');
}

/** What happens when control reaches the closing brace. */
function ending(body: BodyState, statement: Statement, result: Type): Statement {
  const { fn } = body;
  const loc = present(fn.syntax.body).end;
  markEnding(statement);
  if (isVoid(result) || fn.role === 'constructor') return returnStatement(fn, undefined, loc);
  if (fallsThrough(statement) && !holdsAsm(statement) && !isNaked(fn))
    fail(
      'missing-return',
      fn.loc,
      `\`${fn.name}\` can reach its end without returning a value of type ${quoted(result)}`,
    );
  return {
    kind: 'expression',
    loc,
    value: { kind: 'check', loc, type: NORETURN, check: 'assert', condition: undefined, message: undefined },
  };
}

function throwErrors({ errors }: BodyState): void {
  if (errors.length > 0) throw mergeErrors(errors);
}

function analyseBody(fn: FunctionSymbol): FunctionBody {
  const signature = signatureOf(fn);
  if (fn.role === 'constructor' && !thisAggregate(fn))
    fail('constructor', fn.loc, 'a constructor must belong to an aggregate, and cannot be `static`');
  const written = present(fn.syntax.body);
  const flow = { touched: new Set<VariableSymbol>(), certain: new Set<VariableSymbol>() };
  const body: BodyState = {
    fn,
    labels: new Map(),
    awaitedLabels: new Map(),
    returns: [],
    errors: [],
    flow,
    earlierCases: undefined,
    callsConstructor: false,
  };
  const asksAboutMembers =
    fn.role === 'literal' &&
    fn.scope.insideTypeof &&
    !enclosingFunction(fn.scope) &&
    enclosingAggregate(fn.scope) !== undefined;
  const scope = { ...ownedScope(fn.scope, fn, false), body, insideTypeof: asksAboutMembers };
  fn.locals.length = 0;
  fn.returnType = undefined;
  declareThis(fn, signature, scope);
  const parameters = declareParameters(fn, signature, scope);
  const variadics = declareVariadics(fn, signature, scope);

  const out = new Block(written.loc);
  for (const variable of parameters) {
    const place = variableRef(variable, variable.loc);
    if (variable.attributes.storage.has('out'))
      out.evaluate(initialize(place, freshValue(place.type, place.loc, scope)));
  }
  // They are destroyed from first to last.
  for (const variable of parameters.toReversed()) guardVariable(variable, out);
  const contracts = new Contracts(fn, parameters, scope);
  contracts.addEntryChecks(out);
  const own =
    fn.generate?.(scope) ?? buildBlock(written.loc, (inner) => analyseInline(written, nestedScope(scope), inner));
  fn.statements = own;
  for (const [{ name }, loc] of body.errors.length === 0 ? body.awaitedLabels : [])
    body.errors.push(new CompileError([errorAt('jump', loc, `there is no label \`${name}\``)]));
  throwErrors(body);

  const next = infersReturnType(fn) ? (fn.returnType ?? (fallsThrough(own) ? VOID : NORETURN)) : signature.next;
  fn.returnType = next;
  if (isDMain(fn) && !isVoid(next) && basicName(next) !== 'int' && next.kind !== 'noreturn')
    fail('bad-main', fn.loc, `\`main\` must return \`int\`, \`void\` or \`noreturn\`, not ${quoted(next)}`);
  const { type: returned, local } =
    fn.role === 'constructor' || fn.generate
      ? { type: signature, local: undefined }
      : convertReturns(body, signature, next);
  const result = contracts.addExitChecks(returned, out);
  if (fn.role === 'constructor') {
    if (fallsThrough(own)) checkConstructed(body, fn.loc);
    const call = implicitSuperCall(body, scope);
    if (call) out.evaluate(call);
  }
  out.add(own, ending(body, own, next));
  throwErrors(body);

  const statement = out.close();
  checkFlow(fn, statement);
  markCaptures(fn, statement);
  settleLiteral(fn);
  const type = checkEffects(fn, returned, statement, infersAttributes(fn));
  const returnedReferences = checkEscapes(fn, type, statement);
  return {
    type,
    thisVariable: fn.thisVariable,
    parameters,
    variadics,
    result,
    namedResult: local,
    returnedReferences,
    statement,
  };
}

export function bodyOf(fn: FunctionSymbol): FunctionBody {
  return fn.body.get(fn, () => {
    const body = attempt(() => analyseBody(fn));
    if (!(body instanceof CompileError)) return body;
    const instance = enclosingInstance(fn.scope);
    throw instance ? noteInstantiation(body, instance) : body;
  });
}
