// Lowers DMD-style assembly. Statements that follow each other, with the labels among them, become one piece of LLVM
// assembly. Control can enter and leave that only at its ends, so each other way in or out goes through a selector.

import type { Place } from '../../mir/builder.ts';
import type { IntelCode } from '../../model/assembly.ts';
import { cached, present } from '../../model/memo.ts';
import type { FunctionSymbol } from '../../model/symbols.ts';
import type { Label, Statement } from '../../model/tree.ts';
import { bodyOf } from '../../semantic/queries.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { intelAssemblyOf } from '../../target/architectures.ts';
import type { IntelAssembly } from '../../target/x86/intel-assembly.ts';
import { resultVariable, storageOf } from '../frames.ts';
import type { Lowering } from '../lowering.ts';
import { marksOf } from '../symbol-attributes.ts';
import { cellOf } from '../variables.ts';
import { contestsBasePointer, intelCodeOf, type Survey, stretchesOf, surveyOf } from './survey.ts';
import { AssemblyText } from './text.ts';

const X87_REGISTERS = Array.from({ length: 8 }, (_, i) => [i === 0 ? 'st' : `st(${i})`, `mm${i}`]).flat();
const ALWAYS_CLOBBERED = ['memory', 'flags', 'dirflag', 'fpsr'];
/** Room for an XMM register. */
const SAVED_SIZE = 16;
/** Room for a YMM register. */
const RESULT_SIZE = 32;

class Stretch {
  private readonly machine: IntelAssembly;
  private readonly survey: Survey;
  private readonly naked: boolean;
  private readonly codes: readonly IntelCode[];
  private readonly labels: readonly Label[];
  private readonly names = new Map<Label, string>();
  /** The labels elsewhere that it jumps to, each with the label of the code that leaves for it. */
  private readonly exits = new Map<Label, string>();
  private usesSaveArea = false;

  constructor(
    private readonly l: Lowering,
    private readonly fn: FunctionSymbol,
    private readonly statements: readonly Statement[],
  ) {
    this.machine = intelAssemblyOf(l.target);
    this.survey = surveyOf(l.unit, fn);
    this.naked = this.survey.naked || marksOf(l.unit, fn).naked;
    this.codes = statements.flatMap((s) => intelCodeOf(s) ?? []);
    this.labels = statements.flatMap((s) => (s.kind === 'label' ? [s.label] : []));
  }

  lower(): void {
    const { l, fn, naked, codes } = this;
    const ends = present(codes.at(-1)).endsFunction;
    const parts = ends && !naked ? this.machine.resultParts(l.signature, l.target) : [];
    // An output must not share its register with the address of a variable.
    const outputs = parts.map(({ register, type }) => ({
      constraint: `=${register === 'st' ? '' : '&'}{${register}}`,
      result: l.register(type),
    }));
    const text = new AssemblyText(l, fn, naked, outputs);
    l.loc = present(this.statements.find(intelCodeOf)).loc;
    this.writeEntries(text);
    for (const s of this.statements) {
      if (s.kind === 'label') text.add(`${this.nameOf(s.label, text)}:`);
      for (const line of intelCodeOf(s)?.lines ?? [])
        text.addLine(line, (label, jumpedTo, loc) => this.reference(label, jumpedTo, loc, text));
    }
    const selector = this.writeExits(text);
    if (!naked) this.pinFrame(text);
    text.emit(naked ? [] : this.clobbers().filter((name) => !parts.some(({ register }) => register === name)));

    for (const [i, label] of [...this.exits.keys()].entries()) {
      l.when(l.compare('eq', l.load(present(selector), 'i32'), l.integer('i32', i + 1)), () => l.cleanups.leave(label));
    }
    if (ends && naked) l.terminate({ op: 'unreachable' });
    if (parts.length === 0) return;
    const [held, result] = [l.slot(RESULT_SIZE, 1), present(resultVariable(l.unit, fn))];
    for (const [i, { offset }] of parts.entries()) l.store(l.placeAt(held, offset), outputs[i].result);
    l.copy(cellOf(l, result), held, storageOf(result).size);
    l.cleanups.leave(fn);
  }

  /** A naked function is never copied and has no frame to keep in step, so its pieces jump straight to each other. */
  private nameOf(label: Label, text: AssemblyText): string {
    const shared = this.naked ? [...this.survey.jumpers.keys()].indexOf(label) : -1;
    return shared >= 0 ? `.Lnaked${this.fn.id}_${shared}` : cached(this.names, label, () => text.newLabel());
  }

  private reference(label: Label, jumpedTo: boolean, loc: Location, text: AssemblyText): string {
    if (label.owner !== this.fn)
      fail('assembly', loc, `assembly cannot leave the body of a \`foreach\` over \`opApply\` for \`${label.name}\``);
    if (this.labels.includes(label) || (this.naked && this.survey.amongAssembly.has(label)))
      return this.nameOf(label, text);
    if (this.naked) fail('assembly', loc, `in a naked function, the label \`${label.name}\` must be next to assembly`);
    if (!jumpedTo)
      fail(
        'assembly',
        loc,
        `D code lies between here and \`${label.name}\`, so that label can be jumped to, but has no address`,
      );
    return cached(this.exits, label, () => text.newLabel());
  }

  private isJumpedToFromElsewhere(label: Label): boolean {
    return !this.naked && this.survey.jumpers.get(label)?.some((code) => !this.codes.includes(code)) === true;
  }

  private writeEntries(text: AssemblyText): void {
    const { l, survey } = this;
    const firstCode = this.statements.findIndex(intelCodeOf);
    const entries: Label[] = [];
    for (const [i, label] of this.labels.entries()) {
      if (this.isJumpedToFromElsewhere(label) || (i >= firstCode && survey.targets.has(label))) entries.push(label);
      else if (survey.targets.has(label)) l.continueAt(l.cleanups.blockOf(label), true);
    }
    if (entries.length === 0) return;
    if (this.naked) fail('assembly', l.loc, `in a naked function, only assembly can jump to \`${entries[0].name}\``);
    const [selector, start] = [l.variable('i32'), l.block()];
    l.store(selector, l.integer('i32', 0));
    for (const [i, label] of entries.entries()) {
      l.jump(start);
      l.continueAt(l.cleanups.blockOf(label), true);
      l.store(selector, l.integer('i32', i + 1));
      const [name, other] = [this.nameOf(label, text), text.newLabel()];
      text.add(`cmp dword ptr ${text.memory(selector)}, ${i + 1}`, `jne ${other}`);
      if (this.isJumpedToFromElsewhere(label)) {
        const isFilled = `dword ptr ${text.memory(this.saveArea())}`;
        text.add(`cmp ${isFilled}, 0`, `je ${name}`, `mov ${isFilled}, 0`, ...this.transfer(text, 'restore'));
      }
      text.add(`jmp ${name}`, `${other}:`);
    }
    l.continueAt(start);
  }

  private writeExits(text: AssemblyText): Place | undefined {
    const { l } = this;
    if (this.exits.size === 0) return undefined;
    const [selector, end] = [l.variable('i32'), text.newLabel()];
    l.store(selector, l.integer('i32', 0));
    for (const [i, [label, name]] of [...this.exits].entries()) {
      text.add(`jmp ${end}`, `${name}:`, `mov dword ptr ${text.memory(selector)}, ${i + 1}`);
      if (this.survey.amongAssembly.has(label))
        text.add(`mov dword ptr ${text.memory(this.saveArea())}, 1`, ...this.transfer(text, 'save'));
    }
    text.add(`${end}:`);
    return selector;
  }

  private carriedRegisters(): string[] {
    return [...this.survey.changes].filter((family) => !['sp', 'bp', 'x87'].includes(family));
  }

  /** Its first word says whether it is filled. */
  private saveArea(): Place {
    const { l } = this;
    this.usesSaveArea = true;
    if (l.assemblySaveArea) return l.assemblySaveArea;
    const area = l.slot((this.carriedRegisters().length + 2) * SAVED_SIZE, 4);
    l.atEntry(() => l.store(area, l.integer('i32', 0)));
    l.assemblySaveArea = area;
    return area;
  }

  private transfer(text: AssemblyText, direction: 'save' | 'restore'): string[] {
    const at = (index: number): string => text.memory(this.saveArea(), (index + 1) * SAVED_SIZE);
    const moves = this.carriedRegisters().map((family, i) => {
      const operands = [this.machine.fullName(family), at(i + 1)];
      return `${family.startsWith('xmm') ? 'movups' : 'mov'} ${(direction === 'save' ? operands.reverse() : operands).join(', ')}`;
    });
    const { suffix, name: size } = this.machine.stackWord;
    return [
      ...moves,
      ...(direction === 'save'
        ? [`pushf${suffix}`, `pop ${size} ptr ${at(0)}`]
        : [`push ${size} ptr ${at(0)}`, `popf${suffix}`]),
    ];
  }

  /** Once its address is taken, LLVM leaves a function's calling convention and its parameters as they are. */
  private pinFrame(text: AssemblyText): void {
    const readsFrame = this.codes.some((code) => code.readsFrame);
    if (readsFrame || contestsBasePointer(this.l.unit, this.fn)) text.symbol(this.fn);
    for (const parameter of readsFrame ? bodyOf(this.fn).parameters : []) text.cell(parameter, this.l.loc);
  }

  /** The assembly must itself leave EBP as it found it, for the locals are reached through that. */
  private clobbers(): string[] {
    const families = new Set([
      ...this.codes.flatMap(({ changes }) => [...changes]),
      ...(this.usesSaveArea ? this.carriedRegisters() : []),
    ]);
    families.delete('bp');
    return [
      ...[...families].flatMap((family) => (family === 'x87' ? X87_REGISTERS : this.machine.fullName(family))),
      ...ALWAYS_CLOBBERED,
    ];
  }
}

export function holdsIntelAssembly({ unit, fn }: Lowering): boolean {
  return fn !== undefined && surveyOf(unit, fn).codes.length > 0;
}

/** Lowers a statement of a function that has DMD-style assembly. `lowerOther` is given no block and no such assembly. */
export function lowerAmongAssembly(l: Lowering, s: Statement, lowerOther: (s: Statement) => void): void {
  for (const group of stretchesOf(s)) {
    if (Array.isArray(group)) new Stretch(l, present(l.fn), group).lower();
    else lowerOther(group);
  }
}
