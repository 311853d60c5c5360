// Writes a file to a drive that a board makes up, and takes away once it has the file.
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import { within } from '../../support/waiting.ts';

const COPY_MS = 120_000;

export function driveFailure(drive: string, message: string): DmetalError {
  return new DmetalError('environment', `'${drive}': ${message}`);
}

export async function writeToDrive(drive: string, name: string, content: Uint8Array): Promise<void> {
  const copied = await within(COPY_MS, write(join(drive, name), content)).catch((error: unknown) => {
    throw driveFailure(drive, `cannot write ${name}: ${reasonOf(error)}; check the cable and how the drive is mounted`);
  });
  if (!copied) throw driveFailure(drive, 'the copy does not end; check the cable, and flash again');
}

async function write(path: string, content: Uint8Array): Promise<true> {
  const file = await open(path, 'w');
  try {
    await file.writeFile(content);
    // The board may restart before the system has finished with the drive.
    await file.sync().catch(() => {});
    return true;
  } finally {
    await file.close().catch(() => {});
  }
}
