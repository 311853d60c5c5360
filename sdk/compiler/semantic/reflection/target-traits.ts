// Traits that ask about the machine being compiled for.

import { integer } from '../../model/nodes.ts';
import { INT } from '../../model/types.ts';
import { architectureOf } from '../../target/architectures.ts';
import { hasFeature } from '../../target/features.ts';
import type { TraitTable } from './query.ts';

/** `__cplusplus` of the standard that `extern(C++)` follows. */
const CPP_STANDARD = 201103;

export const targetTraits: TraitTable = {
  getTargetInfo(query) {
    const { target } = query.scope.compilation;
    const key = query.asText(query.one());
    switch (key) {
      case 'cppRuntimeLibrary':
        return query.text('');
      case 'cppStd':
        return integer(CPP_STANDARD, INT, query.loc);
      case 'floatAbi':
        return query.text(architectureOf(target).floatAbi(target));
      case 'objectFormat':
        return query.text(target.os === 'darwin' ? 'macho' : target.os === 'windows' ? 'coff' : 'elf');
      default:
        return query.fail(`knows "cppRuntimeLibrary", "cppStd", "floatAbi" and "objectFormat", but not "${key}"`);
    }
  },

  targetCPU(query) {
    query.counted(0);
    return query.text(query.scope.compilation.target.cpu || 'generic');
  },

  targetHasFeature(query) {
    return query.boolean(hasFeature(query.scope.compilation.target, query.asText(query.one())));
  },
};
