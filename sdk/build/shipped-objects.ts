// The builtins that `npm run build` has compiled for the shipped boards, as other compilers ship a helper library.
import { dirname, join } from 'node:path';
import { bundledCompiler } from '../support/package-root.ts';
import { Cache, digestOf } from './cache.ts';
import type { FileRead } from './compiler-job.ts';
import { imageNameOf, type Naming, pathOnDisk } from './file-names.ts';
import { isUnchanged } from './stages.ts';

export const SHIPPED_OBJECTS_FOLDER = 'builtins';

interface Entry {
  /** By their names in the image, since the package moves. */
  readonly reads: readonly FileRead[];
  readonly base64: string;
}

export class ShippedObjects {
  private readonly store: Cache;

  constructor(
    private readonly naming: Naming,
    folder: string | undefined = bundledCompiler && join(dirname(bundledCompiler.path), SHIPPED_OBJECTS_FOLDER),
  ) {
    this.store = new Cache(folder);
  }

  /** Undefined also when a file that it was made from has changed. */
  read(key: string): Uint8Array | undefined {
    const bytes = this.store.read(digestOf(key));
    if (!bytes) return undefined;
    const { reads, base64 }: Entry = JSON.parse(new TextDecoder().decode(bytes));
    const isCurrent = reads.every(([name, digest]) => isUnchanged([pathOnDisk(name, this.naming), digest]));
    return isCurrent ? Buffer.from(base64, 'base64') : undefined;
  }

  write(key: string, object: Uint8Array, reads: readonly FileRead[]): void {
    const entry: Entry = {
      reads: reads.map(([path, digest]) => [imageNameOf(path, this.naming), digest]),
      base64: Buffer.from(object).toString('base64'),
    };
    this.store.write(digestOf(key), Buffer.from(JSON.stringify(entry)));
  }
}
