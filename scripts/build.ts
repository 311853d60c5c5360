// npm run build [-- FOLDER]: bundles dmetal into FOLDER, by default dist.
import { join, resolve } from 'node:path';
import { packageRoot } from '../sdk/support/package-root.ts';
import { bundle } from './bundle.ts';
import { addCodeCache } from './code-cache.ts';
import { shipBuiltins } from './ship-builtins.ts';

const [folder] = process.argv.slice(2);
// npm runs scripts in the package's folder, and says where it was called from.
const output = folder ? resolve(process.env.INIT_CWD ?? '', folder) : join(packageRoot, 'dist');
await bundle(output);
await addCodeCache(output);
await shipBuiltins(output);
