// The debug information of a module: its functions, lines and variables, from which LLVM makes DWARF.
import type { Body, MirFunction, MirGlobal, MirSymbol, Operand } from '../mir/ir.ts';
import { qualifiedName } from '../model/print.ts';
import type { FunctionSymbol, VariableSymbol } from '../model/symbols.ts';
import { type Location, positionOf } from '../source/source-file.ts';
import type { Target } from '../target/target.ts';
import { DebugTypes } from './debug-types.ts';
import { Metadata, tuple } from './metadata.ts';
import { quote } from './spelling.ts';

/** On Arm, gdb trusts the line table to say where a prologue ends only if the producer starts with `clang `. */
const PRODUCER = 'clang for dmetal';

export class DebugInfo {
  readonly metadata = new Metadata();
  readonly types: DebugTypes;
  private readonly unit = this.metadata.reserve();
  private readonly globals: string[] = [];
  private mainPath: string | undefined;
  private firstPath: string | undefined;

  constructor(
    target: Target,
    private readonly optimized: boolean,
  ) {
    this.types = new DebugTypes(this.metadata, target);
  }

  /** The attachment for a variable's definition, if it is one that the source names. */
  describeGlobal(global: MirGlobal): string | undefined {
    const { declaration } = global;
    const type = declaration?.kind === 'variable' ? declaration.type.peek() : undefined;
    if (!declaration || !type || Array.isArray(type) || this.types.of(type) === 'null') return undefined;
    const variable = this.metadata.add(
      `distinct !DIGlobalVariable(${this.identity(global, declaration.loc)}, type: ${this.types.of(type)}, isDefinition: true)`,
    );
    this.globals.push(this.metadata.add(`!DIGlobalVariableExpression(var: ${variable}, expr: !DIExpression())`));
    return `!dbg ${this.globals.at(-1)}`;
  }

  describeFunction(fn: MirFunction, linkerName: string, body: Body): FunctionDebugInfo {
    const loc = fn.loc ?? body.blocks[0].terminator.loc;
    const declaration = fn.declaration?.kind === 'function' ? fn.declaration : undefined;
    // A library's functions get lines but no variables, which would cost every build time.
    const detailed = declaration?.scope.module.library === false ? declaration : undefined;
    const type = detailed?.body.peek()?.type;
    const fields = [
      this.identity(fn, loc),
      // gdb shows a linker name as it is, and otherwise the name with its module.
      ...(/^_D\d/.test(linkerName) ? [] : [`linkageName: ${quote(linkerName === '_Dmain' ? 'main' : linkerName)}`]),
      `type: ${type ? this.types.subroutine(type) : this.metadata.intern('!DISubroutineType(types: !{null})')}`,
      `scopeLine: ${positionOf(loc).line}`,
      `flags: ${declaration ? 'DIFlagPrototyped' : 'DIFlagArtificial'}`,
      `spFlags: DISPFlagDefinition${this.optimized ? ' | DISPFlagOptimized' : ''}`,
      `unit: ${this.unit}`,
    ];
    const subprogram = this.metadata.add(`distinct !DISubprogram(${fields.join(', ')})`);
    return new FunctionDebugInfo(this, subprogram, loc, detailed ? localsOf(detailed, body) : []);
  }

  print(emissionKind = 'FullDebug'): string[] {
    const { metadata, unit } = this;
    const file = metadata.file(this.mainPath ?? this.firstPath ?? 'program.d');
    const kind = `isOptimized: ${this.optimized}, emissionKind: ${emissionKind}, nameTableKind: None`;
    metadata.define(
      unit,
      `distinct !DICompileUnit(language: DW_LANG_D, file: ${file}, producer: "${PRODUCER}", ${kind}, globals: ${tuple(emissionKind === 'FullDebug' ? this.globals : [])})`,
    );
    const flags = ['!{i32 7, !"Dwarf Version", i32 5}', '!{i32 2, !"Debug Info Version", i32 3}'];
    const flagNodes = flags.map((flag) => metadata.add(flag));
    return [`!llvm.dbg.cu = !{${unit}}`, `!llvm.module.flags = ${tuple(flagNodes)}`, ...metadata.print()];
  }

  /** Its name within its module, the module, and where it is declared. */
  private identity({ declaration, displayName }: MirSymbol, loc: Location): string {
    const { path, line } = positionOf(loc);
    const file = this.metadata.file(path);
    const position = `file: ${file}, line: ${line}`;
    this.firstPath ??= path;
    if (!declaration) return `name: ${quote(displayName)}, scope: ${file}, ${position}`;
    const { module } = declaration.scope;
    if (!module.library) this.mainPath ??= positionOf(module.loc).path;
    const moduleName = qualifiedName(module);
    const name = displayName.startsWith(`${moduleName}.`) ? displayName.slice(moduleName.length + 1) : displayName;
    const scope = this.metadata.intern(`!DIModule(scope: null, name: ${quote(moduleName)})`);
    return `name: ${quote(name)}, scope: ${scope}, ${position}`;
  }
}

interface Local {
  readonly variable: VariableSymbol;
  readonly base: Operand;
  readonly offset: number;
  readonly isIndirect: boolean;
  /** From 1; 0 for what is no parameter. */
  readonly argument: number;
}

/** In source order. */
function localsOf(fn: FunctionSymbol, { cells, frame, variableLayout }: Body): Local[] {
  const { thisVariable, parameters = [] } = fn.body.peek() ?? {};
  const received = [...(thisVariable ? [thisVariable] : []), ...parameters];
  return [...new Set([...received, ...fn.locals, ...(cells?.keys() ?? [])])]
    .flatMap((variable) => {
      const inFrame = variableLayout?.offsetInFrame(variable);
      const base = inFrame === undefined ? cells?.get(variable)?.address : frame;
      if (!base || variable.role === 'temporary' || /^(__|$)/.test(variable.name)) return [];
      const isIndirect = variableLayout?.isIndirect(variable) ?? false;
      return { variable, base, offset: inFrame ?? 0, isIndirect, argument: received.indexOf(variable) + 1 };
    })
    .sort((a, b) => a.variable.loc.offset - b.variable.loc.offset);
}

export class FunctionDebugInfo {
  /** Each runs from an offset in the function's file to the function's end, inside the one before it. */
  private readonly blocks: { readonly from: number; readonly node: string }[] = [];
  private readonly path: string;
  private last: { loc: Location; discriminator: number; node: string } | undefined;

  constructor(
    private readonly module: DebugInfo,
    readonly subprogram: string,
    private readonly loc: Location,
    private readonly locals: readonly Local[],
  ) {
    this.path = positionOf(loc).path;
    // A local cannot shadow another, so where a name is declared again the earlier one's life is over.
    const names = new Set<string>();
    for (const { variable, argument } of locals) {
      if (names.has(variable.name) && argument === 0 && variable.loc.file === loc.file) {
        const outer = this.scopeAt(variable.loc);
        const block = `distinct !DILexicalBlock(scope: ${outer}, file: ${module.metadata.file(this.path)})`;
        this.blocks.push({ from: variable.loc.offset, node: module.metadata.add(block) });
      }
      names.add(variable.name);
    }
  }

  location(loc: Location = this.loc, discriminator = 0): string {
    if (this.last?.loc === loc && this.last.discriminator === discriminator) return this.last.node;
    const { metadata } = this.module;
    const { path, line } = positionOf(loc);
    let scope = this.scopeAt(loc);
    if (path !== this.path || discriminator !== 0) {
      const file = metadata.file(path);
      scope = metadata.intern(`!DILexicalBlockFile(scope: ${scope}, file: ${file}, discriminator: ${discriminator})`);
    }
    this.last = { loc, discriminator, node: metadata.intern(`!DILocation(line: ${line}, scope: ${scope})`) };
    return this.last.node;
  }

  /** `addressOf` gives storage that exists when the function has been entered. */
  declarations(addressOf: (operand: Operand) => string | undefined): string[] {
    const { metadata, types } = this.module;
    return this.locals.flatMap(({ variable, base, offset, isIndirect, argument }) => {
      const [address, type] = [addressOf(base), variable.type.peek()];
      if (!address || !type || Array.isArray(type) || variable.attributes.storage.has('lazy')) return [];
      if (types.of(type) === 'null') return [];
      const described = isIndirect ? types.referenceTo(type) : types.of(type);
      const loc = argument === 0 ? variable.loc : this.loc;
      const { path, line } = positionOf(loc);
      const place = `scope: ${argument === 0 ? this.scopeAt(loc) : this.subprogram}, file: ${metadata.file(path)}, line: ${line}`;
      const node = metadata.add(
        `!DILocalVariable(name: ${quote(variable.name)}, arg: ${argument}, ${place}, type: ${described})`,
      );
      const expression = `!DIExpression(${offset === 0 ? '' : `DW_OP_plus_uconst, ${offset}`})`;
      return `#dbg_declare(ptr ${address}, ${node}, ${expression}, ${this.location(loc)})`;
    });
  }

  private scopeAt({ file, offset }: Location): string {
    const block = file === this.loc.file ? this.blocks.findLast(({ from }) => from <= offset) : undefined;
    return block?.node ?? this.subprogram;
  }
}
