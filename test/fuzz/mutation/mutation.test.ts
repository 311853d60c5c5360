// Mutated D source ends in a result or a diagnostic, never in a crash or a hang.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { type Batch, describe, fuzz } from './campaign.ts';

const BATCHES: readonly Batch[] = [
  { stage: 'syntax', first: 0, end: 5000 },
  { stage: 'recovery', first: 0, end: 100 },
  { stage: 'semantics', first: 0, end: 150 },
];

for (const batch of BATCHES) {
  test(`${batch.stage}: ${batch.end} inputs`, async () => {
    const findings: string[] = [];
    await fuzz(batch, (finding) => findings.push(describe(finding)));
    assert.ok(findings.length === 0, findings.join('\n'));
  });
}
