// Refuses a linked image that cannot start, whatever script made it.
import { symbolNamed } from '../../image/elf.ts';
import { TAKE_OVER } from '../../platform/parts/linking.ts';
import { platformOf } from '../../platform/table.ts';
import type { Message } from '../messages.ts';
import type { Additions } from '../own-linker-script.ts';
import { checkFit } from './fit.ts';
import type { Layout } from './layout.ts';
import { checkStackAndHeap } from './stack-and-heap.ts';
import { checkVariables, rejectUnalignedBounds } from './variables.ts';

/** Gives the warnings. */
export function checkLayout(layout: Layout, additions: Additions): Message[] {
  const { linking } = platformOf(layout.profile);
  checkFit(layout);
  linking.checkBoot(layout);
  const takesOver = symbolNamed(layout.elf, TAKE_OVER) !== undefined;
  // dmetal's script leaves no room for these mistakes, and a program with all of start-up its own has its own rules.
  if (layout.script && (takesOver || linking.startsInRuntime(layout))) {
    checkVariables(layout, additions);
    checkStackAndHeap(layout);
    if (takesOver) rejectUnalignedBounds(layout);
  }
  return layout.warnings;
}
