// Converts a CMSIS-SVD file into a D module of typed registers.
import { parse } from 'node:path';
import { DmetalError } from '../../support/errors.ts';
import { writeOutput } from '../../support/files.ts';
import { beforeLongWork } from '../../support/signals.ts';
import { moduleNameFor } from '../identifiers.ts';
import { generateModule } from './generate.ts';
import type { SvdWarning } from './warnings.ts';

export interface SvdConversion {
  readonly moduleName: string;
  readonly source: string;
  readonly peripherals: number;
  /** Faults of the file that leave the rest of it usable. */
  readonly warnings: readonly SvdWarning[];
}

/** A bad file is a usage error with `file(line,column)`. */
export async function convertSvd(path: string, name: string): Promise<SvdConversion> {
  // No other command should wait for the XML library to load.
  const { readSvd } = await import('./read.ts');
  await beforeLongWork();
  const { device, warnings } = readSvd(path);
  const moduleName = moduleNameFor(name);
  return { moduleName, source: generateModule(device, moduleName), peripherals: device.peripherals.length, warnings };
}

/** The module is named after `output`. */
export async function convertSvdToFile(path: string, output: string): Promise<SvdConversion> {
  const { name, ext } = parse(output);
  if (ext !== '.d') throw new DmetalError('usage', `the output '${output}' is a D module; end it in .d`);
  const conversion = await convertSvd(path, name);
  writeOutput(output, Buffer.from(conversion.source));
  return conversion;
}
