// Checks and infers `@safe`, `pure`, `nothrow` and `@nogc` from the typed tree of a function's body.

import { aggregateOf, baseOf, innermostElement } from '../../model/classify.ts';
import { CONSTRUCT_WORDS } from '../../model/constructs.ts';
import { contextOf, parentOf } from '../../model/nesting.ts';
import { withoutConversions } from '../../model/nodes.ts';
import { describeSymbol, quoted } from '../../model/print.ts';
import { isMutable } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Breach, FunctionSymbol, Guarantee, VariableSymbol } from '../../model/symbols.ts';
import type { CallExpr, Expr, ExprOf, Statement, StatementOf } from '../../model/tree.ts';
import { CONST, type FunctionType, IMMUTABLE, isByReference, isSafe, type Type } from '../../model/types.ts';
import { childrenOf, expressionsOf, operandsOf } from '../../model/walk.ts';
import type { Note } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { layoutOf } from '../declarations/layout.ts';
import { destructorOf, membersWithRole, needsDestruction, postblitOf } from '../declarations/special-members.ts';
import { variableType } from '../declarations/variables.ts';
import { containsType, hasAliasing, hasPointers } from '../types/sizes.ts';
import { fallsThrough, truthOf } from './flow.ts';
import { type Problem, reportProblems } from './problems.ts';
import { derivesFromBuiltin, knownTypeOf } from './shared-questions.ts';

const GUARANTEES: readonly Guarantee[] = ['@safe', 'pure', 'nothrow', '@nogc'];

function promises(type: FunctionType, guarantee: Guarantee): boolean {
  return { '@safe': isSafe(type), pure: type.pure, nothrow: type.nothrow, '@nogc': type.nogc }[guarantee];
}

/** What the body must live up to: `@trusted` promises safety without proof. */
function enforcedBy(type: FunctionType): Guarantee[] {
  return GUARANTEES.filter((name) => (name === '@safe' ? type.safety === 'safe' : promises(type, name)));
}

function isStaticData(e: Expr): boolean {
  if (e.kind === 'arrayLiteral' && baseOf(e.type).kind === 'slice') return !allocatesElements(e);
  if (e.kind === 'arrayLiteral' || e.kind === 'structLiteral' || e.kind === 'cast' || e.kind === 'repaint') {
    return operandsOf(e).every((operand) => !operand || isStaticData(operand));
  }
  return ['integer', 'float', 'string', 'null', 'defaultValue', 'precomputed'].includes(e.kind);
}

function allocatesElements(e: ExprOf<'arrayLiteral'>): boolean {
  const type = baseOf(e.type);
  if (type.kind !== 'slice' || e.lifetime || e.elements.length === 0) return false;
  return isMutable(type.next) || !e.elements.every(isStaticData);
}

function isMutableState(variable: VariableSymbol): boolean {
  const type = variableType(variable);
  if (type.mod & IMMUTABLE || (type.mod & CONST && !hasAliasing(type))) return false;
  return type.kind !== 'struct' || !type.symbol.syntax.members || layoutOf(type.symbol).fields.length > 0;
}

function hasInvariant(type: Type): boolean {
  return containsType(
    type,
    (part) =>
      part.kind === 'struct' && !!part.symbol.syntax.members && membersWithRole(part.symbol, 'invariant').length > 0,
  );
}

/** Whether the node makes a new value, which someone has to destroy. */
function producesValue(e: Expr): boolean {
  return e.kind === 'call' ? !e.signature.ref : e.kind === 'structLiteral' || e.kind === 'build';
}

/** Which side of a test of `__ctfe` runs at compile time. */
function compileTimeSide(condition: Expr): boolean | undefined {
  const e = withoutConversions(condition);
  if (e.kind === 'unary' && e.operator === '!') return compileTimeSide(e.operand) === true ? false : undefined;
  return e.kind === 'isCompileTime' ? true : undefined;
}

function explainInference(start: FunctionSymbol | undefined, guarantee: Guarantee): Note[] {
  const notes: Note[] = [];
  const seen = new Set<FunctionSymbol>();
  for (let fn = start; fn && !seen.has(fn); ) {
    seen.add(fn);
    const breach = fn.breaches?.get(guarantee)?.[0];
    if (breach)
      notes.push({ message: `to be \`${guarantee}\`, \`${fn.name}\` must not ${breach.describe()}`, loc: breach.loc });
    fn = breach?.callee;
  }
  return notes.slice(-1);
}

/** One pass over a body, which notes where each of the watched guarantees is broken. */
class Effects {
  readonly breaches = new Map<Guarantee, Breach[]>();
  private atCompileTime = false;

  constructor(
    private readonly fn: FunctionSymbol | undefined,
    private watched: readonly Guarantee[],
  ) {}

  private breach(guarantee: Guarantee, loc: Location, describe: () => string, callee?: FunctionSymbol): void {
    if (!this.watched.includes(guarantee)) return;
    const known = this.breaches.get(guarantee) ?? [];
    this.breaches.set(guarantee, known);
    known.push({ loc, describe, callee });
  }

  private allocates(loc: Location, construct: string): void {
    if (!this.atCompileTime) this.breach('@nogc', loc, () => `allocate memory for ${construct}`);
  }

  private ignoring(guarantee: Guarantee | undefined, visit: () => void): void {
    const { watched } = this;
    this.watched = watched.filter((name) => name !== guarantee);
    visit();
    this.watched = watched;
  }

  private calls(
    type: FunctionType,
    loc: Location,
    describe: () => string,
    excused: readonly Guarantee[] = [],
    callee?: FunctionSymbol,
  ): void {
    for (const guarantee of this.watched) {
      if (promises(type, guarantee) || excused.includes(guarantee)) continue;
      this.breach(guarantee, loc, () => `call ${describe()}, which is not \`${guarantee}\``, callee);
    }
  }

  private callsFunction(fn: FunctionSymbol, loc: Location): void {
    if (fn === this.fn || fn.role === 'invariant') return;
    const isBuiltin = fn.scope.module.path.join('.') === 'dmetal.lowering.associative';
    this.calls(knownTypeOf(fn), loc, () => describeSymbol(fn), isBuiltin ? ['@safe', 'pure', 'nothrow'] : [], fn);
  }

  private destroys(type: Type, loc: Location): void {
    const element = innermostElement(type);
    const destructor = element.kind === 'struct' && needsDestruction(type) ? destructorOf(element.symbol) : undefined;
    if (destructor) this.callsFunction(destructor, loc);
  }

  private call(e: CallExpr): void {
    const { callee } = e;
    if (e.fn) this.callsFunction(e.fn, e.loc);
    else if (callee) {
      // The caller answers for the safety and purity of what it passes lazily.
      const isLazy = callee.kind === 'variable' && callee.variable.attributes.storage.has('lazy');
      this.calls(e.signature, e.loc, () => `a ${quoted(callee.type)}`, isLazy ? ['@safe', 'pure'] : []);
    }
    this.expression(callee);
    this.expression(e.receiver);
    const { parameters } = e.signature;
    e.arguments.forEach((argument, i) => {
      const parameter = parameters[i];
      this.expression(argument, !parameter || !isByReference(parameter));
    });
  }

  private variable({ variable, loc }: ExprOf<'variable'>): void {
    if (variable.role !== 'global' || !isMutableState(variable)) return;
    this.breach('pure', loc, () => `use the mutable static variable \`${variable.name}\``);
    if (variable.attributes.storage.has('__gshared')) {
      this.breach('@safe', loc, () => `use the \`__gshared\` variable \`${variable.name}\``);
    }
  }

  /** Code that was written in this function and became a delegate. */
  private heldBody(fn: FunctionSymbol): void {
    const statement = fn.role === 'loopBody' || fn.role === 'lazyArgument' ? fn.body.peek()?.statement : undefined;
    // The callee may catch what a lazy argument throws.
    if (statement && fn.role === 'loopBody') this.statement(statement);
    else if (statement) this.ignoring('nothrow', () => this.ignoring('@nogc', () => this.statement(statement)));
  }

  /** `consumed`: the value is moved into something that will destroy it. */
  expression(e: Expr | undefined, consumed = false): void {
    if (!e || this.watched.length === 0) return;
    const { loc, unsafe } = e;
    if (unsafe !== undefined) this.breach('@safe', loc, () => `do this: ${unsafe}`);
    if (!consumed && producesValue(e)) this.destroys(e.type, loc);
    switch (e.kind) {
      case 'call':
        this.call(e);
        return;
      case 'conditional':
        this.expression(e.condition);
        this.expression(e.whenTrue, consumed);
        this.expression(e.whenFalse, consumed);
        return;
      case 'sequence':
        for (const step of e.steps) this.expression(step);
        this.expression(e.result, consumed);
        return;
      case 'cast':
      case 'repaint':
        this.expression(e.operand, consumed);
        return;
      case 'throw':
        this.ownEffects(e);
        this.ignoring('nothrow', () => this.expression(e.operand));
        return;
      case 'bind':
        this.expression(e.value, !e.destroyed);
        return;
      default:
        this.ownEffects(e);
    }
    const consumes = ['assign', 'structLiteral', 'arrayLiteral', 'assocLiteral'].includes(e.kind);
    for (const operand of operandsOf(e)) this.expression(operand, consumes);
  }

  private ownEffects(e: Expr): void {
    const { loc } = e;
    if (e.kind === 'variable') this.variable(e);
    else if (e.kind === 'function') this.heldBody(e.fn);
    else if (e.kind === 'destroy') this.destroys(e.target.type, loc);
    else if (e.kind === 'allocate' && !e.placement.onStack) this.allocates(loc, '`new`');
    else if (e.kind === 'arrayLiteral' && allocatesElements(e)) this.allocates(loc, 'an array literal');
    else if (e.kind === 'assocLiteral' && e.keys.length > 0) this.allocates(loc, 'an associative array literal');
    else if (e.kind === 'assocIndex' && e.inserts) this.allocates(loc, 'an element of an associative array');
    else if (e.kind === 'needsCollector' && e.allocates) this.allocates(loc, CONSTRUCT_WORDS[e.construct].subject);
    else if (e.kind === 'throw' && !derivesFromBuiltin(baseOf(e.operand.type), 'Error')) {
      this.breach('nothrow', loc, () => `throw ${quoted(e.operand.type)} without catching it`);
    }
  }

  /** A delegate that may outlive the frame that it points to needs that frame on the heap. */
  private keepsDelegate(value: Expr | undefined, isReturned = false): void {
    const { fn } = this;
    const e = value && withoutConversions(value);
    const nested =
      e?.kind === 'function'
        ? e.fn.usesContext
          ? e.fn
          : undefined
        : isReturned && e
          ? aggregateOf(e.type)
          : undefined;
    if (!fn || !nested || contextOf(nested) !== fn) return;
    if (fn.locals.some((local) => local.captured)) this.allocates(fn.loc, 'a closure');
  }

  private declaration({ variable, value, loc }: StatementOf<'declare'>): void {
    this.expression(value, true);
    if (!variable.syntax) return;
    if (!variable.attributes.storage.has('scope')) this.keepsDelegate(value);
    if (value || variable.syntax.initializer?.kind !== 'voidInitializer' || !this.watched.includes('@safe')) return;
    const type = variableType(variable);
    if (hasPointers(type) || hasInvariant(type)) {
      this.breach('@safe', loc, () => `leave \`${variable.name}\` uninitialised, as it has pointers or an invariant`);
    }
  }

  private branches(s: StatementOf<'if'>): void {
    this.expression(s.condition);
    const { atCompileTime } = this;
    const truth = this.watched.includes('nothrow') ? truthOf(s.condition) : undefined;
    for (const side of [true, false]) {
      this.atCompileTime = atCompileTime || compileTimeSide(s.condition) === side;
      this.ignoring(truth === !side ? 'nothrow' : undefined, () => this.statement(side ? s.whenTrue : s.whenFalse));
    }
    this.atCompileTime = atCompileTime;
  }

  private tryStatement(s: StatementOf<'try'>): void {
    const types = s.catches.map(({ variable }) => baseOf(variableType(variable)));
    const catchesAll = types.some(
      (type) =>
        type.kind === 'class' &&
        ['Exception', 'Throwable'].includes(type.symbol.name) &&
        type.symbol.scope.module.path.join('.') === 'object',
    );
    this.ignoring(catchesAll ? 'nothrow' : undefined, () => this.statement(s.body));
    for (const { variable, body } of s.catches) {
      const type = baseOf(variableType(variable));
      if (!derivesFromBuiltin(type, 'Exception')) {
        this.breach('@safe', variable.loc, () => `catch ${quoted(type)}, which is no \`Exception\``);
      }
      const isDead = this.watched.includes('nothrow') && derivesFromBuiltin(type, 'Exception') && !mayThrow(s.body);
      this.ignoring(isDead ? 'nothrow' : undefined, () => this.statement(body));
    }
  }

  private asm(s: StatementOf<'asm'>): void {
    const written = s.syntax.attributes.flatMap((attribute) => (attribute.kind === 'storage' ? [attribute.name] : []));
    for (const guarantee of GUARANTEES) {
      const needed = guarantee === '@safe' ? '@trusted' : guarantee;
      if (written.includes(needed) || written.includes(guarantee)) continue;
      this.breach(guarantee, s.loc, () => `hold an \`asm\` block that is not marked \`${needed}\``);
    }
  }

  statement(s: Statement | undefined): void {
    if (!s || s.kind === 'debug') return;
    if (s.kind === 'declare') this.declaration(s);
    else if (s.kind === 'if') this.branches(s);
    else if (s.kind === 'try') this.tryStatement(s);
    else if (s.kind === 'guarded' && s.when === 'failure' && !fallsThrough(s.cleanup)) {
      // The exception is thrown on only if the handler runs to its end.
      this.ignoring('nothrow', () => this.statement(s.body));
      this.statement(s.cleanup);
    } else {
      if (s.kind === 'asm') this.asm(s);
      if (s.kind === 'return') this.keepsDelegate(s.value, true);
      for (const e of expressionsOf(s)) this.expression(e, s.kind === 'return');
      for (const child of childrenOf(s)) this.statement(child);
    }
  }
}

function reportBreaches(fn: FunctionSymbol, effects: Effects, enforced: readonly Guarantee[]): void {
  const problems: Problem[] = [];
  for (const guarantee of enforced) {
    const reported = new Set<number>();
    for (const { loc, describe, callee } of effects.breaches.get(guarantee) ?? []) {
      // One construct may lower to many nodes.
      if (reported.has(loc.offset)) continue;
      reported.add(loc.offset);
      problems.push({
        loc,
        message: `\`${guarantee}\` ${describeSymbol(fn)} cannot ${describe()}`,
        notes: explainInference(callee, guarantee),
      });
    }
  }
  reportProblems('function-guarantee', problems);
}

/** The members generated around destructors and postblits are `@trusted` at best, which shows in their names. */
function movesRawBytes(fn: FunctionSymbol): boolean {
  const owner = parentOf(fn);
  if (!fn.generate || owner?.kind !== 'aggregate') return false;
  if (fn.name === 'opAssign') return destructorOf(owner) !== undefined || postblitOf(owner) !== undefined;
  return fn.name === '__xdtor' || fn.name === '__xpostblit';
}

/** Fails on what breaks the declared attributes. With `infer`, gives the type with all attributes that hold. */
export function checkEffects(
  fn: FunctionSymbol,
  declared: FunctionType,
  statement: Statement,
  infer: boolean,
): FunctionType {
  const enforced = enforcedBy(declared);
  if (!infer && enforced.length === 0) return declared;
  const effects = new Effects(fn, infer ? GUARANTEES : enforced);
  effects.statement(statement);
  reportBreaches(fn, effects, enforced);
  if (!infer) return declared;
  fn.breaches = effects.breaches;
  const holds = (guarantee: Guarantee): boolean => !effects.breaches.has(guarantee);
  const proven = movesRawBytes(fn) ? 'trusted' : 'safe';
  const safety = declared.safety !== 'default' ? declared.safety : holds('@safe') ? proven : 'system';
  return { ...declared, safety, pure: holds('pure'), nothrow: holds('nothrow'), nogc: holds('@nogc') };
}

/** Fails if the function around `scope` could not hold `e`. What is still to be inferred restricts nothing. */
export function checkSpeculativeEffects(e: Expr, scope: Scope): void {
  const fn = scope.body?.fn;
  const declared = fn?.signature.peek();
  if (!fn || !declared) return;
  const enforced = enforcedBy(declared);
  const effects = new Effects(fn, enforced);
  effects.expression(e);
  reportBreaches(fn, effects, enforced);
}

/** Whether an `Exception` may come out of the statement. */
export function mayThrow(statement: Statement): boolean {
  const effects = new Effects(undefined, ['nothrow']);
  effects.statement(statement);
  return effects.breaches.size > 0;
}
