// Properties that hold for every profile.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { DmetalError, listBoards, loadProfile, type Profile } from '../../../sdk/index.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { folderWith } from '../../support/files.ts';

const RUNS = { seed: 1, numRuns: 100 };
const folder = folderWith();

function load(text: string, name = 'board.yaml'): Profile {
  writeFileSync(join(folder, name), text);
  return loadProfile(join(folder, name));
}

/** Undefined for a profile that is refused, which must be as a usage error with a position, on one line. */
function attempt(text: string): Profile | undefined {
  try {
    return load(text);
  } catch (error) {
    assert.ok(error instanceof DmetalError && error.exitStatus === 2, String(error));
    assert.match(error.position ?? '', /board\.yaml\(\d+,\d+\)$/);
    assert.doesNotMatch(error.message, /\p{Cc}/u);
    return undefined;
  }
}

const BARE = 'target: { triple: thumbv7m-none-eabi, cpu: cortex-m3 }\n';
const BASE_MEMORY = { flash: { origin: 0, length: '64K' }, ram: { origin: 0x2000_0000, length: '64K' } };

test('every spelling of a size means the same number', () => {
  const spellings = (kibibytes: number): string[] => {
    const bytes = kibibytes * 1024;
    const units = ['K', 'k', 'KB', 'kB', ' KB', 'KiB', ' KiB'].map((unit) => kibibytes + unit);
    const digits = bytes.toString(16).padStart(8, '0');
    return [
      ...units,
      `${bytes}`,
      `0x${digits}`,
      `0X${digits.toUpperCase()}`,
      `0x${digits.slice(0, 4)}_${digits.slice(4)}`,
    ];
  };
  const property = fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), (kibibytes, choice) => {
    const all = spellings(kibibytes);
    const text = `${BARE}${stringify({ memory: BASE_MEMORY })}stack: ${all[choice % all.length]}`;
    assert.equal(load(text).stack, kibibytes * 1024);
  });
  fc.assert(property, RUNS);
});

test('regions are accepted exactly when no two of them share a byte', () => {
  const region = fc.record({ origin: fc.nat(40).map((n) => 0x3000_0000 + n), length: fc.integer({ min: 1, max: 12 }) });
  const property = fc.property(fc.array(region, { maxLength: 4 }), (regions) => {
    const bytes = regions.flatMap(({ origin, length }) => Array.from({ length }, (_, index) => origin + index));
    const memory = { ...BASE_MEMORY, ...Object.fromEntries(regions.map((bank, index) => [`bank${index}`, bank])) };
    assert.equal(attempt(BARE + stringify({ memory })) !== undefined, new Set(bytes).size === bytes.length);
  });
  fc.assert(property, RUNS);
});

test('a chain of layers gives what one layer with the last word on each key gives', () => {
  const layer = fc.record(
    { stack: fc.integer({ min: 64, max: 512 }).map((n) => n * 8), versions: fc.subarray(['A', 'B', 'C']) },
    { requiredKeys: [] },
  );
  const property = fc.property(fc.array(layer, { minLength: 1, maxLength: 3 }), (layers) => {
    const chained = layers.map((keys, index) =>
      load(stringify({ ...keys, name: 'x', extends: index === 0 ? 'microbit' : `${index - 1}.yaml` }), `${index}.yaml`),
    );
    assert.deepEqual(chained.at(-1), load(stringify(Object.assign({ name: 'x', extends: 'microbit' }, ...layers))));
  });
  fc.assert(property, { ...RUNS, numRuns: 25 });
});

test("a board's name may be in any case", () => {
  const spelling = fc
    .constantFrom(...listBoards().map(({ name }) => name))
    .chain((name) => fc.mixedCase(fc.constant(name)));
  fc.assert(
    fc.property(spelling, (name) => loadProfile(name).name === name.toLowerCase()),
    { ...RUNS, numRuns: 25 },
  );
});

test('any value under any key ends in a profile or a diagnostic', () => {
  const { properties } = JSON.parse(readFileSync(join(packageRoot, 'boards', 'profile.schema.json'), 'utf8'));
  const word = fc.constantFrom(
    'ram',
    'flash',
    'origin',
    'length',
    'cpu',
    'triple',
    'kind',
    'driver',
    'constructor',
    '__proto__',
  );
  const value = fc.anything({
    key: word,
    values: [word, fc.string(), fc.integer(), fc.double(), fc.constant(null)],
    maxDepth: 2,
  });
  const property = fc.property(fc.constantFrom(...Object.keys(properties)), value, (key, content) => {
    attempt(stringify({ extends: 'microbit', [key]: content }));
  });
  fc.assert(property, { ...RUNS, numRuns: 200 });
});

test('any damage to the text ends in a profile or a diagnostic', () => {
  const text = `name: x\n${BARE}${stringify({ memory: BASE_MEMORY })}stack: &s 4K\nversions: [A, B]\n`;
  const piece = fc.oneof(fc.constantFrom(...'\t\n:-[]{}&*!|>\'"%#?, '), fc.string({ unit: 'binary', maxLength: 2 }));
  const edit = fc.tuple(fc.nat(text.length), fc.nat(6), piece);
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
    attempt(edits.reduce((whole, [at, cut, added]) => whole.slice(0, at) + added + whole.slice(at + cut), text));
  });
  fc.assert(property, { ...RUNS, numRuns: 500 });
});
