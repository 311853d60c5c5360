// The formats of a report, by name.
import { writeOutput } from '../../support/files.ts';
import { formatLcov } from '../coverage.ts';
import type { Coverage, TestRun } from '../results.ts';
import { formatJunit } from './junit.ts';
import { formatSpec } from './spec.ts';
import { formatTap } from './tap.ts';

export const REPORTERS = ['spec', 'tap', 'junit', 'github'] as const;
export type Reporter = (typeof REPORTERS)[number];

export async function formatReport(reporter: Reporter, run: TestRun): Promise<string> {
  if (reporter === 'github') return (await import('./github.ts')).formatGithub(run);
  return { spec: formatSpec, tap: formatTap, junit: formatJunit }[reporter](run);
}

export async function writeReport(path: string, reporter: Reporter, run: TestRun): Promise<void> {
  writeOutput(path, Buffer.from(await formatReport(reporter, run)));
}

export function writeCoverage(path: string, coverage: Coverage): void {
  writeOutput(path, Buffer.from(formatLcov(coverage)));
}
