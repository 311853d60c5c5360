// Debug information changes no byte of flash.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Cache } from '../../../sdk/build/cache.ts';
import { link } from '../../../sdk/build/link.ts';
import { compilerSettings } from '../../../sdk/build/settings.ts';
import { collectSources } from '../../../sdk/build/sources.ts';
import { compileToIr } from '../../../sdk/build/stages.ts';
import { type Elf, findToolchain, loadProfile } from '../../../sdk/index.ts';
import { clangFlags, IrTranslator } from '../../../sdk/toolchain/clang.ts';
import { sourcesOf } from '../../support/firmware.ts';

const SOURCE = `import core.stdc.stdio;
  struct Point { int x, y; int dot(Point other) { return x * other.x + y * other.y; } }
  __gshared Point[3] points;
  int main() {
    int total;
    foreach (i, ref point; points) point = Point(getchar(), cast(int) i);
    foreach (i; 0 .. getchar()) total += points[i].dot(points[0]);
    assert(total != 1, "one");
    return printf("%d", total);
  }`;

for (const [board, optimization] of [
  ['lm3s6965evb', 'Os'],
  ['pico', 'O0'],
  ['pc-x86_64', 'O2'],
] as const) {
  test(`${board}: the image is the same without DWARF at -${optimization}`, async () => {
    const [profile, toolchain, sources] = [loadProfile(board), await findToolchain(undefined), sourcesOf(SOURCE)];
    const tools = { toolchain, cache: new Cache(process.env.DMETAL_CACHE_DIR) };
    const settings = compilerSettings(
      { sources, optimization },
      profile,
      collectSources(sources),
      toolchain.version,
      false,
    );
    const imageOf = async (ir: string): Promise<Elf> =>
      link(tools, profile, settings, [
        {
          name: 'main',
          bytes: await new IrTranslator(toolchain, clangFlags(settings, 'object')).translate(Buffer.from(ir)),
        },
      ]).then(({ elf }) => elf);
    const ir = Buffer.from((await compileToIr(tools, settings)).ir).toString();
    // LLVM drops debug information whose version it does not know.
    const [described, bare] = [await imageOf(ir), await imageOf(ir.replace('"Debug Info Version"', '"unused"'))];
    assert.deepEqual(
      [described, bare].map(({ bytes }) => Buffer.from(bytes).includes('\0total\0')),
      [true, false],
    );
    assert.deepEqual(described.chunks, bare.chunks);
  });
}
