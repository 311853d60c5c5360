// Errors that no module in errors/ can state: they have no line, or need other files, options or an encoding.
import { join } from 'node:path';
import type { BuildOptions, Message } from '../../sdk/index.ts';
import { type Files, folderWith } from '../support/files.ts';
import { diagnosticsOf } from './errors.ts';

export interface Setup {
  /** Those at the top are the sources; those in `library/` can be imported. */
  readonly files: Files;
  readonly options?: Omit<BuildOptions, 'sources'>;
  readonly says: RegExp;
}

const MAIN = 'void main() {}';

function utf16(text: string): Buffer {
  return Buffer.from(`\ufeff${text}`, 'utf16le');
}

export const SETUPS: Readonly<Record<string, Setup>> = {
  'a program without main': { files: { 'a.d': '' }, says: /has no `main`/ },
  'two files of one module': {
    files: { 'a.d': 'module m;', 'b.d': 'module m;' },
    says: /module `m` is also in .*a\.d/,
  },
  'a `}` too many in a mixin': { files: { 'a.d': 'mixin("int a; } int b;");' }, says: /`}` has no matching/ },
  'a string import without -J': { files: { 'a.d': 'enum text = import("pins.txt");' }, says: /name one with -J/ },
  'UTF-16 that is cut short': {
    files: { 'a.d': utf16(MAIN).subarray(0, -1) },
    says: /UTF-16 source: the file ends in/,
  },
  'UTF-16 with half a pair': { files: { 'a.d': utf16('// \udc00\n') }, says: /0xDC00 is not a character/ },
  'a test with no time to run': {
    files: { 'a.d': 'import dmetal.test; @timeout(0) unittest {}' },
    options: { testing: { coverage: false } },
    says: /`@timeout` takes seconds/,
  },
  'a division by zero in CTFE, where the code has no check of its own': {
    files: { 'a.d': 'int inverse(int n) { return 1 / n; } enum x = inverse(0);' },
    options: { release: true },
    says: /division by zero in CTFE/,
  },
  'a pragma without its string': { files: { 'a.d': 'pragma(LDC_intrinsic) void f();' }, says: /takes a string/ },
  'a runtime without what a lowering needs': {
    files: {
      'a.d': 'void f(int[int] table) { table.remove(1); }',
      'library/dmetal/lowering/associative.d': 'module dmetal.lowering.associative;',
    },
    says: /this needs `dmetal\.lowering\.associative\.\w+`, which is missing/,
  },
  'a runtime whose Object is no class': {
    files: { 'a.d': 'class C {}', 'library/object.d': 'module object; int Object;' },
    says: /`object\.Object` must be a class/,
  },
};

export function errorsIn({ files, options }: Setup): Promise<Message[]> {
  const folder = folderWith({ ...files, 'library/.keep': '' });
  const sources = Object.keys(files).flatMap((name) => (name.includes('/') ? [] : join(folder, name)));
  return diagnosticsOf({ ...options, sources, importPaths: [join(folder, 'library')] }, true);
}
