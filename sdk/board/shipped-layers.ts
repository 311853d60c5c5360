// The shipped profiles as `npm run build` has read them, which spares every command the YAML parser's slow start.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readIfPresent } from '../support/files.ts';
import type { Mapping } from '../support/input/yaml.ts';
import { bundledCompiler, packageRoot } from '../support/package-root.ts';

export const SHIPPED_LAYERS_FILE = 'profiles.json';

/** By a file's whole text, so that an edited file is never taken for the one that was shipped. */
let contents: ReadonlyMap<string, Mapping> | undefined;

export function shippedContent(text: string): Mapping | undefined {
  if (!bundledCompiler) return undefined;
  contents ??= new Map(
    JSON.parse(String(readIfPresent(join(dirname(bundledCompiler.path), SHIPPED_LAYERS_FILE)) ?? '[]')),
  );
  return contents.get(text);
}

/** The content of SHIPPED_LAYERS_FILE. */
export function recordShippedLayers(read: (path: string) => Mapping): string {
  const folder = join(packageRoot, 'boards');
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => join(folder, name));
  return JSON.stringify(paths.map((path) => [readFileSync(path, 'utf8'), read(path)]));
}
