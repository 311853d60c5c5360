// Tests that need a program which only conda-forge has, and so not every developer.
import { appendFileSync } from 'node:fs';
import { type TestContext, test } from 'node:test';

export interface Need {
  readonly program: string;
  readonly isInstalled: boolean;
}

/** Without the program the test is left out, and `npm test` says so at its end. With CI=true it runs, and fails. */
export function testNeeding(need: Need, title: string, body: (t: TestContext) => void | Promise<void>): void {
  if (need.isInstalled || process.env.CI === 'true') return void test(title, body);
  const reason = `it needs ${need.program}, which scripts/install-test-tools.sh installs where there is micromamba`;
  const list = process.env.DMETAL_TEST_LEFT_OUT;
  if (list) appendFileSync(list, `Left out '${title}': ${reason}\n`);
  test(title, { skip: reason }, body);
}
