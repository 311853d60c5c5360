// The public part of the image layer.

export { demangle } from './demangle.ts';
export { type Chunk, type Elf, type ElfSymbol, parseElf, type Section } from './elf.ts';
export type { MemoryMap, RegionUsage, SectionUsage, SizeChange, SizeReport, SymbolUsage, Usage } from './size.ts';
export { compareSizes, measureSize } from './size.ts';
export { type SourceFrame, sourceMapOf } from './source-map.ts';
export { formatSize, usageLine } from './text.ts';
export { renderTreemap } from './treemap.ts';
