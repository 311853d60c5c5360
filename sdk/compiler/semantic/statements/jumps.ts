// Labels, `goto`, `break` and `continue`.

import { present } from '../../model/memo.ts';
import type { JumpTarget, Scope } from '../../model/scope.ts';
import type { Label, Statement } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { type Block, newLabel } from './block.ts';

/** The label of that name, which the function must place sooner or later. */
export function labelNamed(name: string, loc: Location, scope: Scope): Label {
  const { labels, awaitedLabels } = present(scope.body);
  const known = labels.get(name);
  if (known) return known;
  const label = newLabel(name);
  labels.set(name, label);
  awaitedLabels.set(label, loc);
  return label;
}

export function placeLabel(name: string, loc: Location, scope: Scope, out: Block): void {
  const label = labelNamed(name, loc, scope);
  if (!present(scope.body).awaitedLabels.delete(label))
    fail('duplicate-definition', loc, `label \`${name}\` is already defined`);
  out.place(label, loc, scope);
}

export function jumpTarget(scope: Scope, names: readonly string[], continues: boolean): JumpTarget {
  const continueLabel = continues ? newLabel('continue', scope) : undefined;
  return { outer: scope.jumps, names, breakLabel: newLabel('break', scope), continueLabel, needsName: false };
}

export function analyseJump(
  { kind, label: name, loc }: Syntax.Statement & { kind: 'break' | 'continue' | 'goto' },
  scope: Scope,
): Statement {
  if (kind === 'goto') return { kind, loc, label: labelNamed(present(name), loc, scope) };
  for (let target = scope.jumps; target; target = target.outer) {
    const label = kind === 'break' ? target.breakLabel : target.continueLabel;
    if (name ? !target.names.includes(name) : !label) continue;
    if (!name && target.needsName) fail('jump', loc, `\`${kind}\` inside \`static foreach\` needs a label`);
    return { kind: 'goto', loc, label: label ?? fail('jump', loc, `\`${name}\` is not the label of a loop`) };
  }
  return fail(
    'jump',
    loc,
    name
      ? `no enclosing statement has the label \`${name}\``
      : `\`${kind}\` is not inside a loop${kind === 'break' ? ' or switch' : ''}`,
  );
}
