// How an image for a PC is linked.
import type { Linking } from '../parts/linking.ts';
import { checkMultibootHeader } from './multiboot.ts';

/** For a profile's own script, in which the page tables lie before the heap. */
const IMAGE_END = '\nPROVIDE(__image_end = MAX(ABSOLUTE(__heap_start), ABSOLUTE(__data_end)));\n';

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
  fitStartUp: (objects, _library, script) => ({
    objects: objects.map(({ bytes }) => bytes),
    assignments: script ? IMAGE_END : '',
  }),
  checkBoot: checkMultibootHeader,
  startsInRuntime: () => true,
};
