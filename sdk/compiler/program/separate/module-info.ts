// A module's ModuleInfo as ldc2 lays it out and registers it, which is how a runtime finds constructors and unittests.

import { cSignature } from '../../lower/representation.ts';
import { DataWriter } from '../../lower/static-data.ts';
import { constantGlobal, externalGlobal, type Unit } from '../../lower/unit.ts';
import { addressOf } from '../../mir/builder.ts';
import type { MirGlobal, StaticData } from '../../mir/ir.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { FunctionRole, FunctionSymbol, ModuleSymbol, Sym } from '../../model/symbols.ts';
import {
  allMembers,
  hasProjectRuntime,
  innerScope,
  isShipped,
  loadModule,
  mangleSymbol,
  memberItems,
  runAssertions,
  searchTable,
} from '../../semantic/queries.ts';
import { inRunningOrder, ModuleConstructors, runsWithModule } from '../constructors.ts';
import { recordOf, type Word, writeWords } from './records.ts';

/** The optional fields in their order, each with the flag that says that it is there. */
const FUNCTION_FIELDS: readonly (readonly [FunctionRole, number])[] = [
  ['staticConstructor', 0x8],
  ['staticDestructor', 0x10],
  ['sharedStaticConstructor', 0x20],
  ['sharedStaticDestructor', 0x40],
  ['unittest', 0x200],
];
const FLAGS = { standalone: 0x4, importedModules: 0x400, name: 0x1000, newLayout: 0x8000_0000 };
/** Two `uint`s: the flags, and an index for the runtime's use. */
const HEADER_SIZE = 8;

function hasConstructors(container: Sym): boolean {
  if (container.kind === 'function') return runsWithModule(container);
  const holdsMembers = container.kind === 'module' || container.kind === 'aggregate' || container.kind === 'instance';
  return holdsMembers && allMembers(container).some(hasConstructors);
}

/** The project's modules whose constructors must run before those of this one. */
function prerequisitesOf(module: ModuleSymbol): ModuleSymbol[] {
  const found = new Set([module]);
  for (const importer of found) {
    runAssertions(memberItems(importer), false);
    for (const imported of importer.imported) if (!isShipped(imported)) found.add(imported);
  }
  return [...found].filter((other) => other !== module && hasConstructors(other) && !other.noModuleInfo);
}

export class ModuleInfos {
  constructor(private readonly unit: Unit) {}

  /** What makes the module known to the runtime; undefined if it needs no ModuleInfo. */
  registration(
    module: ModuleSymbol,
    members: readonly FunctionSymbol[],
  ): { info: MirGlobal; entry: MirGlobal } | undefined {
    const { unit } = this;
    const { compilation, target } = unit;
    const groups = FUNCTION_FIELDS.map(([role]) => members.filter((fn) => fn.role === role));
    if (compilation.options.separate?.betterC || module.noModuleInfo) return undefined;
    const runtime = innerScope(loadModule(compilation, ['object'], undefined));
    const isWanted = hasProjectRuntime(compilation)
      ? searchTable(runtime.table, 'ModuleInfo')
      : groups.flat().length > 0;
    if (!isWanted) return undefined;
    const data = this.contents(module, groups);
    // The runtime writes to the header.
    const info = { ...this.declaration(module), loc: module.loc, size: data.bytes.length, data: () => data };
    const pointer = (word: Word, section: string): MirGlobal => ({
      ...constantGlobal('module', recordOf(unit, [word]), target.pointerSize),
      section,
      constant: false,
    });
    return {
      info,
      entry: target.os === 'none' ? pointer(this.linker(info, module), '.init_array') : pointer(info, '__minfo'),
    };
  }

  private declaration(module: ModuleSymbol): MirGlobal {
    return externalGlobal(`_D${mangleSymbol(module)}12__ModuleInfoZ`, this.unit.target);
  }

  private contents(module: ModuleSymbol, groups: readonly (readonly FunctionSymbol[])[]): StaticData {
    const { unit } = this;
    const constructors = new ModuleConstructors(unit, module.loc);
    const words: Word[] = [];
    let flags = FLAGS.newLayout + FLAGS.name;
    for (const [i, [role, flag]] of FUNCTION_FIELDS.entries()) {
      if (groups[i].length === 0) continue;
      flags += flag;
      words.push(constructors.caller(role, inRunningOrder(role, groups[i])));
    }
    const imports = hasConstructors(module) ? prerequisitesOf(module) : [];
    flags += imports.length > 0 ? FLAGS.importedModules : FLAGS.standalone;
    if (imports.length > 0) words.push(imports.length, ...imports.map((imported) => this.declaration(imported)));
    const { bytes: name } = stringLiteral(module.path.join('.'), module.loc);
    const nameOffset = HEADER_SIZE + words.length * unit.target.pointerSize;
    const writer = new DataWriter(unit, nameOffset + name.length + 1);
    writer.integer(BigInt(flags), 0, 4);
    writeWords(unit, writer, words, HEADER_SIZE);
    writer.text(name, nameOffset);
    return writer.finish();
  }

  /** Without an operating system, a function puts each module at the head of the list `_Dmodule_ref`. */
  private linker(info: MirGlobal, { loc }: ModuleSymbol): Word {
    const { unit } = this;
    const node = { ...constantGlobal('module', recordOf(unit, [0, info]), unit.target.pointerSize), constant: false };
    return unit.generate('register', cSignature(undefined, []), loc, (b) => {
      const head = b.wordAt(addressOf(externalGlobal('_Dmodule_ref', unit.target)));
      b.store(b.wordAt(addressOf(node)), b.load(head, 'ptr'));
      b.store(head, addressOf(node));
      b.terminate({ op: 'return', value: undefined });
    });
  }
}
