// Line coverage: which statements stand for their lines, and the calls that count them on the board.

import { addressOf } from '../mir/builder.ts';
import { cached } from '../model/memo.ts';
import type { FunctionSymbol } from '../model/symbols.ts';
import type { Statement } from '../model/tree.ts';
import { childrenOf, walkAllExpressions, walkStatements } from '../model/walk.ts';
import { positionOf, type SourceFile } from '../source/source-file.ts';
import type { Lowering } from './lowering.ts';
import { cSignature, inRegister } from './representation.ts';
import { marksOf } from './symbol-attributes.ts';
import type { CountedFile } from './test-catalog.ts';
import type { Unit } from './unit.ts';

const COUNT_LINE = '_dmetal_count_line';
/** These only hold other statements. */
const CONTAINERS: readonly Statement['kind'][] = ['block', 'guarded', 'try', 'alternatives', 'debug'];

/** A call among such code would spoil its registers. */
function isAssembly(unit: Unit, fn: FunctionSymbol, body: Statement): boolean {
  let found = Boolean(marksOf(unit, fn).naked);
  walkStatements(body, (s) => {
    found ||= s.kind === 'asm' && s.code.kind !== 'extended';
  });
  return found;
}

function functionsUsedBy(body: Statement): FunctionSymbol[] {
  const found: FunctionSymbol[] = [];
  walkStatements(body, (s) => s.kind === 'apply' && found.push(s.body));
  walkAllExpressions(body, (e) => (e.kind === 'call' || e.kind === 'function') && e.fn && found.push(e.fn));
  return found;
}

export class LineCounters {
  /** A line has a counter once code for it has been written. */
  private readonly files = new Map<SourceFile, Map<number, number | null>>();
  private readonly statements = new Map<FunctionSymbol, Map<Statement, number>>();
  count = 0;

  constructor(private readonly unit: Unit) {}

  counterOf(fn: FunctionSymbol, s: Statement): number | undefined {
    const line = this.linesOf(fn).get(s);
    const lines = this.files.get(s.loc.file);
    if (line === undefined || !lines) return undefined;
    const counter = lines.get(line) ?? this.count++;
    lines.set(line, counter);
    return counter;
  }

  /** With the lines of the given functions and of those that they use, whether or not they are in the image. */
  list(functions: readonly FunctionSymbol[]): CountedFile[] {
    const all = new Set(functions);
    for (const fn of all) {
      const body = fn.scope.module.library ? undefined : fn.body.peek();
      this.linesOf(fn);
      for (const used of body ? functionsUsedBy(body.statement) : []) all.add(used);
    }
    return [...this.files].map(([{ path }, lines]) => ({ path, lines: [...lines].sort(([a], [b]) => a - b) }));
  }

  /** The statements that are counted, each with its line. Of several in a row on one line, it is the first. */
  private linesOf(fn: FunctionSymbol): Map<Statement, number> {
    return cached(this.statements, fn, () => {
      const counted = new Map<Statement, number>();
      const body = fn.generate || fn.scope.module.library ? undefined : fn.body.peek()?.statement;
      const visit = (s: Statement | undefined, before: number | undefined): number | undefined => {
        if (!s) return before;
        if (s.kind === 'label') return undefined;
        if (s.kind === 'block') return s.statements.reduce((last, next) => visit(next, last), before);
        if (s.kind === 'guarded') {
          // The destruction of a variable is no line of its own.
          if (!s.variable) visit(s.cleanup, undefined);
          return visit(s.body, before);
        }
        const line = CONTAINERS.includes(s.kind) ? undefined : this.lineOf(fn, s);
        if (line !== undefined && line !== before) counted.set(s, line);
        for (const child of childrenOf(s)) visit(child, line ?? before);
        return line ?? before;
      };
      if (body && !isAssembly(this.unit, fn, body)) visit(body, undefined);
      for (const [{ loc }, line] of counted) {
        const lines = cached(this.files, loc.file, () => new Map<number, number | null>());
        if (!lines.has(line)) lines.set(line, null);
      }
      return counted;
    });
  }

  /** Undefined for what the compiler adds at a function's head or at a brace, and for text that is in no file. */
  private lineOf(fn: FunctionSymbol, { loc }: Statement): number | undefined {
    const { file, offset } = loc;
    if ('{}'.includes(file.text[offset]) || (loc === fn.loc && fn.role !== 'literal')) return undefined;
    const { path, line } = positionOf(loc);
    return path === file.path && (this.files.has(file) || this.isOwn(file)) ? line : undefined;
  }

  private isOwn(file: SourceFile): boolean {
    return [...this.unit.compilation.modules.values()].some(({ library, syntax }) => !library && syntax.file === file);
  }
}

export function countLine(l: Lowering, s: Statement): void {
  const counter = l.fn && l.current && l.unit.lineCounters?.counterOf(l.fn, s);
  if (counter === undefined) return;
  const count = l.unit.external(COUNT_LINE, cSignature(undefined, [inRegister('i32')]));
  l.byPhase(
    () => {},
    () => l.call(addressOf(count), count.signature, [l.integer('i32', counter)]),
  );
}
