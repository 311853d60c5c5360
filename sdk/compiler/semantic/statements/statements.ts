// Statements: sends each kind to its analysis, and handles the simple ones.

import { aggregateOf, baseOf, isVoid } from '../../model/classify.ts';
import { typedVariable } from '../../model/create.ts';
import { outcomeOf, present } from '../../model/memo.ts';
import { boolean, dereference, hasSideEffects } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { nestedScope, type Scope } from '../../model/scope.ts';
import type { AggregateSymbol } from '../../model/symbols.ts';
import type { Catch, Entity, Expr, Statement } from '../../model/tree.ts';
import { aggregateType, type Type } from '../../model/types.ts';
import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { parseStatements } from '../../syntax/parser.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { analyseAsm } from '../assembly/statement.ts';
import { fallsThrough } from '../checks/flow.ts';
import { userAttributesOf } from '../declarations/attributes.ts';
import { isDerivedFrom } from '../declarations/classes.ts';
import { conditionHolds } from '../declarations/conditions.ts';
import { runPragma } from '../declarations/pragmas.ts';
import { explicitCast, toCondition } from '../expressions/casts.ts';
import { mixinSource } from '../expressions/mixins.ts';
import { resolveDiscarded } from '../expressions/operations.ts';
import { resolve, resolveType, resolveValue, symbolOf, toValue } from '../expressions/resolve.ts';
import { variableRef } from '../expressions/temporaries.ts';
import { containerOf, moduleOfPackage } from '../names/lookup.ts';
import { WITH_SUBJECT } from '../names/mentions.ts';
import { objectClass } from '../names/modules.ts';
import { type Block, buildBlock, currentFunction } from './block.ts';
import { alternatives } from './constructors.ts';
import { analyseForeach } from './foreach.ts';
import { analyseJump, placeLabel } from './jumps.ts';
import { declareLocals, hiddenVariable } from './locals.ts';
import { analyseLocked } from './locks.ts';
import { analyseLoop } from './loops.ts';
import { analyseReturn } from './returns.ts';
import { analyseStaticForeach } from './static-foreach.ts';
import { analyseCase, analyseCaseJump, analyseSwitch } from './switch.ts';

/** One mistake does not hide those in the statements after it. */
export function analyseAll(statements: readonly Syntax.Statement[], scope: Scope, out: Block): void {
  for (const statement of statements) {
    const result = outcomeOf(() => analyse(statement, scope, out));
    if (!(result instanceof CompileError)) continue;
    if (scope.speculative) throw result;
    present(scope.body).errors.push(result);
    out.add({ kind: 'error', loc: statement.loc, syntax: statement, scope });
  }
}

/** In the same scope, whether or not it has braces. */
export function analyseInline(statement: Syntax.Statement, scope: Scope, out: Block): void {
  analyseAll(statement.kind === 'block' ? statement.statements : [statement], scope, out);
}

export function analyseScoped(statement: Syntax.Statement, scope: Scope): Statement {
  return buildBlock(statement.loc, (out) => analyseInline(statement, nestedScope(scope), out));
}

/** The value of the test of an `if`, `while` or `switch`, which may declare a variable. */
export function testValue({ variable, value }: Syntax.Test, scope: Scope, out: Block): Expr {
  if (!variable) return resolveValue(value, scope);
  const { loc, name = '', type } = variable;
  const attributes = variable.storage.map((storage): Syntax.Attribute => ({ kind: 'storage', loc, name: storage }));
  const members: Syntax.Declaration[] = [
    { kind: 'variable', loc, name, type, initializer: value, bitWidth: undefined },
  ];
  declareLocals([{ kind: 'attributed', loc, attributes, members }], scope, out);
  return resolveValue({ kind: 'identifier', loc, name, global: false }, scope);
}

/** A mistake in a condition does not hide those in the statements that it controls. */
export function conditionOrRecord(resolveTest: () => Expr, loc: Location, scope: Scope): Expr {
  const condition = outcomeOf(() => toCondition(resolveTest(), scope));
  if (!(condition instanceof CompileError)) return condition;
  if (scope.speculative) throw condition;
  present(scope.body).errors.push(condition);
  return boolean(true, loc);
}

function analyseIf({ test, whenTrue, whenFalse, loc }: Syntax.If, outer: Scope): Statement {
  const scope = nestedScope(outer);
  return buildBlock(loc, (out) => {
    const condition = conditionOrRecord(() => testValue(test, scope, out), loc, scope);
    const branches = [() => analyseScoped(whenTrue, scope), () => whenFalse && analyseScoped(whenFalse, outer)];
    const [first, second] = alternatives(scope, branches, (branch) => !branch || fallsThrough(branch));
    out.add({ kind: 'if', loc, condition, whenTrue: present(first), whenFalse: second });
  });
}

function mustBeUsed(type: Type): boolean {
  return (
    type.kind === 'struct' &&
    userAttributesOf(type.symbol.attributes.user).some((attribute) => {
      const symbol = symbolOf(attribute);
      return symbol?.name === 'mustuse' && symbol.scope.module.path.join('.') === 'core.attribute';
    })
  );
}

function analyseExpression(syntax: Syntax.Expression, scope: Scope, out: Block): void {
  const value = resolveDiscarded(syntax, scope);
  const isIdle =
    (!hasSideEffects(value) && syntax.kind !== 'call') || (value.written === 'comparison' && !scope.speculative);
  if (isIdle && !isVoid(value.type) && value.type.kind !== 'noreturn')
    fail('no-effect', syntax.loc, `${quoted(value)} has no effect`);
  if (value.kind === 'lambda') fail('no-effect', syntax.loc, 'this function literal is never called');
  if (syntax.kind === 'call' && syntax.callee.kind !== 'this' && mustBeUsed(value.type))
    fail('no-effect', syntax.loc, `the result is a \`@mustuse\` ${quoted(value.type)}; use it, or cast it to \`void\``);
  out.evaluate(value);
  // No path goes on from here, so none has called a constructor.
  if (value.type.kind === 'noreturn') scope.body?.flow.touched.delete('constructor');
}

function subjectOfWith(syntax: Syntax.Expression, scope: Scope, out: Block): Entity {
  const entity = resolve(syntax, scope);
  const module =
    entity.kind === 'symbol' && entity.symbol.kind === 'package' ? moduleOfPackage(entity.symbol, scope) : undefined;
  if (module) return { kind: 'symbol', loc: syntax.loc, symbol: module };
  if (entity.kind === 'type' || entity.kind === 'symbol') {
    if (containerOf(entity)) return entity;
    if (entity.kind === 'type') fail('no-such-member', syntax.loc, `${quoted(entity)} has no members`);
  }
  const value = toValue(entity, scope);
  const object = baseOf(value.type).kind === 'pointer' ? dereference(value) : value;
  if (!aggregateOf(object.type))
    fail('bad-type', syntax.loc, `\`with\` needs a struct, a class or an enum, not ${quoted(value.type)}`);
  return hiddenVariable(WITH_SUBJECT, object, scope, out, baseOf(object.type).kind === 'struct');
}

function analyseCatches({ body, catches, loc }: Syntax.Try, scope: Scope): Statement {
  const throwable = objectClass(scope, 'Throwable', loc);
  const caught = typedVariable('__caught', loc, scope, 'local', aggregateType(throwable));
  currentFunction(scope).locals.push(caught);
  const earlier: AggregateSymbol[] = [];
  const handle = ({ type: written, name, body, loc }: Syntax.Catch): Catch => {
    const type = resolveType(written, scope);
    const symbol = aggregateOf(type);
    if (!symbol || !isDerivedFrom(symbol, throwable))
      fail('exception', loc, `only a \`Throwable\` can be caught, not ${quoted(type)}`);
    if (earlier.some((other) => isDerivedFrom(symbol, other)))
      fail('exception', loc, `an earlier \`catch\` already takes ${quoted(type)}`);
    earlier.push(symbol);
    const inner = nestedScope(scope);
    const variable = typedVariable(name ?? '__exception', loc, inner, 'local', type);
    inner.table.symbols.set(variable.name, [variable]);
    currentFunction(scope).locals.push(variable);
    return {
      variable,
      match: explicitCast(variableRef(caught, loc), aggregateType(symbol), loc, scope),
      body: analyseScoped(body, inner),
    };
  };
  return { kind: 'try', loc, body: analyseScoped(body, scope), caught, catches: catches.map(handle) };
}

function analyseTry(syntax: Syntax.Try, scope: Scope): Statement {
  const { loc, finalizer } = syntax;
  const body = syntax.catches.length > 0 ? analyseCatches(syntax, scope) : analyseScoped(syntax.body, scope);
  const isGuard = (statement: Syntax.Statement): boolean =>
    statement.kind === 'scopeGuard' && statement.when !== 'exit';
  const guard = finalizer?.kind === 'block' ? finalizer.statements.find(isGuard) : undefined;
  if (guard) fail('exception', guard.loc, 'only `scope(exit)` can stand in a `finally` block');
  return finalizer
    ? { kind: 'guarded', loc, body, cleanup: analyseScoped(finalizer, scope), when: 'exit', variable: undefined }
    : body;
}

function analyseConditional(
  { condition, whenTrue, whenFalse, loc }: Syntax.Statement & { kind: 'conditional' },
  scope: Scope,
  out: Block,
): void {
  const holds = conditionHolds(condition, scope);
  const chosen = holds ? whenTrue : whenFalse;
  if (!chosen) return;
  const isDebug = holds && condition.kind === 'debug';
  if (isDebug) out.add({ kind: 'debug', loc, body: buildBlock(loc, (inner) => analyseInline(chosen, scope, inner)) });
  else analyseInline(chosen, scope, out);
}

/** `names` are the labels on the statement. */
export function analyse(syntax: Syntax.Statement, scope: Scope, out: Block, names: readonly string[] = []): void {
  const { loc } = syntax;
  scope.compilation.position = loc;
  switch (syntax.kind) {
    case 'empty':
      return;
    case 'block': {
      const [only] = syntax.statements;
      const isLabelledLoop = only && syntax.statements.length === 1 && names.length > 0;
      out.add(
        isLabelledLoop
          ? buildBlock(loc, (inner) => analyse(only, nestedScope(scope), inner, names))
          : analyseScoped(syntax, scope),
      );
      return;
    }
    case 'expression':
      analyseExpression(syntax.value, scope, out);
      return;
    case 'declaration':
      declareLocals(syntax.declarations, scope, out);
      return;
    case 'if':
      out.add(analyseIf(syntax, scope));
      return;
    case 'while':
    case 'do':
    case 'for':
      out.add(analyseLoop(syntax, scope, names));
      return;
    case 'foreach':
      out.add(analyseForeach(syntax, scope, names));
      return;
    case 'staticForeach':
      analyseStaticForeach(syntax, scope, out, names);
      return;
    case 'switch':
      out.add(analyseSwitch(syntax, scope, names));
      return;
    case 'case':
    case 'default':
      analyseCase(syntax, scope, out);
      return;
    case 'gotoCase':
    case 'gotoDefault':
      out.add(analyseCaseJump(syntax, scope));
      return;
    case 'break':
    case 'continue':
    case 'goto':
      out.add(analyseJump(syntax, scope));
      return;
    case 'return':
      analyseReturn(syntax.value, loc, scope, out);
      return;
    case 'labeled':
      placeLabel(syntax.label, loc, scope, out);
      if (syntax.body) analyse(syntax.body, scope, out, [...names, syntax.label]);
      return;
    case 'with':
      out.add(
        buildBlock(loc, (inner) =>
          inner.add(
            analyseScoped(syntax.body, nestedScope(scope, { subject: subjectOfWith(syntax.subject, scope, inner) })),
          ),
        ),
      );
      return;
    case 'synchronized': {
      // A whole program has one thread, so there is nobody to lock out.
      const subject = syntax.subject && resolveValue(syntax.subject, scope);
      if (subject && baseOf(subject.type).kind !== 'class')
        fail('bad-type', loc, `only a class object can be synchronised on, not ${quoted(subject.type)}`);
      if (scope.compilation.options.separate) {
        out.add(analyseLocked(subject, syntax.body, loc, scope));
        return;
      }
      if (subject) out.evaluate(subject);
      out.add(analyseScoped(syntax.body, scope));
      return;
    }
    case 'try':
      out.add(analyseTry(syntax, scope));
      return;
    case 'scopeGuard':
      out.guard(analyseScoped(syntax.body, scope), syntax.when);
      return;
    case 'pragma':
      runPragma({ kind: 'pragma', loc, name: syntax.name, arguments: syntax.arguments }, scope);
      if (syntax.body) analyse(syntax.body, scope, out, names);
      return;
    case 'mixin':
      scope.compilation.nested(loc, () =>
        analyseAll(parseStatements(mixinSource(syntax.arguments, loc, scope)), scope, out),
      );
      return;
    case 'conditional':
      analyseConditional(syntax, scope, out);
      return;
    case 'asm':
      analyseAsm(syntax, scope, out);
      return;
  }
}
