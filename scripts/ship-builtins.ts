// Compiles the builtins that most programs need, at the default level, so that a first build need not.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { listBoards } from '../sdk/board/catalog.ts';
import { targetOf } from '../sdk/board/complete.ts';
import type { Profile } from '../sdk/board/profile.ts';
import { BuiltinLibrary } from '../sdk/build/builtins.ts';
import { Cache } from '../sdk/build/cache.ts';
import { RUNTIME_FOLDER } from '../sdk/build/runtime.ts';
import { SHIPPED_OBJECTS_FOLDER, ShippedObjects } from '../sdk/build/shipped-objects.ts';
import { platformOf } from '../sdk/platform/table.ts';
import { installedToolchain } from '../sdk/toolchain/discover.ts';

const FILES = ['memory.d', 'division.d', 'integer.d'];
const SOFT_FLOAT_FILES = ['soft_float.d', 'soft_double.d'];

/** `folder` holds a fresh bundle. The objects serve only this release of clang; without one, nothing is shipped. */
export async function shipBuiltins(folder: string, boards: readonly Profile[] = listBoards()): Promise<void> {
  const store = join(folder, SHIPPED_OBJECTS_FOLDER);
  rmSync(store, { recursive: true, force: true });
  const toolchain = await installedToolchain();
  if (!toolchain) return;
  const tools = { toolchain, cache: new Cache(undefined) };
  const naming = { folders: { '<runtime>': RUNTIME_FOLDER } };
  for (const board of new Map(boards.map((profile) => [JSON.stringify(profile.target), profile])).values()) {
    const program = { target: targetOf(board, toolchain.version), optimization: 'Os', naming } as const;
    const library = new BuiltinLibrary(tools, program, new ShippedObjects(naming, store));
    const files = [...FILES, ...(platformOf(board).targets.oftenLacksFpu ? SOFT_FLOAT_FILES : [])];
    await Promise.all(files.map((file) => library.ship(file)));
  }
}
