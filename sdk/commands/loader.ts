// Builds dmetal's loader for a board.
import { join } from 'node:path';
import { build, type Firmware } from '../build/build.ts';
import { RUNTIME_FOLDER } from '../build/runtime.ts';
import { type BuildOptions, profileOf } from '../build/settings.ts';
import { loaderProfile } from '../device/flashers/loader/placement.ts';

export type LoaderOptions = Pick<BuildOptions, 'board' | 'toolchain' | 'cache'>;

export async function buildLoader({ board, toolchain, cache }: LoaderOptions): Promise<Firmware> {
  const loaderOf = profileOf({ sources: [], board });
  const firmware = await build({
    sources: [join(RUNTIME_FOLDER, 'dmetal', 'loader', 'main.d')],
    board: loaderProfile(loaderOf),
    optimization: 'Oz',
    release: true,
    toolchain,
    cache,
  });
  return { ...firmware, loaderOf };
}
