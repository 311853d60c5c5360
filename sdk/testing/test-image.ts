// Builds the image that holds a program's tests, reads its list of them, and stamps it with its build id.
import { createHash } from 'node:crypto';
import type { Profile } from '../board/profile.ts';
import { build } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import type { BuildOptions } from '../build/settings.ts';
import { realPathOf } from '../build/source-paths.ts';
import type { CountedFile, TestCatalog, TestEntry } from '../compiler/lower/test-catalog.ts';
import type { Route } from '../device/device.ts';
import { linkFor } from '../device/open.ts';
import { bytesAt, type Elf, parseElf, sectionBytes, symbolNamed } from '../image/elf.ts';
import { DmetalError } from '../support/errors.ts';
import { BUILD_ID_SIZE } from './protocol.ts';

/** Its path leads to the file from the current folder. */
export interface TestCase extends TestEntry {
  /** Its place in the image's table. */
  readonly index: number;
}

export interface TestImage {
  /** The board's own, not the one that it was linked with. */
  readonly profile: Profile;
  readonly elf: Elf;
  readonly buildId: string;
  readonly tests: readonly TestCase[];
  readonly files: readonly CountedFile[];
  readonly messages: readonly Message[];
  /** Where the file is that the image names so. */
  pathOf(name: string): string;
}

const CATALOG_SECTION = '.debug_dmetal_tests';
const BUILD_ID_SYMBOL = '_dmetal_build_id';

export async function buildTestImage(
  options: BuildOptions,
  profile: Profile,
  route: Route = {},
  coverage = false,
): Promise<TestImage> {
  // A test that breaks a contract or a bound must not pass.
  const settings = { ...options, release: false, budgets: undefined, testing: { coverage } };
  const firmware = await linkFor(profile, route, (board) => build({ ...settings, board }));
  const bytes = Uint8Array.from(firmware.elf.bytes);
  const elf = parseElf(bytes, 'the test image');
  const record = sectionBytes(elf, CATALOG_SECTION);
  const address = symbolNamed(elf, BUILD_ID_SYMBOL)?.address;
  const stamp = address === undefined ? undefined : bytesAt(elf, address, BUILD_ID_SIZE);
  if (record.length === 0 || !stamp) {
    const needs = `the section ${CATALOG_SECTION} and the constant ${BUILD_ID_SYMBOL}`;
    throw new DmetalError('usage', `a test image needs ${needs}; the linker script must not discard them`);
  }
  const hash = createHash('sha256').update(record);
  for (const chunk of elf.chunks) hash.update(`${chunk.address}`).update(chunk.bytes);
  hash.digest().copy(stamp, 0, 0, BUILD_ID_SIZE);

  const { tests, files }: TestCatalog = JSON.parse(record.toString('utf8', 0, record.indexOf(0)));
  const pathOf = (name: string): string => realPathOf(name, options.root);
  return {
    profile,
    elf: parseElf(bytes, 'the test image'),
    buildId: stamp.toString('hex'),
    tests: tests.map((test, index) => ({ ...test, path: pathOf(test.path), index })),
    files: files.map((file) => ({ ...file, path: pathOf(file.path) })),
    messages: firmware.messages,
    pathOf,
  };
}
