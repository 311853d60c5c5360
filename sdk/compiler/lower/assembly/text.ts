// Collects the text and the operands of one piece of Intel-syntax assembly.

import { addressOf, type Place } from '../../mir/builder.ts';
import type { Operand, Register } from '../../mir/ir.ts';
import type { Anchor, IntelLine } from '../../model/assembly.ts';
import { cached } from '../../model/memo.ts';
import { ownerFunction } from '../../model/nesting.ts';
import type { FunctionSymbol, VariableSymbol } from '../../model/symbols.ts';
import type { Label } from '../../model/tree.ts';
import { bodyOf } from '../../semantic/queries.ts';
import { fail } from '../../source/diagnostic.ts';
import { originComment } from '../../source/origins.ts';
import type { Location } from '../../source/source-file.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { Lowering } from '../lowering.ts';
import { symbolOf } from '../symbols.ts';
import type { Declaration } from '../unit.ts';
import { cellOf, frameCell } from '../variables.ts';

const IN_MEMORY = '*m';
const SYMBOL = '^Ws';

export class AssemblyText {
  private readonly lines: string[] = [];
  private readonly inputs: { readonly constraint: string; readonly value: Operand }[] = [];
  private readonly places = new Map<Operand, string>();
  private readonly cells = new Map<VariableSymbol, Place>();
  private readonly aliases = new Map<Declaration, string>();
  private readonly definitions: string[] = [];
  private labelCount = 0;

  constructor(
    private readonly l: Lowering,
    private readonly fn: FunctionSymbol,
    private readonly naked: boolean,
    private readonly outputs: readonly { readonly constraint: string; readonly result: Register }[],
  ) {}

  add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** LLVM may copy the assembly, and gives each copy another `uid`. */
  newLabel(): string {
    return `.Lasm\${:uid}_${this.labelCount++}`;
  }

  memory({ address }: Place, offset = 0): string {
    return (
      cached(this.places, address, () => `\${${this.input(IN_MEMORY, address)}}`) + (offset === 0 ? '' : `[${offset}]`)
    );
  }

  /** It goes by an alias, since Intel syntax would take a name such as `flags` or `offset` for one of its own. */
  symbol(declaration: Declaration): string {
    return cached(this.aliases, declaration, () => {
      const alias = this.newLabel();
      this.definitions.push(
        `.set ${alias}, \${${this.input(SYMBOL, addressOf(symbolOf(this.l.unit, declaration)))}:c}`,
      );
      return alias;
    });
  }

  cell(variable: VariableSymbol, loc: Location): string {
    const { l } = this;
    const find = (): Place | undefined =>
      ownerFunction(variable) === this.fn ? cellOf(l, variable) : frameCell(l, variable);
    // No D file shows this: an earlier check refuses every known way here.
    return this.memory(
      cached(
        this.cells,
        variable,
        () => find() ?? fail('assembly', loc, `\`${this.fn.name}\` has no access to \`${variable.name}\``),
      ),
    );
  }

  addLine({ loc, pieces }: IntelLine, nameLabel: (label: Label, jumpedTo: boolean, loc: Location) => string): void {
    let next: string | undefined;
    const spell = (anchor: Anchor): string => {
      if (anchor.kind === 'symbol') return this.symbol(anchor.symbol);
      if (anchor.kind === 'label') return nameLabel(anchor.label, anchor.jumpedTo === true, loc);
      if (anchor.kind === 'local') return this.local(anchor, loc);
      next ??= this.newLabel();
      return next;
    };
    const text = pieces.map((piece) => (typeof piece === 'string' ? piece : spell(piece))).join('');
    this.add(`${text} # ${originComment(loc).replaceAll('$', '$$$$')}`, ...(next ? [`${next}:`] : []));
  }

  emit(clobbers: readonly string[]): void {
    const { inputs, outputs, definitions } = this;
    const preamble = definitions.length > 0 ? ['.att_syntax', ...definitions, '.intel_syntax noprefix'] : [];
    this.l.emit({
      op: 'asm',
      dialect: 'intel',
      results: outputs.map(({ result }) => result),
      template: [...preamble, ...this.lines].join('\n'),
      constraints: [
        ...[...outputs, ...inputs].map(({ constraint }) => constraint),
        ...clobbers.map((name) => `~{${name}}`),
      ].join(','),
      arguments: inputs.map(({ value }) => value),
      pointees: inputs.map(({ constraint }) => (constraint === IN_MEMORY ? 'i8' : undefined)),
    });
  }

  private input(constraint: string, value: Operand): number {
    return this.outputs.length + this.inputs.push({ constraint, value }) - 1;
  }

  private local({ variable, frame }: Anchor & { kind: 'local' }, loc: Location): string {
    const { signature, target } = this.l;
    if (!this.naked) {
      if (frame?.endsWith('sp'))
        fail('assembly', loc, `\`${variable.name}\` is at no fixed distance from the stack pointer; name it alone`);
      return this.cell(variable, loc);
    }
    const { parameters } = bodyOf(this.fn);
    const position = parameters.indexOf(variable);
    const index = signature.parameters.length - parameters.length + position;
    const offset = position >= 0 && frame ? intelAssemblyOf(target).frameOffset(signature, index, target) : undefined;
    if (offset === undefined)
      fail(
        'assembly',
        loc,
        `a naked function has no stack frame that holds \`${variable.name}\`; use the register or the address that the ABI gives it`,
      );
    return `[${frame} + ${offset}]`;
  }
}
