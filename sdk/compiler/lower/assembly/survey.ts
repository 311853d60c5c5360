// What all the DMD-style assembly of one function adds up to.

import type { IntelCode } from '../../model/assembly.ts';
import { cached } from '../../model/memo.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Label, Statement } from '../../model/tree.ts';
import { childrenOf, walkStatements } from '../../model/walk.ts';
import { bodyOf } from '../../semantic/queries.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { Unit } from '../unit.ts';

export interface Survey {
  readonly codes: readonly IntelCode[];
  readonly naked: boolean;
  readonly changes: ReadonlySet<string>;
  /** The code that jumps to each label. */
  readonly jumpers: ReadonlyMap<Label, readonly IntelCode[]>;
  /** The labels that D code jumps to. */
  readonly targets: ReadonlySet<Label>;
  /** The labels that stand in a stretch of assembly. */
  readonly amongAssembly: ReadonlySet<Label>;
}

export function intelCodeOf(s: Statement): IntelCode | undefined {
  return s.kind === 'asm' && s.code.kind === 'intel' ? s.code : undefined;
}

function findTargets(body: Statement, targets: Set<Label>): Set<Label> {
  walkStatements(body, (s) => {
    if (s.kind === 'goto' || (s.kind === 'label' && s.startsCase)) targets.add(s.label);
    else if (s.kind === 'switch' && s.otherwise) targets.add(s.otherwise);
    else if (s.kind === 'apply') findTargets(bodyOf(s.body).statement, targets);
  });
  return targets;
}

function flattened(s: Statement): Statement[] {
  return s.kind === 'block' ? s.statements.flatMap(flattened) : [s];
}

/** The statements of a block and of the blocks in it, with each stretch of assembly and labels as one list. */
export function stretchesOf(block: Statement): (Statement | Statement[])[] {
  const groups: (Statement | Statement[])[] = [];
  for (const s of flattened(block)) {
    const last = groups.at(-1);
    if (s.kind !== 'label' && !intelCodeOf(s)) groups.push(s);
    else if (Array.isArray(last)) last.push(s);
    else groups.push([s]);
  }
  return groups.flatMap<Statement | Statement[]>((group) =>
    Array.isArray(group) && group.some(intelCodeOf) ? [group] : group,
  );
}

function labelsAmongAssembly(block: Statement | undefined): Label[] {
  return (block ? stretchesOf(block) : []).flatMap((group) =>
    Array.isArray(group)
      ? group.flatMap((s) => (s.kind === 'label' ? [s.label] : []))
      : childrenOf(group).flatMap(labelsAmongAssembly),
  );
}

export function surveyOf(unit: Unit, fn: FunctionSymbol): Survey {
  return cached(unit.assemblySurveys, fn, () => {
    const { statement } = bodyOf(fn);
    const codes: IntelCode[] = [];
    walkStatements(statement, (s) => {
      const code = intelCodeOf(s);
      if (code) codes.push(code);
    });
    const jumpers = new Map<Label, IntelCode[]>();
    for (const code of codes) {
      for (const piece of code.lines.flatMap(({ pieces }) => pieces)) {
        if (typeof piece !== 'string' && piece.kind === 'label')
          cached(jumpers, piece.label, (): IntelCode[] => []).push(code);
      }
    }
    return {
      codes,
      naked: codes.some(({ naked }) => naked),
      changes: new Set(codes.flatMap(({ changes }) => [...changes])),
      jumpers,
      targets: codes.length > 0 ? findTargets(statement, new Set()) : new Set<Label>(),
      amongAssembly: new Set(codes.length > 0 ? labelsAmongAssembly(statement) : []),
    };
  });
}

export function basePointerOf({ scope }: FunctionSymbol): string {
  return intelAssemblyOf(scope.compilation.target).basePointer;
}

export function contestsBasePointer(unit: Unit, fn: FunctionSymbol): boolean {
  const { changes } = surveyOf(unit, fn);
  return changes.has('sp') && changes.has(basePointerOf(fn));
}
