// What a profile of a PC may say.
import type { ProfileRules } from '../parts/profile-rules.ts';

const PIC_LINES = 16;

export const profiles: ProfileRules = {
  codeRegion: 'ram',
  defaultTimer: 'dmetal.timer.pit',
  mayHaveFullRuntime: true,
  defaultFloatAbi: () => 'hard',
  priorityBits: () => 0,
  holdsImage: (region) => region === 'ram',
  // Paging always guards the stack.
  stackGuard: () => undefined,

  checkSection(name, { region, content }, refuse) {
    if (content !== 'copied' && (content !== 'loaded' || region === 'ram')) return;
    refuse(
      ['sections', name],
      "a PC's image is loaded into 'ram' in one piece; set 'content' to zeroed or uninitialized",
    );
  },

  checkInterrupt(name, number, refuse) {
    if (number >= PIC_LINES) refuse(['interrupts', name], "a PC's interrupts are 0 to 15");
  },
};
