// Puts one object file together: what its modules define, the instances that they use, and declarations of the rest.

import { moveFrameToHeap } from '../../lower/abi/ldc2-frames.ts';
import { initialImage, memberNames } from '../../lower/classes.ts';
import { inRegister } from '../../lower/representation.ts';
import { marksOf } from '../../lower/symbol-attributes.ts';
import { isDefinition, symbolOf } from '../../lower/symbols.ts';
import type { Declaration, Unit } from '../../lower/unit.ts';
import { addressOf } from '../../mir/builder.ts';
import type { Binding, MirFunction, MirProgram, MirSymbol } from '../../mir/ir.ts';
import { innermostElement } from '../../model/classify.ts';
import { cached } from '../../model/memo.ts';
import { isInstantiated, parentOf } from '../../model/nesting.ts';
import type { AggregateSymbol, FunctionSymbol, ModuleSymbol, Sym } from '../../model/symbols.ts';
import { aggregateType, CONST, IMMUTABLE, SHARED } from '../../model/types.ts';
import {
  generatedMember,
  hasInitializer,
  isCppClass,
  isDisabled,
  isDMain,
  isShipped,
  isZeroInitialized,
  variableType,
} from '../../semantic/queries.ts';
import { notImplemented } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { wordType } from '../../target/value-sizes.ts';
import { homeOf } from '../constructors.ts';
import { Definitions, definitionsAmong, hasPublicName } from '../definitions.ts';
import { Placement } from '../placement.ts';
import { type Linking, Reach } from '../reach.ts';
import { realign } from '../realign.ts';
import { startUpEntries } from '../start-up-entries.ts';
import { ModuleInfos } from './module-info.ts';

type Root = MirProgram['roots'][number];

/** The numbers in such names count what one compilation has seen, so two objects may not agree on what they mean. */
const NUMBERED_NAME = /__(lambda|dgliteral|funcliteral|foreachbody|anonclass)/;

function moduleOf(symbol: Sym): ModuleSymbol {
  const parent = parentOf(symbol);
  return symbol.kind === 'module' ? symbol : parent ? moduleOf(parent) : symbol.scope.module;
}

function ownerOf(symbol: Sym): ModuleSymbol {
  return isInstantiated(symbol) ? homeOf(symbol) : moduleOf(symbol);
}

function isLiteral(symbol: Sym | undefined): boolean {
  if (symbol?.kind === 'function' && ['literal', 'loopBody', 'lazyArgument'].includes(symbol.role)) return true;
  return symbol !== undefined && isLiteral(parentOf(symbol));
}

function isThreadLocal(declaration: Declaration): boolean {
  if (declaration.kind !== 'variable' || declaration.attributes.storage.has('__gshared')) return false;
  const type = variableType(declaration);
  const { mod } = innermostElement(type);
  return !(mod & (SHARED | IMMUTABLE)) && !(mod & CONST && hasInitializer(declaration));
}

/** The compiler's own declarations have no position, and `placed` leaves those of the source out of the unit. */
function isOnlyDeclared(symbol: MirSymbol, unit: Unit): boolean {
  return symbol.declaration ? !unit.declarations.has(symbol) : symbol.loc === undefined;
}

/** The symbol with some properties replaced. The others are still worked out only when they are read. */
function variantOf<T extends MirSymbol>(symbol: T, changes: Partial<T>): T {
  const own = Object.getOwnPropertyDescriptors(symbol);
  return Object.defineProperties({ ...changes }, { ...own, ...Object.getOwnPropertyDescriptors(changes) }) as T;
}

/** A runtime takes a status from `_Dmain`, even if that is `void main()`. */
function returningZero(unit: Unit, main: MirFunction, loc: Location): MirFunction {
  const inner = variantOf(main, { binding: 'private' });
  const outer = unit.generate(main.name, { ...main.signature, result: inRegister('i32', true) }, loc, (b) => {
    b.call(addressOf(inner), inner.signature, b.parameters);
    b.terminate({ op: 'return', value: b.integer('i32', 0) });
  });
  return { ...outer, binding: main.binding };
}

class ObjectFile implements Linking {
  private readonly roots: Root[] = [];
  private readonly own: readonly Declaration[];
  private readonly definitions: Definitions;
  private readonly reach: Reach;
  private readonly resolved = new Map<MirSymbol, MirSymbol>();
  /** The definitions that have been reached. */
  private readonly byName = new Map<string, MirSymbol>();

  constructor(
    private readonly unit: Unit,
    private readonly modules: readonly ModuleSymbol[],
  ) {
    this.own = definitionsAmong(unit.compilation.checked).filter((symbol) => this.isRequestedHere(symbol));
    this.definitions = new Definitions(unit, this.own);
    this.reach = new Reach(unit, this);
  }

  link(): MirProgram {
    const { unit, own, reach } = this;
    const { compilation } = unit;
    for (const symbol of own) if (hasPublicName(symbol)) compilation.reporting(() => this.definitions.offer(symbol));
    for (const module of this.modules) compilation.reporting(() => this.addModuleInfo(module));
    for (const symbol of own) compilation.reporting(() => this.addDefinition(symbol));
    for (const symbol of [...compilation.checked]) {
      const isPlain = symbol.kind === 'aggregate' && symbol.syntax.members && !isInstantiated(symbol);
      if (isPlain && this.isRequestedHere(symbol)) compilation.reporting(() => this.addAggregate(symbol));
    }
    const placement = new Placement(unit, reach);
    placement.placeLiterals(() => reach.run());
    for (const { owner } of placement.escapingClosures()) moveFrameToHeap(unit, owner);
    if (!compilation.failed) realign(reach, wordType(unit.target));
    const shared = [...reach.reached.keys()].filter((symbol) => this.isVisible(symbol));
    return {
      roots: [...this.roots, ...shared.map((symbol) => ({ symbol, visible: true, retained: false }))],
      resolve: (symbol) => this.settled(symbol),
      checkFailed: () => this.checkFailed(),
      hasForeignCode: true,
    };
  }

  resolve(reference: MirSymbol): MirSymbol | undefined {
    if (this.unit.placeholders.has(reference)) return undefined;
    const symbol = cached(this.resolved, reference, () => {
      const winner = this.definitions.winner(reference);
      return cached(this.resolved, winner, () => this.named(this.placed(winner)));
    });
    this.resolved.set(symbol, symbol);
    return symbol;
  }

  checkFailed(): MirFunction {
    throw new Error('a failed check in an object file calls no hook');
  }

  noteAssembly(template: string): void {
    for (const name of template.match(/[A-Za-z_]\w*/g) ?? []) {
      const symbol = this.definitions.named(name);
      if (symbol && isInstantiated(symbol)) this.addRoot(symbolOf(this.unit, symbol), true);
    }
  }

  private isRequestedHere(symbol: Sym): boolean {
    return this.modules.includes(ownerOf(symbol));
  }

  private isVisible(symbol: MirSymbol): boolean {
    const isCode = symbol.kind === 'function' && symbol.binding === 'mergeable';
    return symbol.binding !== 'private' && !(isCode && NUMBERED_NAME.test(symbol.name));
  }

  /** Undefined for what another object defines. */
  private bindingOf(declaration: Declaration): Binding | undefined {
    const { weak, inline } = marksOf(this.unit, declaration);
    const module = moduleOf(declaration);
    const isGenerated = declaration.kind === 'function' && declaration.generate !== undefined;
    if (isInstantiated(declaration) || isLiteral(declaration) || isGenerated) return weak ? 'weak' : 'mergeable';
    if (this.modules.includes(module)) return weak ? 'weak' : 'strong';
    return isShipped(module) || (inline === 'always' && !weak) ? 'mergeable' : undefined;
  }

  /** The symbol as this object has it. */
  private placed(symbol: MirSymbol): MirSymbol {
    const { unit } = this;
    const declaration = unit.declarations.get(symbol);
    // Another object may call through any slot, so the table is no longer one to prune.
    if (!declaration) return unit.vtables.has(symbol) ? variantOf(symbol, {}) : symbol;
    const binding = isDefinition(declaration) ? this.bindingOf(declaration) : undefined;
    const declared: Binding = symbol.binding === 'externWeak' ? 'externWeak' : 'strong';
    const absent = (): undefined => undefined;
    const variant =
      symbol.kind === 'function'
        ? variantOf(symbol, binding ? { binding } : { binding: declared, body: absent, traits: {} })
        : variantOf(symbol, {
            threadLocal: isThreadLocal(declaration),
            ...(binding ? { binding } : { binding: declared, data: absent }),
          });
    if (binding && variant.kind === 'function' && isDMain(declaration) && !variant.signature.result) {
      return returningZero(unit, variant, declaration.loc);
    }
    if (binding) unit.declarations.set(variant, declaration);
    if (binding && declaration.kind === 'function' && declaration.attributes.storage.has('synchronized')) {
      // No D file shows this: it needs separate compilation.
      notImplemented(declaration.loc, 'a `synchronized` method in an object file; use `synchronized (this)`');
    }
    return variant;
  }

  /** Distinct functions and variables that are mangled alike get a number. Data that the compiler makes is the same. */
  private named(symbol: MirSymbol): MirSymbol {
    const { unit, byName } = this;
    if (symbol.binding === 'private' || isOnlyDeclared(symbol, unit)) return symbol;
    const declaration = unit.declarations.get(symbol);
    const earlier = byName.get(symbol.name);
    if (earlier && !declaration) return earlier;
    let name = symbol.name;
    for (let n = 1; byName.has(name); n++) name = `${symbol.name}.${n}`;
    const unique = name === symbol.name ? symbol : variantOf(symbol, { name });
    if (declaration) unit.declarations.set(unique, declaration);
    byName.set(name, unique);
    return unique;
  }

  /** Needs the whole object, since a name may be declared before its definition is reached. */
  private settled(reference: MirSymbol): MirSymbol | undefined {
    const symbol = this.resolve(reference);
    return symbol && symbol.binding !== 'private' ? (this.byName.get(symbol.name) ?? symbol) : symbol;
  }

  private addRoot(symbol: MirSymbol, retained = false): void {
    this.roots.push({ symbol, visible: false, retained });
    this.reach.add(symbol);
  }

  /** Of an instance, only what is placed or named for the linker is kept unused: much of it is for CTFE alone. */
  private addDefinition(declaration: Declaration): void {
    const { section, assumeUsed } = marksOf(this.unit, declaration);
    const symbol = symbolOf(this.unit, declaration);
    const isMarked = assumeUsed || section !== undefined || hasPublicName(declaration);
    const isOptional = isInstantiated(declaration)
      ? !isMarked
      : declaration.kind === 'function' && isLiteral(declaration);
    if (!isOptional) this.addRoot(symbol, assumeUsed);
    for (const entry of startUpEntries(this.unit, declaration)) this.addRoot(entry, true);
  }

  /** What an object from ldc2 expects to find with the module that declares the aggregate. */
  private addAggregate(aggregate: AggregateSymbol): void {
    const { unit } = this;
    const type = aggregateType(aggregate);
    if (aggregate.keyword === 'struct' || aggregate.keyword === 'union') {
      if (!isZeroInitialized(type, unit.scope)) {
        const image = initialImage(unit, type, aggregate.loc);
        this.addRoot({ ...image, ...memberNames(aggregate, '__init'), binding: 'mergeable' });
      }
      for (const name of ['__xdtor', '__xpostblit', 'opAssign']) {
        const fn = generatedMember(aggregate, name);
        if (fn?.generate && !isDisabled(fn)) this.addRoot(symbolOf(unit, fn));
      }
    } else if ((unit.abi.typeInfo.exportsClasses || isCppClass(aggregate)) && !isLiteral(aggregate)) {
      if (aggregate.keyword === 'class') this.addRoot(initialImage(unit, type, aggregate.loc));
      const info = unit.abi.typeInfo.exportsClasses && unit.abi.typeInfo.classInfo(aggregate);
      if (info) this.addRoot(info);
    }
  }

  private addModuleInfo(module: ModuleSymbol): void {
    const members = this.own.filter(
      (symbol): symbol is FunctionSymbol => symbol.kind === 'function' && ownerOf(symbol) === module,
    );
    const registration = new ModuleInfos(this.unit).registration(module, members);
    if (!registration) return;
    this.addRoot(registration.info);
    this.addRoot(registration.entry, true);
  }
}

/** Errors go to the compilation's diagnostics, and the result is of use only if there are none. */
export function linkObjectFile(unit: Unit, modules: readonly ModuleSymbol[]): MirProgram {
  return new ObjectFile(unit, modules).link();
}
