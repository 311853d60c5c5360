// Analyses an `asm` block into labels, and the statements that hold the instructions between them.

import type { ExtendedCode, IntelCode } from '../../model/assembly.ts';
import { forEachReporting, present } from '../../model/memo.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr, Statement } from '../../model/tree.ts';
import { fail } from '../../source/diagnostic.ts';
import { type IntelInstruction, parseIntel } from '../../syntax/parse-intel.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { architectureOf } from '../../target/architectures.ts';
import { variableRef } from '../expressions/temporaries.ts';
import type { Block } from '../statements/block.ts';
import { placeLabel } from '../statements/jumps.ts';
import { alignmentLine, dataLines } from './directives.ts';
import { analyseExtended } from './extended.ts';
import { addInstruction, isBranch, noteChanges } from './instructions.ts';
import type { OperandContext } from './operands.ts';

const TAKES_ADDRESSES = /^(lea|push|d[ilq])$/;

function emptyCode(): IntelCode {
  return { kind: 'intel', lines: [], changes: new Set(), naked: false, readsFrame: false, endsFunction: false };
}

/** Those that the checks on a body must see. Globals are left out of a DMD-style block, whose attributes vouch for it. */
function operandsOf(code: IntelCode | ExtendedCode): Expr[] {
  if (code.kind === 'extended') return [...code.outputs, ...code.inputs].map(({ value }) => value);
  return code.lines.flatMap(({ loc, pieces }) =>
    pieces.flatMap((piece) =>
      typeof piece !== 'string' && piece.kind === 'local' ? [variableRef(piece.variable, loc)] : [],
    ),
  );
}

function addLine(
  code: IntelCode,
  { opcode, operands }: IntelInstruction,
  ownLabels: ReadonlySet<string>,
  scope: Scope,
): void {
  if (!opcode) return;
  const { text: name, loc } = opcode;
  const { target } = scope.compilation;
  if (!architectureOf(target).intelAssembly)
    fail(
      'assembly',
      loc,
      'DMD-style `asm` is x86 assembly; on this target write `asm { "instruction"; }`, or use `ldc.llvmasm`',
    );
  const isKnown = (label: string): boolean => ownLabels.has(label) || present(scope.body).labels.has(label);
  const context: OperandContext = {
    scope,
    prefersLabel: (label) => isBranch(name) && isKnown(label),
    mayBeLabel: (label) =>
      isBranch(name) ||
      TAKES_ADDRESSES.test(name) ||
      isKnown(label) ||
      operands.some(({ kind }) => kind === 'offsetof'),
  };
  const data = dataLines(name, operands, loc, context);
  if (data) {
    for (const pieces of data) code.lines.push({ loc, pieces });
    // The bytes may be any instructions.
    noteChanges(code, ['general', 'vector', 'x87'], target);
  } else if (name === 'align' || name === 'even')
    code.lines.push({ loc, pieces: alignmentLine(name, operands, loc, context) });
  else if (name !== 'naked') addInstruction(code, name, operands, loc, context);
  else if (operands.length > 0) fail('assembly', loc, '`naked` takes no operands');
  else code.naked = true;
}

export function analyseAsm(syntax: Syntax.Asm, scope: Scope, out: Block): void {
  const add = (code: IntelCode | ExtendedCode): void =>
    out.add({ kind: 'asm', loc: syntax.loc, syntax, code, operands: operandsOf(code) });
  const parsed = syntax.instructions.map((each) => (each.kind === 'tokens' ? parseIntel(each.tokens, each.loc) : each));
  const ownLabels = new Set(
    parsed.flatMap((each) => ('labels' in each && !('kind' in each) ? each.labels.map(({ text }) => text) : [])),
  );
  const { intelAssembly } = architectureOf(scope.compilation.target);
  // Even an empty block is subject to the checks on attributes.
  if (parsed.length === 0)
    add({ kind: 'extended', loc: syntax.loc, template: '', outputs: [], inputs: [], clobbers: [] });
  let open: IntelCode | undefined;
  const close = (): void => {
    if (open) add(open);
    open = undefined;
  };
  forEachReporting(parsed, (instruction) => {
    if ('kind' in instruction) {
      close();
      add(analyseExtended(instruction, scope));
      return;
    }
    for (const { text, loc } of instruction.labels) {
      close();
      placeLabel(text, loc, scope, out);
    }
    if (!intelAssembly && !instruction.opcode) return;
    open ??= emptyCode();
    addLine(open, instruction, ownLabels, scope);
  });
  close();
}

/** Marks the DMD-style code after which control reaches the end of the statement. False if it has only labels. */
export function markEnding(s: Statement | undefined): boolean {
  switch (s?.kind) {
    case undefined:
    case 'label':
      return false;
    case 'block':
      return s.statements.toReversed().some(markEnding);
    case 'if':
      markEnding(s.whenTrue);
      markEnding(s.whenFalse);
      return true;
    case 'guarded':
    case 'debug':
      return markEnding(s.body);
    default:
      if (s?.kind === 'asm' && s.code.kind === 'intel') s.code.endsFunction = true;
      return true;
  }
}
