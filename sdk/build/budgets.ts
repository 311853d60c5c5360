// Fails a build whose image needs more flash, RAM or stack than its project allows.

import type { Elf } from '../image/elf.ts';
import { measureSize, measureTotals } from '../image/size.ts';
import { largestSymbols } from '../image/text.ts';
import { analyzeStack } from '../stack/bound.ts';
import { formatStackPaths } from '../stack/text.ts';
import { DmetalError } from '../support/errors.ts';

type Limits = Readonly<Partial<Record<'flash' | 'ram' | 'stack', number>>>;

function excess(title: string, used: number, budget: number): string {
  return `the ${title} budget of ${budget} bytes is exceeded by ${used - budget}: the program needs ${used}`;
}

export function enforceBudgets(elf: Elf, budgets: Limits): void {
  const problems: string[] = [];
  const totals = measureTotals(elf);
  for (const [kind, title] of [
    ['flash', 'flash'],
    ['ram', 'RAM'],
  ] as const) {
    const budget = budgets[kind];
    if (budget === undefined || totals[kind] <= budget) continue;
    const largest = largestSymbols(measureSize(elf).symbols, kind);
    problems.push(`${excess(title, totals[kind], budget)}; the largest symbols are${largest}`);
  }
  if (budgets.stack !== undefined) {
    const report = analyzeStack(elf);
    if (report.bytes === null) {
      problems.push(
        `the stack budget cannot be met, since the stack is unbounded: ${report.reason}\n${formatStackPaths(report)}`,
      );
    } else if (report.bytes > budgets.stack) {
      problems.push(`${excess('stack', report.bytes, budgets.stack)}\n${formatStackPaths(report)}`);
    }
  }
  if (problems.length > 0) throw new DmetalError('program', problems.join('\nError: '));
}
