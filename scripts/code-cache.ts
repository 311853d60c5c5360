// Makes a bundle start faster: each of its scripts is run once, and V8's bytecode for it is kept beside it.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readLayer } from '../sdk/board/layer.ts';
import { recordShippedLayers, SHIPPED_LAYERS_FILE } from '../sdk/board/shipped-layers.ts';
import { digestOf } from '../sdk/build/cache.ts';
import { THREAD_OPTIONS } from '../sdk/build/compiler-host.ts';
import { withScratchFolder } from '../sdk/support/files.ts';
import { packageRoot } from '../sdk/support/package-root.ts';
import { COMPILER_FILE } from './bundle.ts';

const RECORDING = 'DMETAL_RECORD_BYTECODE';
const SCRIPTS = ['dmetal', 'compiler-thread'];
const SHEBANG = /^#!.*\n/;
/** A build that uses most of the compiler. */
const REHEARSAL = ['examples/shell/shell.d', '--board', 'stm32f4discovery', '--no-cache'];

/** Slow to load, and needed by few commands. The bundle reads a member of one only when it uses it. */
const LAZY_MODULES = /^node:(child_process|crypto|net|readline|worker_threads|\w+.promises)$/;

/** The thread then starts up while the command's own code is loaded. */
const EARLY_THREAD = `if (process.argv[2] === 'check' || process.argv.includes('--no-cache')) {
  const { Worker } = require('node:worker_threads');
  globalThis.dmetalCompilerThread = new Worker(__dirname + '/${COMPILER_FILE}', ${JSON.stringify(THREAD_OPTIONS)});
}
`;

/**
 * V8 refuses bytecode from another version of itself, and then compiles the text as usual. It does not notice
 * another text of the same length, so `stem` holds the text's digest.
 */
function launcher(stem: string): string {
  return `const fs = require('node:fs');
const stem = __dirname + '/${stem}';
let cachedData;
try {
  cachedData = fs.readFileSync(stem + '.bytecode');
} catch {}
const text = fs.readFileSync(stem + '.code', 'latin1');
const script = new (require('node:vm').Script)(text, { filename: stem + '.code', cachedData });
const lazily = (name) =>
  ${LAZY_MODULES}.test(name)
    ? new Proxy({}, { get: (_, key) => require(name)[key] })
    : require(name);
script.runInThisContext()(exports, Object.assign(lazily, require), module, __filename, __dirname);
if (process.env.${RECORDING}) {
  const record = () => fs.writeFileSync(stem + '.bytecode', script.createCachedData());
  process.on('exit', record);
  require('node:worker_threads').parentPort?.on('message', record);
}
`;
}

/** ASCII, which is read fastest. What else esbuild leaves is in regular expressions and comments. */
function asFunction(code: string): string {
  const escaped = code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `(function (exports, require, module, __filename, __dirname) {${escaped}\n})`;
}

/** `folder` holds a fresh bundle. */
export async function addCodeCache(folder: string): Promise<void> {
  for (const file of readdirSync(folder)) if (/-[0-9a-f]{16}\.(byte)?code$/.test(file)) rmSync(join(folder, file));
  for (const name of SCRIPTS) {
    const path = join(folder, `${name}.cjs`);
    const code = readFileSync(path, 'utf8');
    const stem = `${name}-${digestOf(code).slice(0, 16)}`;
    writeFileSync(join(folder, `${stem}.code`), asFunction(code.replace(SHEBANG, '\n')));
    writeFileSync(path, (SHEBANG.exec(code)?.[0] ?? '') + (name === 'dmetal' ? EARLY_THREAD : '') + launcher(stem));
  }
  writeFileSync(
    join(folder, SHIPPED_LAYERS_FILE),
    recordShippedLayers((path) => readLayer(path).content),
  );
  const env = { ...process.env, [RECORDING]: '1', DMETAL_NO_SETUP: '1' };
  const succeeds = (...args: string[]): boolean =>
    spawnSync(process.execPath, [join(folder, 'dmetal.cjs'), ...args], { cwd: packageRoot, env }).status === 0;
  await withScratchFolder(async (scratch) => {
    // Where there is no LLVM yet, a check still warms the front end.
    if (!succeeds('build', ...REHEARSAL, '--output', join(scratch, 'rehearsal.elf'))) succeeds('check', ...REHEARSAL);
  });
}
