// What the arguments of the library's functions look like.
import { CONSOLE_KINDS } from '../board/console.ts';
import { FLASH_METHODS } from '../board/flashing.ts';
import { OPTIMIZATIONS } from '../build/settings.ts';
import * as is from '../support/input/arguments.ts';
import { TOOLCHAIN_KINDS } from '../toolchain/discover.ts';

const isProfile = (value: unknown): boolean => is.isObject(value) && is.isObject(value.memory);
const texts = is.listOf(is.text);

export const profile = is.shape('a profile, as loadProfile gives it', isProfile);
export const board = is.shape(
  "a board's name, the path of a profile, or a loaded one",
  (value) => typeof value === 'string' || isProfile(value),
);
export const elf = is.shape(
  'an ELF file, as build and parseElf give it',
  (value) => is.isObject(value) && Array.isArray(value.chunks),
);
export const firmware = is.object({ profile, elf });
export const testRun = is.object({ results: is.listOf(is.object({})) });

export const LOADER: is.Members = { board, emulator: is.text, toolchain: is.oneOf(TOOLCHAIN_KINDS), cache: is.flag };

export const CONSOLE: is.Members = { console: is.oneOf(CONSOLE_KINDS), preferredConsole: is.oneOf(CONSOLE_KINDS) };

export const BUILD: is.Members = {
  ...LOADER,
  sources: texts,
  ...CONSOLE,
  importPaths: texts,
  laterImportPaths: texts,
  stringImportPaths: texts,
  versions: texts,
  cDefines: texts,
  optimization: is.oneOf(OPTIMIZATIONS),
  release: is.flag,
  ctfeLimit: is.number,
  budgets: is.object({}, { flash: is.number, ram: is.number, stack: is.number }),
  root: is.text,
  onMessages: is.callback,
};

export const ROUTE: is.Members = {
  port: is.text,
  method: is.oneOf(FLASH_METHODS),
  emulator: is.text,
  forceReset: is.callback,
  onProgress: is.callback,
};

export const SESSION: is.Members = {
  ...ROUTE,
  timeoutSeconds: is.number,
  signal: is.signal,
  input: is.shape(
    'an array or a stream of Uint8Arrays',
    (value) =>
      Array.isArray(value) ||
      (is.isObject(value) && !ArrayBuffer.isView(value) && (Symbol.iterator in value || Symbol.asyncIterator in value)),
  ),
  onOutput: is.callback,
  onNotice: is.callback,
};

export const TESTS: is.Members = {
  ...SESSION,
  boards: is.listOf(board),
  hardware: is.text,
  filters: texts,
  shard: is.object({ index: is.number, count: is.number }),
  retries: is.number,
  coverage: is.flag,
  onResult: is.callback,
};

export const DEBUG: is.Members = { ...SESSION, gdb: is.text, commands: texts, batch: is.flag, listen: is.number };

/** The options of a function that builds, with those of its own. */
export function building(own: is.Members = {}): is.Shape {
  return is.object({ sources: texts }, { ...BUILD, ...own });
}
