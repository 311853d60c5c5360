// How an image for a PC is linked.
import type { Linking } from '../parts/linking.ts';
import { checkMultibootHeader } from './multiboot.ts';

export const linking: Linking = {
  script: 'pc.ld',
  entrySymbol: '_start',
  startUpModule: 'dmetal.arch.x86.start',
  modulesForForeignCode: [],
  vectorSections: [],
  unwindingSections: [],
  segmentOf: (region) => (region === 'ram' ? ' : image' : ' : NONE'),
  // The script has its guard pages.
  stackGuard: () => undefined,
  faultsOnUnalignedWords: () => false,
  fitStartUp: (objects) => ({ objects: objects.map(({ bytes }) => bytes), assignments: '' }),
  checkBoot: checkMultibootHeader,
  startsInRuntime: () => true,
};
