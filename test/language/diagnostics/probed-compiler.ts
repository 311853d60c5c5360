// The compiler, bundled with a probe at each place that reports.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build, type Plugin } from 'esbuild';
import { THREAD_OPTIONS } from '../../../sdk/build/compiler-host.ts';
import { packageRoot } from '../../../sdk/support/package-root.ts';
import { folderWith } from '../../support/files.ts';
import type { Place } from './places.ts';

function withProbes(path: string, places: readonly Place[]): string {
  const insertions = places.flatMap((place, id): [number, string][] =>
    place.path === path
      ? [
          [place.start, `(probes[${id}] = 1, `],
          [place.end, ')'],
        ]
      : [],
  );
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [offset, code]) => text.slice(0, offset) + code + text.slice(offset), readFileSync(path, 'utf8'));
}

/** Makes it the thread that the library compiles on. The result has a byte for each place, set when that runs. */
export async function useProbedCompiler(places: readonly Place[]): Promise<Uint8Array> {
  const probing: Plugin = {
    name: 'probe-places',
    setup: (context) =>
      context.onLoad({ filter: /\.ts$/ }, ({ path }) => ({ contents: withProbes(path, places), loader: 'ts' })),
  };
  const outfile = join(folderWith(), 'probed.cjs');
  await build({
    entryPoints: [join(packageRoot, 'sdk', 'build', 'compiler-thread.ts')],
    outfile,
    bundle: true,
    platform: 'node',
    banner: { js: `"use strict"; const probes = require('node:worker_threads').workerData;` },
    plugins: [probing],
  });
  const probes = new Uint8Array(new SharedArrayBuffer(places.length));
  globalThis.dmetalCompilerThread = new Worker(outfile, { ...THREAD_OPTIONS, workerData: probes });
  return probes;
}
