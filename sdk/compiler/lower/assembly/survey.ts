// What all the DMD-style assembly of one function adds up to.

import type { IntelCode } from '../../model/assembly.ts';
import { cached } from '../../model/memo.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Label, Statement } from '../../model/tree.ts';
import { walkStatements } from '../../model/walk.ts';
import { bodyOf } from '../../semantic/queries.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';

export interface Survey {
  readonly codes: readonly IntelCode[];
  readonly naked: boolean;
  readonly changes: ReadonlySet<string>;
  /** The code that jumps to each label. */
  readonly jumpers: ReadonlyMap<Label, readonly IntelCode[]>;
  /** The labels that D code jumps to. */
  readonly targets: ReadonlySet<Label>;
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

const surveys = new WeakMap<FunctionSymbol, Survey>();

export function surveyOf(fn: FunctionSymbol): Survey {
  return cached(surveys, fn, () => {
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
    };
  });
}

export function basePointerOf({ scope }: FunctionSymbol): string {
  return intelAssemblyOf(scope.compilation.target).basePointer;
}

export function contestsBasePointer(fn: FunctionSymbol): boolean {
  const { changes } = surveyOf(fn);
  return changes.has('sp') && changes.has(basePointerOf(fn));
}
