// Prints a function: its header and attributes, and the blocks that run-time code can reach.

import { runTimeSuccessors } from '../mir/builder.ts';
import type { Block, Body, Instruction, IntegerType, MirFunction, Terminator } from '../mir/ir.ts';
import { architectureOf, usesSoftFloat } from '../target/architectures.ts';
import { bitsOf } from '../target/value-sizes.ts';
import { FAILED_CHECK } from './call-facts.ts';
import { allocatorAttributes, CalleeSide, printCall } from './calls.ts';
import { printInstruction, printIntrinsic, refuseCompileTimeOnly } from './instructions.ts';
import { type Module, sectionOf } from './module.ts';
import { lowerSignature, parameterList } from './signatures.ts';
import { integerLiteral, quote, words } from './spelling.ts';
import { BodyWriter } from './writer.ts';

export function printFunction(fn: MirFunction, name: string, module: Module): string {
  // It stays visible, or LLVM would drop the name that a debugger's user looks for.
  if (fn.aliasOf) return `${name} = weak alias void (), ptr ${module.reference(fn.aliasOf)}`;
  const body = fn.body();
  const signature = lowerSignature(fn.signature, [], module.target, fn.loc);
  const header = (keyword: string, parameters: readonly string[], attributes: string): string =>
    words(
      keyword,
      module.linkageOf(fn, name, body !== undefined),
      signature.prefix,
      signature.resultType,
      name + parameterList(parameters, signature.variadic),
      module.attributeGroup(
        words(
          'nounwind',
          fn.traits.noReturn && 'noreturn',
          attributes,
          allocatorAttributes(fn, signature),
          ...ownAttributes(fn),
        ),
      ),
    );
  if (body === undefined) {
    const parameters = signature.parameters.map(({ type, attributes }) => words(type, attributes));
    return header('declare', parameters, '');
  }
  const debug = module.debug.describeFunction(fn, module.linkerNameOf(fn) ?? fn.name, body);
  const out = new BodyWriter(module, fn.traits.naked === true, debug);
  out.traits = fn.traits;
  const callee = new CalleeSide(out, signature, body);
  out.endPrologue();
  new BlockPrinter(out, callee, fn, body).printFrom(body.blocks[0]);
  return `${words(header('define', callee.parameters, codeAttributes(fn, module)), sectionOf(fn), module.comdatOf(fn, name))} !dbg ${debug.subprogram} {\n${out.text()}\n}`;
}

function ownAttributes({ traits }: MirFunction): readonly string[] {
  return traits.llvmAttributes ?? [];
}

function codeAttributes(fn: MirFunction, { target, optimization, program, object }: Module): string {
  const { inline, naked } = fn.traits;
  const unoptimised = ownAttributes(fn).includes('optnone');
  const neverInline = inline === 'never' || naked || unoptimised;
  const backtrace = !naked && !program.hasForeignCode && fn.declaration?.scope.module.library === false;
  return words(
    naked && 'naked',
    neverInline ? 'noinline' : inline === 'always' && 'alwaysinline',
    !unoptimised && (optimization === 'Os' || optimization === 'Oz') && 'optsize',
    !unoptimised && optimization === 'Oz' && 'minsize',
    'null_pointer_is_valid',
    !naked && object?.attributes.join(' '),
    ...architectureOf(target).functionAttributes({ backtrace }, target),
    // Otherwise LLVM would invent calls to C functions that the image lacks, such as `puts` for `printf`.
    '"no-builtins"',
    target.cpu !== '' && `"target-cpu"=${quote(target.cpu)}`,
    target.features.length > 0 && `"target-features"=${quote(target.features.join(','))}`,
    usesSoftFloat(target) && '"use-soft-float"="true"',
  );
}

class BlockPrinter {
  /** In the order of discovery, which puts each block after those that dominate it. */
  private readonly reached = new Set<Block>();

  constructor(
    private readonly out: BodyWriter,
    private readonly callee: CalleeSide,
    private readonly fn: MirFunction,
    private readonly body: Body,
  ) {}

  printFrom(entry: Block): void {
    const { out } = this;
    this.reached.add(entry);
    // The entry takes in the block that it just goes on to. LLVM looks for the end of the prologue only in the first
    // block; and at -O0 the jump may stay, although a naked function must start with its own first byte.
    const next = entry.terminator.op === 'jump' ? entry.terminator.target : undefined;
    const isJoin = next && this.body.blocks.some((other) => other !== entry && runTimeSuccessors(other).includes(next));
    const sequel = isJoin ? undefined : next;
    if (sequel) this.reached.add(sequel);
    for (const block of this.reached) {
      if (block !== entry && block !== sequel) out.label(`b${block.id}`);
      for (const instruction of block.instructions) {
        out.loc = savesParameter(instruction, this.fn) ? undefined : instruction.loc;
        out.discriminator = out.module.callFacts.noteInstruction(this.fn, this.body, instruction);
        out.callee = instruction.op === 'call' ? instruction.callee : undefined;
        if (!(out.naked && writesSlot(instruction))) printInstruction(out, instruction);
      }
      if (block === entry && sequel) continue;
      out.loc = block.terminator.loc;
      out.discriminator = 0;
      this.printTerminator(block.terminator);
    }
  }

  private edgeTo(block: Block): string {
    this.reached.add(block);
    return `label %b${block.id}`;
  }

  private printTerminator(terminator: Terminator): void {
    const { out } = this;
    switch (terminator.op) {
      case 'jump':
        out.emit(`br ${this.edgeTo(terminator.target)}`);
        break;
      case 'branchOnCtfe':
      case 'branchOnImage':
        out.emit(`br ${this.edgeTo(runTimeSuccessors({ terminator })[0])}`);
        break;
      case 'branch': {
        const { condition, whenTrue, whenFalse } = terminator;
        out.emit(`br ${out.typed(condition)}, ${this.edgeTo(whenTrue)}, ${this.edgeTo(whenFalse)}`);
        break;
      }
      case 'switch': {
        const { type, text } = out.value(terminator.value);
        const bits = bitsOf(terminator.value.type as IntegerType, out.target);
        const cases = terminator.cases.map(
          ({ value, target }) => `    ${type} ${integerLiteral(value, bits)}, ${this.edgeTo(target)}\n`,
        );
        out.emit(`switch ${type} ${text}, ${this.edgeTo(terminator.otherwise)} [\n${cases.join('')}  ]`);
        break;
      }
      case 'return':
        this.callee.printReturn(terminator.value && out.value(terminator.value));
        break;
      case 'fail':
        if (terminator.check === 'halt') printIntrinsic(out, 'llvm.trap', [], []);
        else this.printReport(terminator);
        out.emit('unreachable');
        break;
      case 'unreachable':
        out.emit('unreachable');
        break;
      case 'throw':
        refuseCompileTimeOnly(terminator.op);
    }
  }

  /** The host tells which check failed from the return address, so each needs a call of its own. */
  private printReport({ check, message, constantMessage = '', loc }: Terminator & { op: 'fail' }): void {
    const { out } = this;
    const handler = out.module.program.checkFailed(message !== undefined);
    const values = message ? [out.textOf(message)] : [];
    out.emit(out.module.checkTexts.mark(check, loc, constantMessage));
    out.callee = { kind: 'address', type: 'ptr', symbol: handler };
    out.discriminator = FAILED_CHECK;
    printCall(out, lowerSignature(handler.signature, [], out.target, loc), out.textOf(out.callee), values, undefined);
  }
}

function savesParameter(instruction: Instruction, fn: MirFunction): boolean {
  return instruction.loc === fn.loc && instruction.op === 'store' && writesSlot(instruction);
}

/** Lowering saves every parameter to a slot. A naked function has neither, and an attempt to read one is refused. */
function writesSlot(instruction: Instruction): boolean {
  if (instruction.op === 'store') return instruction.address.kind === 'slot';
  return (instruction.op === 'copy' || instruction.op === 'fill') && instruction.to.kind === 'slot';
}
