// The static bound against the depth that each program measures on its emulator.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyzeStack, formatStack, runFirmware } from '../../../sdk/index.ts';
import { buildProgram } from '../../support/firmware.ts';
import { PAINTED_PROGRAMS, sourceOf } from './programs.ts';

const THUMB_BOARDS = ['mps2-an386', 'microbit', 'mps2-an385', 'mps3-an547'];
const PC_BOARDS = ['pc-x86_64', 'pc-i686'];

for (const [index, program] of PAINTED_PROGRAMS.entries()) {
  // Each program takes the next board of each kind, unless all are asked for.
  const boards = [THUMB_BOARDS, PC_BOARDS].flatMap((kind) =>
    process.env.DMETAL_EVERY_BOARD ? kind : kind[index % kind.length],
  );
  for (const board of boards) {
    test(`${board}: ${program.name}`, async (context) => {
      const firmware = await buildProgram(sourceOf(program), { board, optimization: program.optimization });
      const bound = analyzeStack(firmware.elf);
      const { ending, status: measured, report } = await runFirmware(firmware, { timeoutSeconds: 60 });
      assert.equal(ending, 'exited', report);
      const comparison = `measured ${measured}, bound ${bound.bytes}`;
      context.diagnostic(comparison);
      assert.ok(bound.bytes !== null && bound.bytes >= measured, `${comparison}\n${formatStack(bound)}`);
      assert.ok(bound.bytes <= 1.25 * measured, `${comparison}\n${formatStack(bound)}`);
    });
  }
}
