// Each folder of dmetal/arch keeps the contract, and the names of released modules still lead to their members.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { RUNTIME_FOLDER } from '../../../sdk/build/runtime.ts';
import { type CheckResult, listBoards } from '../../../sdk/index.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { checkProgram } from '../../support/firmware.ts';

const CONTRACT = readFileSync(join(RUNTIME_FOLDER, 'dmetal', 'arch', 'contract.d'), 'utf8');
const RELEASED = readFileSync(join(packageRoot, 'test', 'runtime-min', 'released-modules.d'), 'utf8');
const textOf = ({ messages }: CheckResult): string => messages.map(({ text }) => text).join('\n');

for (const { name, target } of new Map(listBoards().map((board) => [board.target.triple, board])).values()) {
  test(`the runtime has all that the contract asks for ${target.triple}`, async () => {
    const versions = ['DmetalHosted', 'DmetalLoader'];
    assert.equal(textOf(await checkProgram(CONTRACT, { board: name, versions })), '');
  });
}

test('the contract names what a folder lacks', async () => {
  const lacking = CONTRACT.replace('cpu.waitForInterrupt', 'cpu.switchContext');
  assert.match(textOf(await checkProgram(lacking)), /switchContext/);
});

for (const board of ['bluepill', 'pc-x86_64']) {
  test(`every released module can be imported on ${board}`, async () => {
    assert.equal(textOf(await checkProgram(RELEASED, { board })), '');
    assert.match(textOf(await checkProgram(`${RELEASED}import dmetal.cpu : absent;`, { board })), /absent/);
    assert.match(textOf(await checkProgram(`${RELEASED}static import dmetal.absent;`, { board })), /absent/);
  });
}
