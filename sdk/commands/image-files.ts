// Reads and writes whole images, in the format that the extension of a path names.
import { extname } from 'node:path';
import type { Profile } from '../board/profile.ts';
import { type Firmware, type ImageFormat, imageFile, outputFormatOf } from '../build/build.ts';
import type { Flasher } from '../device/flashers/flasher.ts';
import { parseElf } from '../image/elf.ts';
import { decodeHex, decodeUf2, type Image, imageOfElf } from '../image/formats.ts';
import { DmetalError } from '../support/errors.ts';
import { writeOutput } from '../support/files.ts';
import { readInput } from '../support/input/files.ts';

const IMAGE_FORMATS: readonly ImageFormat[] = ['elf', 'bin', 'hex', 'uf2'];

export function imageFormatOf(path: string): ImageFormat | undefined {
  return IMAGE_FORMATS.find((format) => extname(path).toLowerCase() === `.${format}`);
}

export function readImageFile(path: string): Buffer {
  const bytes = readInput(path);
  if (!bytes) throw new DmetalError('usage', `no such file: '${path}'; check the path`);
  return bytes;
}

export function readImage(path: string, format: ImageFormat, profile: Profile, flasher: Flasher): Image {
  const bytes = readImageFile(path);
  const name = `'${path}'`;
  switch (format) {
    case 'elf':
      return imageOfElf(parseElf(bytes, path), name);
    case 'hex':
      return decodeHex(bytes, path);
    case 'uf2':
      return decodeUf2(bytes, path, profile['uf2-family']);
    case 'bin':
      return { name, chunks: bytes.length > 0 ? [{ address: flasher.binaryAddress(bytes, profile), bytes }] : [] };
  }
}

export function writeImageFile(path: string, make: () => Promise<Firmware>): Promise<void> {
  return writeImageFiles([path], make);
}

/** The extension of each path picks its format, and is checked before `make` is called. */
export async function writeImageFiles(paths: readonly string[], make: () => Promise<Firmware>): Promise<void> {
  const outputs = paths.map((path) => ({ path, format: outputFormatOf(path, [...IMAGE_FORMATS, 'efi']) }));
  const firmware = await make();
  const files = await Promise.all(
    outputs.map(async ({ path, format }) => ({ path, bytes: await imageFile(firmware, format) })),
  );
  for (const { path, bytes } of files) writeOutput(path, bytes);
}
