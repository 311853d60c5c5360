// 32-bit Arm, little-endian.
import type { Architecture, ExtendedAssembly } from '../architecture.ts';
import type { Layout } from '../target.ts';
import { aapcs, returnsInMemory } from './aapcs.ts';
import { ARM_TABLE } from './cpus.ts';
import { isThumb, tripleFeatures } from './triples.ts';

const LAYOUT: Layout = {
  pointerSize: 4,
  dataLayout: 'e-m:e-p:32:32-Fi8-i64:64-v128:64:128-a:0:32-n32-S64',
  realFormat: 'f64',
  realSize: 8,
  realAlign: 8,
  int64Align: 8,
  maxVectorAlign: 8,
};

const FLOAT_VERSIONS = { soft: 'ARM_SoftFloat', softfp: 'ARM_SoftFP', hard: 'ARM_HardFloat' } as const;
const REGISTER = /^(r(\d|1[0-5])|[sd](\d|[12]\d|3[01])|q(\d|1[0-5])|sp|lr|pc|ip|fp|sl|sb|[ac]psr|fpscr|vpr)$/;

const EXTENDED_ASSEMBLY: ExtendedAssembly = {
  hasRegister: (name) => REGISTER.test(name),
  letters: 'rlhwtxmoVQinsEFXpjIJKLMNO<>',
  prefixLetters: 'UT',
  translatedLetters: {},
  memoryConstraint: /^([moVQ<>]|\^U\w)+$/,
  hasDialects: false,
  impliedClobbers: [],
  clobberSynonyms: new Map(),
};

export const ARM: Architecture = {
  description: 'little-endian 32-bit ARM or Thumb',
  isNamedBy: (name) => /^(arm|thumb)(v\d[\w.]*)?$/.test(name) && !name.endsWith('eb'),
  layout: (_, os) => (os === 'darwin' || os === 'windows' ? undefined : LAYOUT),
  cpuTable: ARM_TABLE,
  tripleFeatures,
  versions: ({ triple, floatAbi }) => [
    'ARM',
    FLOAT_VERSIONS[floatAbi],
    ...(isThumb(triple) ? ['ARM_Thumb', 'Thumb'] : []),
  ],
  floatAbi: ({ floatAbi }) => floatAbi,
  unnamedBitfieldsAlign: true,
  cppInt64: 'long long',
  classifyCall: aapcs,
  canPassComposites: () => true,
  returnsInMemory,
  argumentTagSize: () => undefined,
  stackAlign: () => 8,
  // Otherwise a function that never returns does not save its return address, and a backtrace ends there.
  functionAttributes: ({ backtrace }) => (backtrace ? ['uwtable'] : []),
  extendedAssembly: EXTENDED_ASSEMBLY,
  intelAssembly: undefined,
};
