// Puts the whole program together: its roots, the functions that start-up expects of the compiler, and its names.

import { cSignature, inRegister, POINTER } from '../lower/representation.ts';
import { marksOf } from '../lower/symbol-attributes.ts';
import { functionOf, symbolOf } from '../lower/symbols.ts';
import { constantGlobal, type Declaration, type Unit } from '../lower/unit.ts';
import { addressOf, type Builder, zero } from '../mir/builder.ts';
import type { MirFunction, MirProgram, MirSymbol } from '../mir/ir.ts';
import { cached, present } from '../model/memo.ts';
import { isInstantiated, parentOf } from '../model/nesting.ts';
import type { ModuleSymbol, Sym } from '../model/symbols.ts';
import { allMembers, memberItems, runAssertions } from '../semantic/queries.ts';
import { fail } from '../source/diagnostic.ts';
import type { Location } from '../source/source-file.ts';
import { wordType } from '../target/value-sizes.ts';
import { ModuleConstructors } from './constructors.ts';
import {
  C_LIBRARY,
  Definitions,
  definitionsAmong,
  hasPublicName,
  indexedDefinitions,
  isLibrary,
  isMangled,
} from './definitions.ts';
import { driverHandlers } from './interrupts.ts';
import { Placement } from './placement.ts';
import { type Linking, Reach } from './reach.ts';
import { realign } from './realign.ts';
import { codePointerFacts } from './retyping/verdicts.ts';
import { answerTo, isFact } from './runtime-questions.ts';
import { startUpEntries } from './start-up-entries.ts';
import { TEST_MAIN, TestImage } from './test-image.ts';

type Root = MirProgram['roots'][number];

const CHECK_FAILED = '_dmetal_check_failed';
const FORMAT_FLOAT = '_dmetal_format_float';
const CONSTRUCT_MODULES = '_dmetal_construct_modules';
const DESTRUCT_MODULES = '_dmetal_destruct_modules';
const VECTOR_SECTION = '.isr_vector';
function named(fn: MirFunction): MirFunction {
  return { ...fn, binding: 'strong' };
}

class Program implements Linking {
  private readonly roots: Root[] = [];
  private readonly own: readonly Declaration[];
  private readonly definitions: Definitions;
  private readonly constructors: ModuleConstructors;
  private readonly reach: Reach;
  private readonly tests: TestImage | undefined;
  private readonly winners = new Map<MirSymbol, MirSymbol>();
  private readonly supplied = new Map<string, MirFunction>();
  /** Names that the image uses, but whose meaning depends on all the rest of it. */
  private readonly postponed = new Set<string>();
  private readonly namedInAssembly = new Set<MirSymbol>();
  private readonly scanned = new Set<Sym>();
  private readonly ownSections = new Set<string | undefined>();

  constructor(
    private readonly unit: Unit,
    listed: readonly ModuleSymbol[],
    private readonly runtime: readonly ModuleSymbol[],
    private readonly loc: Location,
  ) {
    this.own = definitionsAmong(unit.compilation.checked).filter((symbol) => !isLibrary(symbol));
    this.definitions = new Definitions(unit, this.own);
    this.constructors = new ModuleConstructors(unit, loc);
    this.reach = new Reach(unit, this);
    this.tests = unit.compilation.options.testing && new TestImage(unit, this.own, listed, loc);
  }

  link(): MirProgram {
    const { compilation } = this.unit;
    this.loadRuntime();
    for (const symbol of this.own) this.ownSections.add(marksOf(this.unit, symbol).section);
    this.constructors.add(this.own);
    this.addDefinitions([...this.own, ...driverHandlers(compilation), ...this.newRuntimeDefinitions()]);
    for (const name of compilation.options.entrySymbols) {
      const entry = this.definitions.named(name);
      if (entry) this.addRoot(symbolOf(this.unit, entry), true, false);
    }
    const placement = new Placement(this.unit, this.reach);
    placement.placeLiterals(() => this.followReferences());
    for (const closure of placement.escapingClosures()) this.reach.refusals.refuseClosure(closure);
    if (!compilation.failed) realign(this.reach, wordType(this.unit.target));
    const finals = this.finalSymbols();
    const methods = new Map<string, MirSymbol[]>();
    return {
      roots: this.roots,
      resolve: (symbol) => {
        const winner = this.resolve(symbol) ?? this.settled(symbol);
        return winner && (finals.get(winner) ?? winner);
      },
      checkFailed: (withMessage) => this.checkFailed(withMessage),
      methodsIn: (slot) => cached(methods, `${slot.home.id} ${slot.index}`, () => this.reach.vtables.methodsIn(slot)),
      codePointers: () => codePointerFacts(this.unit, { winners: this.winners, shared: this.sharedSymbols() }),
      testCatalog: this.tests?.catalog(),
      hasForeignCode: compilation.options.foreignObjects,
    };
  }

  resolve(symbol: MirSymbol): MirSymbol | undefined {
    if (this.unit.placeholders.has(symbol)) return undefined;
    const winner = cached(this.winners, symbol, () => this.definitions.winner(symbol));
    const declaration = this.unit.declarations.get(winner);
    if (declaration?.kind !== 'function' || declaration.syntax.body) return winner;
    const { name } = winner;
    const forTests = this.tests?.supply(name);
    if (forTests) return forTests;
    if (name === '_dmetal_main') return cached(this.supplied, name, () => this.mainCaller(name));
    if (name === '_dmetal_modules') return cached(this.supplied, name, () => named(this.constructors.moduleList(name)));
    if (isFact(name)) return undefined;
    if (name !== FORMAT_FLOAT && name !== CONSTRUCT_MODULES && name !== DESTRUCT_MODULES) return winner;
    this.postponed.add(name);
    return undefined;
  }

  /** Without the runtime there is nobody to report to, so a failed check traps. */
  checkFailed(withMessage: boolean): MirFunction {
    const { unit } = this;
    const name = withMessage ? `${CHECK_FAILED}_with` : CHECK_FAILED;
    const handler = this.definitions.named(name);
    if (handler?.kind === 'function') return functionOf(unit, handler);
    const signature = cSignature(undefined, withMessage ? [inRegister('slice')] : []);
    const trap = (b: Builder): void => b.terminate({ op: 'fail', check: 'halt', message: undefined });
    return cached(this.supplied, name, () => unit.generate(name, signature, this.loc, trap));
  }

  noteAssembly(template: string): void {
    for (const name of template.match(/[A-Za-z_]\w*/g) ?? []) {
      const symbol = this.definitions.named(name);
      if (!symbol) continue;
      this.addRoot(symbolOf(this.unit, symbol), true, true);
      this.namedInAssembly.add(symbolOf(this.unit, symbol));
    }
  }

  /** What code that is not D can name. */
  private sharedSymbols(): MirSymbol[] {
    const roots = this.unit.compilation.options.foreignObjects ? this.roots : [];
    return [...this.namedInAssembly, ...roots.flatMap(({ symbol, visible }) => (visible ? symbol : []))];
  }

  private followReferences(): void {
    for (let before = -1; before !== this.reach.reached.size; ) {
      before = this.reach.reached.size;
      this.reach.run();
      this.addDefinitions(this.newRuntimeDefinitions());
      this.addLibraryConstructors();
      for (const symbol of this.postponedParts()) this.reach.add(symbol);
    }
  }

  /** Imports are lazy, but a module that the runtime imports may hold a root, or replace a weak handler. */
  private loadRuntime(): void {
    const modules = new Set(this.runtime);
    for (const module of modules) {
      runAssertions(memberItems(module), false);
      for (const imported of module.imported) if (imported.path[0] === 'dmetal') modules.add(imported);
    }
  }

  private newRuntimeDefinitions(): Declaration[] {
    const isRuntime = (module: ModuleSymbol): boolean =>
      this.runtime.includes(module) || (this.runtime.length > 0 && module.path[0] === 'dmetal');
    const modules = [...this.unit.compilation.modules.values()].filter((module) => module.library && isRuntime(module));
    return modules.flatMap((module) => {
      if (this.scanned.has(module)) return [];
      this.scanned.add(module);
      const members = allMembers(module);
      this.constructors.add(members);
      const isWholeLibrary = module.path.join('.') === C_LIBRARY && this.runtime.includes(module);
      return isWholeLibrary ? members.flatMap(indexedDefinitions) : definitionsAmong(members);
    });
  }

  /** Those of a library run only if the image has a variable that they could set. */
  private addLibraryConstructors(): void {
    for (const symbol of this.reach.reached.keys()) {
      const variable = this.unit.declarations.get(symbol);
      if (variable?.kind !== 'variable' || !isLibrary(variable) || (symbol.kind === 'global' && symbol.constant))
        continue;
      for (let parent = parentOf(variable); parent; parent = parentOf(parent)) {
        if (parent.kind !== 'module' && parent.kind !== 'aggregate' && parent.kind !== 'instance') continue;
        if (!this.scanned.has(parent)) this.constructors.add(allMembers(parent));
        this.scanned.add(parent);
      }
    }
  }

  private addDefinitions(symbols: readonly Declaration[]): void {
    const { compilation } = this.unit;
    for (const symbol of symbols)
      if (hasPublicName(symbol)) compilation.reporting(() => this.definitions.offer(symbol));
    for (const symbol of symbols) compilation.reporting(() => this.considerRoot(symbol));
  }

  private considerRoot(declaration: Declaration): void {
    const { section, assumeUsed, weak } = marksOf(this.unit, declaration);
    const isOwn = !isLibrary(declaration);
    // A program's own vector table, or other header, replaces the runtime's.
    if (!isOwn && section !== undefined && this.ownSections.has(section)) return;
    const symbol = symbolOf(this.unit, declaration);
    const retained = assumeUsed || (isOwn && declaration.attributes.visibility === 'export');
    const isShared = (weak || hasPublicName(declaration)) && this.unit.compilation.options.foreignObjects;
    const isTopLevel = isShared && (weak || !isMangled(symbol.name));
    // Whether a section is kept is for the linker script to say.
    const isPlaced = isOwn && section !== undefined && !isInstantiated(declaration);
    if (retained || isTopLevel || isPlaced) this.addRoot(symbol, true, retained);
    for (const entry of startUpEntries(this.unit, declaration)) this.addRoot(entry, false, true);
  }

  private addRoot(symbol: MirSymbol, visible: boolean, retained: boolean): void {
    this.roots.push({ symbol, visible, retained });
    this.reach.add(symbol);
  }

  private floatFormatter(): MirSymbol | undefined {
    const definition = this.reach.passesFloats ? this.definitions.fromLibrary(FORMAT_FLOAT) : undefined;
    return definition && symbolOf(this.unit, definition);
  }

  /** What the postponed names are known to refer to so far. */
  private postponedParts(): MirSymbol[] {
    return [...this.postponed].flatMap((name) => {
      if (name === FORMAT_FLOAT) return this.floatFormatter() ?? [];
      return this.constructors.sequence(name === CONSTRUCT_MODULES).map((fn) => functionOf(this.unit, fn));
    });
  }

  private settled(symbol: MirSymbol): MirSymbol | undefined {
    const { name } = symbol;
    if (name === FORMAT_FLOAT) return this.floatFormatter();
    if (isFact(name)) {
      const symbols = [...this.reach.reached.keys()];
      const image = { unit: this.unit, roots: this.roots, symbols, resolve: (other: MirSymbol) => this.resolve(other) };
      return cached(this.supplied, name, () => answerTo(name, image, this.loc));
    }
    if (!this.postponed.has(name)) return undefined;
    const { constructors } = this;
    return cached(this.supplied, name, () =>
      named(constructors.caller(name, constructors.sequence(name === CONSTRUCT_MODULES))),
    );
  }

  private findMain(): MirFunction | undefined {
    const { unit, definitions } = this;
    const main = this.tests ? definitions.named(TEST_MAIN) : (definitions.named('_Dmain') ?? definitions.named('main'));
    if (main?.kind === 'function') return functionOf(unit, main);
    const status = inRegister('i32', true);
    if (unit.compilation.options.foreignObjects) return unit.external('main', cSignature(status, [status, POINTER]));
    // With a vector table of its own, a program starts where it likes.
    if (this.ownSections.has(VECTOR_SECTION)) return undefined;
    return fail(
      'no-main',
      undefined,
      'the program has no `main`; define `void main()`, `int main()` or `extern(C) int main()`',
    );
  }

  /** `main` gets no arguments, and one without a result gives the status 0. */
  private mainCaller(name: string): MirFunction {
    const caller = this.unit.generate(name, cSignature(inRegister('i32', true), []), this.loc, (b) => {
      const main = this.findMain();
      if (!main) {
        b.terminate({ op: 'fail', check: 'halt', message: undefined });
        return;
      }
      const { signature } = main;
      const values = signature.parameters.map((passed) =>
        zero(passed.kind === 'value' ? passed.type : wordType(b.target)),
      );
      const status = b.call(addressOf(main), signature, values);
      b.terminate({ op: 'return', value: status?.type === 'i32' ? status : b.integer('i32', 0) });
    });
    return named(caller);
  }

  /** Vtables without their unused slots; and new names for distinct definitions that are mangled alike. */
  private finalSymbols(): Map<MirSymbol, MirSymbol> {
    const finals = new Map<MirSymbol, MirSymbol>();
    if (this.unit.compilation.failed) return finals;
    const uses = new Map<string, number>();
    for (const symbol of this.reach.reached.keys()) {
      if (
        symbol.binding === 'private' ||
        !(symbol.kind === 'function' ? symbol.body() : this.unit.vtables.has(symbol) || symbol.data())
      )
        continue;
      const earlier = uses.get(symbol.name) ?? 0;
      uses.set(symbol.name, earlier + 1);
      const name = earlier === 0 ? symbol.name : `${symbol.name}.${earlier}`;
      const table = this.unit.vtables.get(symbol);
      if (table && symbol.kind === 'global') {
        const pruned = constantGlobal(name, this.reach.vtables.usedSlots(table), symbol.align, symbol.loc);
        finals.set(symbol, { ...pruned, binding: symbol.binding, isVtable: true });
      } else if (earlier > 0) finals.set(symbol, { ...symbol, name });
    }
    return finals;
  }
}

/** Whether the user's code says where to start: it has a `main`, or a vector table. */
export function definesStart(unit: Unit): boolean {
  const isMain = (symbol: Declaration): boolean =>
    symbol.kind === 'function' && symbol.name === 'main' && hasPublicName(symbol);
  const own = definitionsAmong(unit.compilation.checked).filter((symbol) => !isLibrary(symbol));
  return own.some((symbol) => isMain(symbol) || marksOf(unit, symbol).section === VECTOR_SECTION);
}

/** Errors go to the compilation's diagnostics, and the program is of use only if there are none. */
export function linkProgram(unit: Unit, listed: readonly ModuleSymbol[], runtime: readonly ModuleSymbol[]): MirProgram {
  const { loc } = present(listed[0] ?? runtime[0]);
  return new Program(unit, listed, runtime, loc).link();
}
