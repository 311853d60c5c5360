// Rejects references to a function's stack that would outlive it, as far as D does without `-preview=dip1000`.

import { baseOf } from '../../model/classify.ts';
import { ownerFunction } from '../../model/nesting.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { CallExpr, Expr, ExprOf, Statement } from '../../model/tree.ts';
import { type FunctionType, isByReference, type Storage } from '../../model/types.ts';
import { childrenOf, expressionsOf, walkExpression } from '../../model/walk.ts';
import type { Location } from '../../source/source-file.ts';
import { infersAttributes, signatureOf } from '../declarations/functions.ts';
import { needsDestruction } from '../declarations/special-members.ts';
import { variableType } from '../declarations/variables.ts';
import { hasPointers } from '../types/sizes.ts';
import { deprecate } from './deprecations.ts';
import { type Problem, reportProblems } from './problems.ts';

const isKind = (e: Expr, kind: string): boolean => baseOf(e.type).kind === kind;

/** `return ref` lets the result refer to the argument itself, and `return scope` only to what that points to. */
function returnsReference(storage: Storage): boolean {
  const names = [...storage];
  return storage.has('return') && names[names.indexOf('return') + 1] !== 'scope';
}

/** Works out whose memory a value may point into. */
class Origins {
  /** Variables whose own storage is referred to. */
  readonly addressed: VariableSymbol[] = [];
  /** Variables whose value is handed on. */
  readonly copied: VariableSymbol[] = [];
  /** Variables of which an element is referred to. */
  readonly indexed: VariableSymbol[] = [];
  /** It refers into the result of a call, which is gone at the end of the expression. */
  refersToTemporary = false;
  private readonly bindings = new Map<VariableSymbol, Expr>();
  /** What a callee hands back is a guess from its signature, too weak to blame a temporary. */
  private callDepth = 0;

  ofValue(e: Expr | undefined): void {
    if (!e || !hasPointers(e.type)) return;
    switch (e.kind) {
      case 'variable': {
        const bound = this.bindings.get(e.variable);
        if (bound) this.ofValue(bound);
        else this.copied.push(e.variable);
        break;
      }
      case 'address':
        this.ofLocation(e.operand);
        break;
      case 'slice':
        this.ofElements(e.base);
        break;
      case 'cast':
      case 'repaint':
        if (isKind(e, 'array')) this.ofValue(e.operand);
        else this.ofElements(e.operand);
        break;
      case 'part':
        this.ofValue(e.base);
        break;
      case 'binary':
        this.ofValue(e.left);
        break;
      case 'structLiteral':
        for (const field of e.fields) this.ofValue(field);
        break;
      case 'arrayLiteral':
        for (const element of e.elements) this.ofValue(element);
        break;
      case 'function':
        if (e.receiver && isKind(e.receiver, 'struct')) this.ofLocation(e.receiver);
        break;
      case 'call':
        if (!e.signature.ref) this.ofCall(e);
        break;
      default:
        if (e.kind === 'sequence' && e.written === 'new') this.ofAllocation(e.steps);
        for (const result of this.resultsOf(e)) this.ofValue(result);
    }
  }

  ofLocation(e: Expr): void {
    switch (e.kind) {
      case 'variable': {
        const bound = this.bindings.get(e.variable);
        if (!bound) this.addressed.push(e.variable);
        else if (isByReference(e.variable.attributes)) this.ofLocation(bound);
        break;
      }
      case 'field':
        if (isKind(e.base, 'struct')) this.ofLocation(e.base);
        break;
      case 'index':
        if (e.base.kind === 'variable') this.indexed.push(e.base.variable);
        this.ofElements(e.base);
        break;
      case 'dereference':
        this.ofValue(e.operand);
        break;
      case 'repaint':
        this.ofLocation(e.operand);
        break;
      case 'structLiteral':
      case 'defaultValue':
        this.refersToTemporary ||= !needsDestruction(e.type);
        break;
      case 'call':
        if (e.signature.ref) this.ofCall(e);
        else if (this.callDepth === 0) this.refersToTemporary = true;
        break;
      default:
        for (const result of this.resultsOf(e)) this.ofLocation(result);
    }
  }

  /** `new Node(&local)` holds what its fields were given. */
  private ofAllocation(steps: readonly Expr[]): void {
    for (const step of steps)
      if (step.kind === 'assign' && step.value.kind === 'structLiteral') this.ofValue(step.value);
  }

  private ofElements(array: Expr): void {
    if (isKind(array, 'array')) this.ofLocation(array);
    else this.ofValue(array);
  }

  private resultsOf(e: Expr): Expr[] {
    if (e.kind === 'conditional') return [e.whenTrue, e.whenFalse];
    if (e.kind === 'assign') return [e.target];
    if (e.kind !== 'sequence') return [];
    for (const step of e.steps) if (step.kind === 'bind') this.bindings.set(step.variable, step.value);
    return [e.result];
  }

  private ofCall({ signature, receiver, arguments: values, fn }: CallExpr): void {
    this.callDepth++;
    const body = fn?.body.peek();
    const isInferred = (variable: VariableSymbol | undefined): boolean =>
      variable !== undefined && body?.returnedReferences.has(variable) === true;
    signature.parameters.forEach((parameter, i) => {
      const value = values[i];
      if (!value || signature.variadic === 'untyped') return;
      if (isInferred(body?.parameters[i])) this.ofLocation(value);
      else if (!parameter.storage.has('return')) return;
      else if (!isByReference(parameter)) this.ofValue(value);
      else if (returnsReference(parameter.storage)) this.ofLocation(value);
    });
    const returnsReceiver =
      signature.ref &&
      fn?.role === 'function' &&
      (returnsReference(fn.attributes.storage) || isInferred(body?.thisVariable));
    if (returnsReceiver && receiver && isKind(receiver, 'struct')) this.ofLocation(receiver);
    this.callDepth--;
  }
}

/** The variable that a store goes into directly. */
function storedVariable(target: Expr): VariableSymbol | undefined {
  if (target.kind === 'variable') return target.variable;
  const isInside =
    (target.kind === 'field' && isKind(target.base, 'struct')) ||
    (target.kind === 'index' && isKind(target.base, 'array'));
  return isInside ? storedVariable(target.base) : undefined;
}

class Escapes {
  readonly problems: Problem[] = [];
  readonly returnedReferences = new Set<VariableSymbol>();
  /** The function, and the loop bodies in it that became delegates. */
  private readonly frames: Set<FunctionSymbol | undefined>;

  constructor(
    private readonly fn: FunctionSymbol,
    private readonly type: FunctionType,
  ) {
    this.frames = new Set([fn]);
  }

  private isOwn(variable: VariableSymbol): boolean {
    return (variable.role === 'local' || variable.role === 'parameter') && this.frames.has(ownerFunction(variable));
  }

  private isOnStack(variable: VariableSymbol): boolean {
    return this.isOwn(variable) && !isByReference(variable.attributes) && !variable.name.startsWith('__');
  }

  private isVariadic(variable: VariableSymbol): boolean {
    const isLast = this.type.variadic === 'typesafe' && this.type.parameters.at(-1)?.name === variable.name;
    return isLast && this.isOwn(variable) && variable.role === 'parameter' && variableType(variable).kind === 'slice';
  }

  private isScope(variable: VariableSymbol): boolean {
    return (this.isOwn(variable) && variable.attributes.storage.has('scope')) || this.isVariadic(variable);
  }

  /** What the result refers to that ends with the call. */
  shortLived({ addressed, indexed, refersToTemporary }: Origins): string | undefined {
    const variable = addressed.find((candidate) => this.isOnStack(candidate));
    if (variable) return `the ${variable.role === 'local' ? 'local variable' : 'parameter'} \`${variable.name}\``;
    const packed = indexed.find((candidate) => this.isVariadic(candidate));
    if (packed) return `the variadic parameter \`${packed.name}\``;
    return refersToTemporary ? 'a temporary' : undefined;
  }

  /** Without `return`, a caller may keep the result for longer than the argument lives. */
  private returnedParameter(variable: VariableSymbol, loc: Location): void {
    const { fn } = this;
    const owner = ownerFunction(variable);
    const isThis = variable === owner?.thisVariable;
    const { storage } = isThis ? owner.attributes : variable.attributes;
    if (!owner || returnsReference(storage) || owner.role === 'constructor' || owner.role === 'loopBody') return;
    if (owner === fn && infersAttributes(fn) && !storage.has('return')) this.returnedReferences.add(variable);
    else if (owner === fn || (signatureOf(owner).ref && !infersAttributes(owner))) {
      const what = isThis ? '`this`' : `the parameter \`${variable.name}\``;
      const message = storage.has('return')
        ? 'write `scope return`; `return scope` is about what it points to'
        : `mark the ${isThis ? 'method' : 'parameter'} \`return\``;
      deprecate('escaping-reference', fn.scope, loc, `the result refers to ${what}, and may outlive it`, [
        { message, loc: variable.loc },
      ]);
    }
  }

  private returned(value: Expr): void {
    const origins = new Origins();
    if (this.type.ref) origins.ofLocation(value);
    else origins.ofValue(value);
    for (const variable of origins.addressed)
      if (variable.role === 'parameter' && isByReference(variable.attributes))
        this.returnedParameter(variable, value.loc);
    const what = this.shortLived(origins);
    if (what === undefined) return;
    const message = `the result refers to ${what}, which is gone once the function returns`;
    this.problems.push({ loc: value.loc, message });
  }

  private stored({ target, value, loc }: ExprOf<'assign'>): void {
    const holder = storedVariable(target);
    const isPassedIn = holder?.role === 'parameter' && isByReference(holder.attributes) && holder.name !== 'this';
    if (!holder || (holder.role !== 'global' && !isPassedIn)) return;
    const origins = new Origins();
    origins.ofValue(value);
    const addressed = origins.addressed.find((variable) => this.isOnStack(variable));
    const scoped = origins.copied.find((variable) => this.isScope(variable) && !isPassedIn);
    const what = addressed
      ? `a reference to \`${addressed.name}\``
      : scoped && `the \`scope\` variable \`${scoped.name}\``;
    if (what === undefined) return;
    this.problems.push({
      loc,
      message: `\`@safe\` code cannot store ${what} in \`${holder.name}\`, which outlives it`,
    });
  }

  statement(s: Statement | undefined): void {
    if (!s) return;
    if (s.kind === 'return' && s.value && s.owner === this.fn) this.returned(s.value);
    if (s.kind === 'apply') {
      this.frames.add(s.body);
      this.statement(s.body.body.peek()?.statement);
    }
    if (this.type.safety === 'safe') {
      for (const root of expressionsOf(s)) {
        walkExpression(root, (e) => {
          if (e.kind === 'assign') this.stored(e);
        });
      }
    }
    if (s.kind !== 'debug') for (const child of childrenOf(s)) this.statement(child);
  }
}

/** Whether the lvalue ends with a call of `fn`, which `auto ref` must then return by value. */
export function endsWithCall(value: Expr, fn: FunctionSymbol): boolean {
  const origins = new Origins();
  origins.ofLocation(value);
  return new Escapes(fn, signatureOf(fn)).shortLived(origins) !== undefined;
}

/** Gives the `ref` parameters for which `return` is inferred. */
export function checkEscapes(
  fn: FunctionSymbol,
  type: FunctionType,
  statement: Statement,
): ReadonlySet<VariableSymbol> {
  const escapes = new Escapes(fn, type);
  // These are checked as part of the function that they were written in.
  if (fn.role !== 'loopBody' && fn.role !== 'lazyArgument') escapes.statement(statement);
  reportProblems('escaping-reference', escapes.problems);
  return escapes.returnedReferences;
}
