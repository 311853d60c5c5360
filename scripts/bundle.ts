// Bundles the commands, the library and the compiler's thread into a folder, which may lie anywhere.
import { chmodSync, mkdirSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SchemaObject } from 'ajv';
import standalone from 'ajv/dist/standalone/index.js';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { digestOf } from '../sdk/build/cache.ts';
import { ajv } from '../sdk/support/input/ajv.ts';
import { packageRoot } from '../sdk/support/package-root.ts';

export const COMPILER_FILE = 'compiler-thread.cjs';

/** Replaces the modules at the given paths in the package with the given code. */
function replacing(modules: Readonly<Record<string, string>>): Plugin {
  const replacements = new Map(Object.entries(modules).map(([path, code]) => [join(packageRoot, path), code]));
  return {
    name: 'replace-modules',
    setup(context): void {
      context.onLoad({ filter: /package-root\.ts$/ }, ({ path }) => {
        const contents = replacements.get(path);
        return contents === undefined ? undefined : { contents, resolveDir: dirname(path) };
      });
    },
  };
}

/** Replaces each validator.ts with the code that ajv generates, so that no schema is compiled at start-up. */
const precompiledValidators: Plugin = {
  name: 'precompile-validators',
  setup(context): void {
    context.onLoad({ filter: /sdk[\\/]\w+[\\/]validator\.ts$/ }, async ({ path }) => {
      const validators: Record<string, { schema?: SchemaObject }> = await import(pathToFileURL(path).href);
      const titles = Object.entries(validators).flatMap(([name, { schema }]) => (schema ? [[name, schema.title]] : []));
      return { contents: standalone.default(ajv, Object.fromEntries(titles)), resolveDir: dirname(path) };
    });
  },
};

function packageRootModule(pathToRoot: string, compilerDigest: string): string {
  return `import { join } from 'node:path';
    export const packageRoot = join(__dirname, ${JSON.stringify(pathToRoot)});
    export const bundledCompiler = { path: join(__dirname, '${COMPILER_FILE}'), digest: '${compilerDigest}' };`;
}

/** What CommonJS gives every module, for the bundled packages that expect it. */
const COMMONJS_GLOBALS = `import { createRequire as createBundleRequire } from 'node:module';
import { fileURLToPath as bundlePathOf } from 'node:url';
const require = createBundleRequire(import.meta.url);
const __dirname = bundlePathOf(new URL('.', import.meta.url));`;

/** Returns the path of `dmetal`, with `dmetal-ldc2` beside it. The bundle reads boards, linker scripts and the runtime from `root`. */
export async function bundle(outputFolder: string, root: string = packageRoot): Promise<string> {
  mkdirSync(outputFolder, { recursive: true });
  const folder = realpathSync(outputFolder);
  const emit = async (entry: string, file: string, options: BuildOptions): Promise<string> => {
    const outfile = join(folder, file);
    const common: BuildOptions = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
    await build({ ...common, absWorkingDir: packageRoot, entryPoints: [entry], outfile, ...options });
    return outfile;
  };

  // CommonJS starts faster than an ES module.
  const compiler = await emit('sdk/build/compiler-thread.ts', COMPILER_FILE, { format: 'cjs' });
  const plugins = [
    replacing({
      'sdk/support/package-root.ts': packageRootModule(
        relative(folder, realpathSync(root)),
        digestOf(readFileSync(compiler)),
      ),
    }),
    precompiledValidators,
  ];
  const [command, ldc2Command] = await Promise.all([
    emit('cli/main.ts', 'dmetal.cjs', { format: 'cjs', plugins }),
    emit('cli/ldc2.ts', 'dmetal-ldc2.cjs', { format: 'cjs', plugins }),
    emit('sdk/index.ts', 'index.mjs', { format: 'esm', plugins, banner: { js: COMMONJS_GLOBALS } }),
  ]);
  for (const path of [command, ldc2Command]) chmodSync(path, 0o755);
  return command;
}
