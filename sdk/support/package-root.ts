// Where dmetal's own files are. The bundler replaces this module with one that knows where the bundle lies.
import { fileURLToPath } from 'node:url';

export const packageRoot: string = fileURLToPath(new URL('../..', import.meta.url));

const { DMETAL_TEST_COMPILER: path, DMETAL_TEST_COMPILER_DIGEST: digest } = process.env;

/** Present when running from a bundle, and under `npm test`, which bundles the compiler once for all its processes. */
export const bundledCompiler: { readonly path: string; readonly digest: string } | undefined =
  path && digest ? { path, digest } : undefined;
