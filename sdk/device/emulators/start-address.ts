// Refuses an image that an emulated chip would not start.
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { platformOf } from '../../platform/table.ts';
import { DmetalError } from '../../support/errors.ts';

export function requireStart({ chunks }: Pick<Elf, 'chunks'>, profile: Profile): void {
  const problem = platformOf(profile).emulation.startProblem(chunks, profile);
  if (problem !== undefined) throw new DmetalError('program', problem);
}
