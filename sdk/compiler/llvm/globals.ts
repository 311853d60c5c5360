// Prints a global variable: its bytes, with the addresses among them.

import type { MirGlobal, Relocation, StaticData } from '../mir/ir.ts';
import { bytesType } from '../target/llvm-types.ts';
import { wordType } from '../target/value-sizes.ts';
import { constantBytes } from './constant-bytes.ts';
import { type Module, sectionOf } from './module.ts';
import { type Typed, typed, words } from './spelling.ts';

export function printGlobal(global: MirGlobal, name: string, module: Module): string {
  const data = global.data();
  const head = words(
    module.linkageOf(global, name, data !== undefined),
    global.threadLocal && (module.object?.threadModel ? `thread_local(${module.object.threadModel})` : 'thread_local'),
    global.binding === 'private' && global.constant && 'unnamed_addr',
    global.constant ? 'constant' : 'global',
    // With no size, LLVM cannot assume that two linker-script symbols differ, or how far either reaches.
    data === undefined ? bytesType(0) : typed(initializer(data, module)),
  );
  module.callFacts.noteData(global);
  const debug = data && module.debug.describeGlobal(global);
  return [`${name} = ${head}`, sectionOf(global), data && module.comdatOf(global, name), `align ${global.align}`, debug]
    .filter((part) => part)
    .join(', ');
}

function initializer({ bytes, relocations }: StaticData, module: Module): Typed {
  const fields: Typed[] = [];
  let printed = 0;
  for (const relocation of relocations) {
    if (relocation.offset > printed) fields.push(...constantBytes(bytes.subarray(printed, relocation.offset)));
    fields.push({ type: 'ptr', text: addressOf(relocation, module) });
    printed = relocation.offset + module.target.pointerSize;
  }
  if (printed < bytes.length || printed === 0) fields.push(...constantBytes(bytes.subarray(printed)));
  if (relocations.length === 0 && fields.length === 1 && fields[0].type === bytesType(bytes.length)) return fields[0];
  return { type: `<{ ${fields.map(({ type }) => type).join(', ')} }>`, text: `<{ ${fields.map(typed).join(', ')} }>` };
}

function addressOf({ symbol, addend }: Relocation, module: Module): string {
  const base = module.reference(symbol);
  // What is absent has no parts to point into.
  if (base === undefined) return 'null';
  return addend === 0 ? base : `getelementptr (i8, ptr ${base}, ${wordType(module.target)} ${addend})`;
}
