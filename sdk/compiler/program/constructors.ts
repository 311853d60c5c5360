// Module constructors and destructors: the order that they run in, and the list behind `ModuleInfo`.

import { cSignature, inRegister } from '../lower/representation.ts';
import { DataWriter } from '../lower/static-data.ts';
import { functionOf } from '../lower/symbols.ts';
import { constantGlobal, type Unit } from '../lower/unit.ts';
import { addressOf, type Builder } from '../mir/builder.ts';
import type { MirFunction } from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import { parentOf } from '../model/nesting.ts';
import { stringLiteral } from '../model/strings.ts';
import type { FunctionRole, FunctionSymbol, ModuleSymbol, Sym } from '../model/symbols.ts';
import { fail } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';

/** In the order of the fields of `object.ModuleInfo`. */
const ROLES: readonly FunctionRole[] = [
  'sharedStaticConstructor',
  'sharedStaticDestructor',
  'staticConstructor',
  'staticDestructor',
  'unittest',
];
/** The shared phase starts first and ends last. */
const PHASES: readonly (readonly [start: FunctionRole, end: FunctionRole])[] = [
  ['sharedStaticConstructor', 'sharedStaticDestructor'],
  ['staticConstructor', 'staticDestructor'],
];

export function runsWithModule({ role }: FunctionSymbol): boolean {
  return PHASES.some((phase) => phase.includes(role));
}

/** A module's destructors run in the reverse order of their text. */
export function inRunningOrder(role: FunctionRole, functions: readonly FunctionSymbol[]): readonly FunctionSymbol[] {
  return PHASES.some(([, end]) => end === role) ? functions.toReversed() : functions;
}

/** What is in a template instance belongs to the module that first asked for the instance. */
export function homeOf(symbol: Sym): ModuleSymbol {
  for (let parent = parentOf(symbol); parent; parent = parentOf(parent)) {
    if (parent.kind === 'instance' && !parent.mixin) return parent.requestedFrom.module;
  }
  return symbol.scope.module;
}

function importedBy(module: ModuleSymbol): Set<ModuleSymbol> {
  const found = new Set(module.imported);
  for (const imported of found) for (const further of imported.imported) found.add(further);
  return found;
}

/** Each module comes after those that it imports, directly or not. */
function inImportOrder(members: ReadonlyMap<ModuleSymbol, readonly FunctionSymbol[]>): ModuleSymbol[] {
  const imports = new Map([...members.keys()].map((module) => [module, importedBy(module)]));
  const ordered = new Set<ModuleSymbol>();
  const visit = (module: ModuleSymbol): void => {
    if (ordered.has(module)) return;
    for (const other of imports.get(module) ?? []) {
      if (other === module || !members.has(other)) continue;
      if (imports.get(other)?.has(module)) {
        const [first, second] = [module, other].map(({ path }) => `\`${path.join('.')}\``);
        const message = `modules ${first} and ${second} import each other, so neither's constructors can run first`;
        fail('constructor-cycle', members.get(module)?.[0].loc, message, [
          { message: `that of ${second} is here`, loc: members.get(other)?.[0].loc },
        ]);
      }
      visit(other);
    }
    ordered.add(module);
  };
  for (const module of members.keys()) visit(module);
  return [...ordered];
}

export class ModuleConstructors {
  private readonly functions = new Set<FunctionSymbol>();

  constructor(
    private readonly unit: Unit,
    private readonly loc: Location,
  ) {}

  add(symbols: Iterable<Sym>): void {
    for (const symbol of symbols) {
      const counts = symbol.kind === 'function' && ROLES.includes(symbol.role) && symbol.syntax.body;
      if (counts && !homeOf(symbol).noModuleInfo) this.functions.add(symbol);
    }
  }

  /** Those known so far, in the order that they run in. */
  sequence(constructing: boolean): FunctionSymbol[] {
    const all = PHASES.flatMap(([start, end]) => {
      const members = new Map<ModuleSymbol, FunctionSymbol[]>();
      for (const fn of this.functions) {
        if (fn.role === start || fn.role === end) cached(members, homeOf(fn), (): FunctionSymbol[] => []).push(fn);
      }
      const ordered = inImportOrder(members).flatMap((module) => members.get(module) ?? []);
      return ordered.filter(({ role }) => role === (constructing ? start : end));
    });
    return constructing ? all : all.toReversed();
  }

  /** A function that calls each of these. */
  caller(name: string, functions: readonly FunctionSymbol[]): MirFunction {
    const signature = cSignature(undefined, []);
    return this.unit.generate(name, signature, this.loc, (b) => {
      for (const fn of functions) {
        b.loc = fn.loc;
        b.call(addressOf(functionOf(this.unit, fn)), signature, []);
      }
      b.terminate({ op: 'return', value: undefined });
    });
  }

  /** A function that returns the `ModuleInfo` of each of the user's modules. */
  moduleList(name: string): MirFunction {
    return this.unit.generate(name, cSignature(inRegister('slice'), []), this.loc, (b) => this.writeModuleList(b));
  }

  private writeModuleList(b: Builder): void {
    const { unit } = this;
    const { pointerSize } = unit.target;
    const modules = [...unit.compilation.modules.values()].filter((module) => !module.library && !module.noModuleInfo);
    const stride = (2 + ROLES.length) * pointerSize;
    const writer = new DataWriter(unit, modules.length * stride);
    for (const [i, module] of modules.entries()) {
      writer.value(stringLiteral(module.path.join('.'), module.loc), i * stride);
      for (const [field, role] of ROLES.entries()) {
        const functions = [...this.functions].filter((fn) => fn.role === role && homeOf(fn) === module);
        if (functions.length > 0)
          writer.pointer(this.caller(role, inRunningOrder(role, functions)), i * stride + (2 + field) * pointerSize);
      }
    }
    const table = constantGlobal('modules', writer.finish(), pointerSize);
    b.terminate({ op: 'return', value: b.pair('slice', b.size(modules.length), addressOf(table)) });
  }
}
