// Generic traversal of the typed tree.
import type { Expr, Statement } from './tree.ts';

type Maybe<T> = readonly (T | undefined)[];

/** In the order of evaluation. */
export function operandsOf(e: Expr): Maybe<Expr> {
  switch (e.kind) {
    case 'integer':
    case 'float':
    case 'string':
    case 'null':
    case 'defaultValue':
    case 'precomputed':
    case 'variable':
    case 'lambda':
    case 'frame':
    case 'typeInfo':
    case 'initialImage':
    case 'isCompileTime':
    case 'derivedInvariants':
    case 'needsCollector':
    case 'nothing':
      return [];
    case 'arrayLiteral':
      return e.elements;
    case 'assocLiteral':
      return [...e.keys, ...e.values];
    case 'structLiteral':
      return e.fields;
    case 'field':
    case 'part':
      return [e.base];
    case 'dereference':
    case 'address':
    case 'unary':
    case 'cast':
    case 'repaint':
    case 'throw':
      return [e.operand];
    case 'index':
      return [e.base, e.index];
    case 'assocIndex':
      return [e.base, e.key];
    case 'slice':
      return [e.base, e.lower, e.upper];
    case 'function':
      return [e.receiver];
    case 'call':
      return [e.callee, e.receiver, ...e.arguments];
    case 'binary':
    case 'compare':
    case 'logical':
      return [e.left, e.right];
    case 'conditional':
      return [e.condition, e.whenTrue, e.whenFalse];
    case 'assign':
      return [e.target, e.value];
    case 'copyElements':
      return [e.target, e.source];
    case 'bind':
      return [e.value];
    case 'sequence':
      return [...e.steps, e.result];
    case 'build':
      return e.steps;
    case 'repeat':
      return [e.count, e.body];
    case 'destroy':
      return [e.target];
    case 'allocate':
      return [e.count];
    case 'grow':
      return [e.slice, e.extra];
    case 'check':
      return [e.condition, e.message];
  }
}

export function expressionsOf(s: Statement): Maybe<Expr> {
  switch (s.kind) {
    case 'expression':
    case 'declare':
    case 'return':
      return [s.value];
    case 'if':
      return [s.condition];
    case 'loop':
      return [s.condition, s.step];
    case 'switch':
      return [s.value, ...s.cases.map(({ test }) => ('kind' in test ? test : undefined))];
    case 'apply':
      return [s.call];
    case 'asm':
      return s.operands;
    default:
      return [];
  }
}

/** The body of an `apply` is another function, and is not among these. */
export function childrenOf(s: Statement): Maybe<Statement> {
  switch (s.kind) {
    case 'block':
      return s.statements;
    case 'if':
      return [s.whenTrue, s.whenFalse];
    case 'loop':
    case 'switch':
    case 'debug':
      return [s.body];
    case 'guarded':
      return [s.body, s.cleanup];
    case 'try':
      return [s.body, ...s.catches.map((handler) => handler.body)];
    case 'alternatives':
      return s.options;
    default:
      return [];
  }
}

export function walkExpression(e: Expr | undefined, visit: (e: Expr) => void): void {
  if (!e) return;
  visit(e);
  for (const operand of operandsOf(e)) walkExpression(operand, visit);
}

export function walkStatements(s: Statement | undefined, visit: (s: Statement) => void): void {
  if (!s) return;
  visit(s);
  for (const child of childrenOf(s)) walkStatements(child, visit);
}

export function walkAllExpressions(s: Statement, visit: (e: Expr) => void): void {
  walkStatements(s, (statement) => {
    for (const e of expressionsOf(statement)) walkExpression(e, visit);
  });
}

export function someExpression(e: Expr | undefined, test: (e: Expr) => boolean): boolean {
  return e !== undefined && (test(e) || operandsOf(e).some((operand) => someExpression(operand, test)));
}
