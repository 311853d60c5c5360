// Where control can go in a function's body, and the jumps that D forbids.

import { forEachReporting } from '../../model/memo.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Expr, Label, Statement, StatementOf } from '../../model/tree.ts';
import { childrenOf, operandsOf, walkStatements } from '../../model/walk.ts';
import type { Location } from '../../source/source-file.ts';
import { variableType } from '../declarations/variables.ts';
import { constantOf } from '../expressions/constants.ts';
import { mayThrow } from './guarantees.ts';
import { type Problem, reportProblems } from './problems.ts';
import { derivesFromBuiltin } from './shared-questions.ts';

/** The value of a condition that is known without running anything. */
export function truthOf(condition: Expr): boolean | undefined {
  if (condition.kind === 'logical') {
    const decisive = condition.operator === '||';
    const [left, right] = [truthOf(condition.left), truthOf(condition.right)];
    if (left === decisive || right === decisive) return decisive;
    return left === undefined ? undefined : right;
  }
  const constant = constantOf(condition);
  return constant?.kind === 'integer' ? constant.value !== 0n : undefined;
}

function neverReturns(e: Expr | undefined): boolean {
  if (!e) return false;
  if (e.type.kind === 'noreturn' || e.kind === 'throw') return true;
  switch (e.kind) {
    case 'check':
      return !e.condition || truthOf(e.condition) === false;
    case 'conditional':
      return neverReturns(e.condition) || (neverReturns(e.whenTrue) && neverReturns(e.whenFalse));
    case 'logical':
      return neverReturns(e.left);
    case 'sequence':
    case 'cast':
    case 'bind':
    case 'assign':
      return operandsOf(e).some(neverReturns);
    default:
      return false;
  }
}

/** Follows the paths through a statement. Each method takes whether its start is reached, and tells if its end is. */
class Paths {
  /** The `case` labels that the case before them runs into. */
  readonly fallenInto = new Set<Location>();
  private readonly targets = new Set<Label>();
  /** Labels that were passed while nothing was known to jump to them. */
  private skipped: Label[] = [];
  /** Inline assembly may jump to any label. */
  private hasAsm = false;
  /** Whether the code since the last label is that of a case, and does anything. */
  private openCase: 'none' | 'empty' | 'code' = 'none';

  /** A backward jump may make a label reachable after it was passed, which takes another round. */
  run(s: Statement): boolean {
    for (;;) {
      this.skipped = [];
      const reachesEnd = this.statement(s, true);
      if (!this.skipped.some((label) => this.targets.has(label))) return reachesEnd;
    }
  }

  private label(s: StatementOf<'label'>, reached: boolean): boolean {
    if (s.startsCase && reached && this.openCase === 'code') this.fallenInto.add(s.loc);
    this.openCase = s.startsCase ? 'empty' : 'none';
    if (reached || s.startsCase || this.hasAsm || this.targets.has(s.label)) return true;
    this.skipped.push(s.label);
    return false;
  }

  private statement(s: Statement, reached: boolean): boolean {
    switch (s.kind) {
      case 'block':
        return s.statements.reduce((flows, child) => this.statement(child, flows), reached);
      case 'label':
        return this.label(s, reached);
      case 'debug':
        return this.statement(s.body, reached);
      default: {
        const { openCase } = this;
        this.openCase = 'none';
        const reachesEnd = this.action(s, reached);
        const isEmpty = s.kind === 'expression' && s.value.kind === 'nothing';
        this.openCase = openCase === 'empty' && !isEmpty ? 'code' : openCase;
        return reachesEnd;
      }
    }
  }

  private branch(s: Statement | undefined, reached: boolean): boolean {
    this.openCase = 'none';
    return s ? this.statement(s, reached) : reached;
  }

  private loop(s: StatementOf<'loop'>, reached: boolean): boolean {
    const truth = s.condition ? truthOf(s.condition) : true;
    const entered = reached && !(s.testsFirst && truth === false);
    const repeats = this.branch(s.body, entered) || this.targets.has(s.continueLabel);
    if (!entered && repeats && truth !== false) this.branch(s.body, true);
    const tested = repeats || (reached && s.testsFirst);
    return (tested && truth !== true) || this.targets.has(s.breakLabel);
  }

  private tryStatement(s: StatementOf<'try'>, reached: boolean): boolean {
    const bodyEnds = this.branch(s.body, reached);
    const handlersEnd = s.catches.map(({ variable, body }) => {
      const isDead = !bodyEnds && derivesFromBuiltin(variableType(variable), 'Exception') && !mayThrow(s.body);
      return this.branch(body, reached && !isDead);
    });
    return bodyEnds || handlersEnd.includes(true);
  }

  private jumpsOutOf(loopBody: FunctionSymbol): void {
    walkStatements(loopBody.body.peek()?.statement, (s) => {
      if (s.kind === 'goto') this.targets.add(s.label);
      if (s.kind === 'apply') this.jumpsOutOf(s.body);
    });
  }

  private action(s: Exclude<Statement, { kind: 'block' | 'label' | 'debug' }>, reached: boolean): boolean {
    switch (s.kind) {
      case 'return':
        return false;
      case 'goto':
        if (reached) this.targets.add(s.label);
        return false;
      case 'expression':
        return reached && !neverReturns(s.value);
      case 'declare':
        return reached && (s.value?.kind === 'defaultValue' || !neverReturns(s.value));
      case 'if': {
        const truth = truthOf(s.condition);
        const tested = reached && !neverReturns(s.condition);
        const whenTrue = this.branch(s.whenTrue, tested && truth !== false);
        return this.branch(s.whenFalse, tested && truth !== true) || whenTrue;
      }
      case 'loop':
        return this.loop(s, reached);
      case 'switch':
        if (reached) for (const { label } of s.cases) this.targets.add(label);
        if (reached && s.otherwise) this.targets.add(s.otherwise);
        return this.branch(s.body, false) || this.targets.has(s.breakLabel);
      case 'guarded': {
        const bodyEnds = this.branch(s.body, reached);
        return (this.branch(s.cleanup, reached) || s.when === 'failure' || !reached) && bodyEnds;
      }
      case 'try':
        return this.tryStatement(s, reached);
      case 'apply':
        if (reached) this.jumpsOutOf(s.body);
        return reached;
      case 'alternatives':
        for (const option of s.options) this.branch(option, reached);
        return reached;
      case 'asm':
        this.hasAsm = true;
        return reached;
      case 'error':
        return reached;
    }
  }
}

/** Whether control can reach the end of the statement. */
export function fallsThrough(s: Statement): boolean {
  return new Paths().run(s);
}

/** What lies around a place in the code, innermost first. A jump can enter none of these. */
interface Region {
  readonly outer: Region | undefined;
  readonly description: string;
  /** The region is the lifetime of this variable. */
  readonly variable?: VariableSymbol;
  /** Nor can a jump leave it. */
  readonly sealed?: boolean;
}

function regionsFrom(innermost: Region | undefined): Region[] {
  const regions: Region[] = [];
  for (let region = innermost; region; region = region.outer) regions.push(region);
  return regions;
}

class Jumps {
  private readonly places = new Map<Label, Region | undefined>();
  private readonly jumps: { loc: Location; keyword: string; label?: Label; from: Region | undefined }[] = [];

  /** Gives the region that the statements after `s` are in. */
  visit(s: Statement | undefined, outer: Region | undefined): Region | undefined {
    if (!s) return outer;
    const { loc } = s;
    if (s.kind === 'label') this.places.set(s.label, outer);
    else if (s.kind === 'goto') this.jumps.push({ loc, keyword: 'a jump', label: s.label, from: outer });
    else if (s.kind === 'return') this.jumps.push({ loc, keyword: '`return`', from: outer });
    else if (s.kind === 'declare' && s.variable.syntax) {
      return { outer, description: `the lifetime of \`${s.variable.name}\``, variable: s.variable };
    } else if (s.kind === 'block') this.block(s.statements, outer);
    else if (s.kind === 'guarded') this.guarded(s, outer);
    else if (s.kind === 'try') {
      this.visit(s.body, { outer, description: 'a `try` block' });
      for (const { body } of s.catches) this.visit(body, { outer, description: 'a `catch` block' });
    } else {
      if ('breakLabel' in s) this.places.set(s.breakLabel, outer);
      if (s.kind === 'loop') this.places.set(s.continueLabel, outer);
      if (s.kind === 'switch') {
        for (const label of [...s.cases.map((entry) => entry.label), ...(s.otherwise ? [s.otherwise] : [])]) {
          this.jumps.push({ loc, keyword: '`switch`', label, from: outer });
        }
      }
      for (const child of childrenOf(s)) this.visit(child, outer);
    }
    return outer;
  }

  private block(statements: readonly Statement[], outer: Region | undefined): void {
    let region = outer;
    for (const [i, s] of statements.entries()) {
      // As in ldc2, a jump may pass a variable whose declaration carries a label.
      if (s.kind !== 'declare' || statements[i - 1]?.kind !== 'label') region = this.visit(s, region);
    }
  }

  private guarded(s: StatementOf<'guarded'>, outer: Region | undefined): void {
    const guard = s.when === 'exit' ? '`finally` or `scope(exit)`' : `\`scope(${s.when})\``;
    const description = s.variable ? `the lifetime of \`${s.variable.name}\`` : `code that ${guard} guards`;
    this.visit(s.body, { outer, description });
    this.visit(s.cleanup, { outer, description: `the body of ${guard}`, sealed: s.when !== 'failure' });
  }

  problems(): Problem[] {
    const problems = new Map<Location, Problem>();
    for (const { loc, keyword, label, from } of this.jumps) {
      const source = regionsFrom(from);
      const target = regionsFrom(label && this.places.get(label));
      const isAllowed = ({ variable }: Region): boolean =>
        keyword === '`switch`' && variable?.syntax?.initializer?.kind === 'voidInitializer';
      const left = source.find((region) => region.sealed && !target.includes(region));
      const entered = target.findLast((region) => !source.includes(region) && !isAllowed(region));
      if (left) problems.set(loc, { loc, message: `${keyword} cannot leave ${left.description}` });
      else if (entered) problems.set(loc, { loc, message: `${keyword} cannot lead into ${entered.description}` });
    }
    return [...problems.values()];
  }
}

/** Fails on jumps into or out of what must be run whole, and on a case that runs into the next. */
export function checkFlow(_fn: FunctionSymbol, statement: Statement): void {
  const jumps = new Jumps();
  jumps.visit(statement, undefined);
  const paths = new Paths();
  paths.run(statement);
  const message = 'the previous case falls through to here; end it with `break`, `goto case` or `goto default`';
  const steps = [
    () => reportProblems('jump', jumps.problems()),
    () =>
      reportProblems(
        'fallthrough',
        Array.from(paths.fallenInto, (loc) => ({ loc, message })),
      ),
  ];
  forEachReporting(steps, (step) => step());
}
