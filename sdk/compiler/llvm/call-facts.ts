// Records where each indirect call can lead, for the stack bound. The host's side is sdk/stack/call-facts.ts.

import { type CodePointerFacts, RUNTIME_TABLE, signatureKey } from '../mir/code-pointers.ts';
import type {
  Body,
  Instruction,
  MirFunction,
  MirGlobal,
  MirProgram,
  MirSymbol,
  Signature,
  VirtualSlot,
} from '../mir/ir.ts';
import { cached } from '../model/memo.ts';
import { type Location, positionOf } from '../source/source-file.ts';
import { inHostSection, jsonRecord, moduleAssembly } from './host-sections.ts';

/** The line table's discriminators, which tell the host what an instruction was made from. */
const ASSEMBLY = 1;
export const FAILED_CHECK = 2;
const FIRST_SITE = 3;

const IN_INLINE_IR: readonly MirSymbol[] = [];

interface Site {
  readonly owner: MirFunction;
  readonly loc: Location;
  /** A signature's key, the methods in a vtable's slot, or `IN_INLINE_IR`. */
  readonly reach: string | readonly MirSymbol[];
  readonly slot?: VirtualSlot | undefined;
  readonly convention?: Signature['convention'];
}

export class CallFacts {
  private readonly sites: Site[] = [];
  private readonly addressTaken = new Set<MirFunction>();
  private readonly callees = new Map<MirFunction, Set<MirSymbol>>();

  constructor(
    private readonly program: MirProgram,
    /** Undefined for a symbol that is not in the module. */
    private readonly linkerNameOf: (symbol: MirSymbol) => string | undefined,
  ) {}

  noteAddress(symbol: MirSymbol): void {
    if (symbol.kind === 'function') this.addressTaken.add(symbol);
  }

  noteData(global: MirGlobal): void {
    if (global.isVtable || RUNTIME_TABLE.test(global.section ?? global.name)) return;
    for (const { symbol } of global.data()?.relocations ?? []) this.noteAddress(symbol);
  }

  /** Gives the discriminator for the instruction, or 0 if it needs none. */
  noteInstruction(owner: MirFunction, { virtualCallees }: Body, instruction: Instruction): number {
    if (instruction.op === 'asm') {
      const text = [instruction.template, ...(instruction.around ?? [])].join('\n');
      if (instruction.dialect !== 'ir' || /\basm\b/.test(text)) return ASSEMBLY;
      return /\b(call|invoke|indirectbr)\b/.test(text)
        ? this.add({ owner, loc: instruction.loc, reach: IN_INLINE_IR })
        : 0;
    }
    if (instruction.op !== 'call' && instruction.op !== 'pair') return 0;
    const code = instruction.op === 'call' ? instruction.callee : instruction.second;
    const slot = virtualCallees?.get(code);
    const methods = slot && this.program.methodsIn?.(slot);
    if (instruction.op === 'pair') for (const method of methods ?? []) this.noteAddress(method);
    else if (code.kind === 'address') cached(this.callees, owner, () => new Set<MirSymbol>()).add(code.symbol);
    else {
      const { loc, signature } = instruction;
      return this.add({
        owner,
        loc,
        reach: methods ?? signatureKey(signature),
        slot,
        convention: signature.convention,
      });
    }
    return 0;
  }

  print(): string[] {
    const facts = this.sites.length + this.addressTaken.size > 0 ? this.program.codePointers?.() : undefined;
    if (!facts) return [];
    const names = new Map<string, number>();
    const numbered = (symbols: Iterable<MirSymbol>): number[] =>
      [...symbols].flatMap((symbol) => {
        const name = this.linkerNameOf(symbol);
        return name === undefined ? [] : cached(names, name, () => names.size);
      });
    const byKey = new Map<string, MirSymbol[]>();
    for (const symbol of this.addressTaken) {
      cached(byKey, signatureKey(symbol.signature), () => []).push(symbol);
    }
    const groups = new Map<Site['reach'], number>();
    const sites = this.sites.map((site) => [
      numbered([site.owner])[0],
      positionOf(site.loc).line,
      cached(groups, site.reach, () => groups.size),
      this.doubtOf(site, facts, typeof site.reach === 'string' && byKey.has(site.reach)),
      Number(site.owner.declaration?.scope.module.library ?? false),
    ]);
    const targets = [...groups.keys()].map((reach) =>
      numbered(typeof reach === 'string' ? (byKey.get(reach) ?? []) : reach),
    );
    const calls = [...this.callees].map(([owner, callees]) => numbered([owner, ...callees]));
    const loose = [...this.addressTaken].filter((fn) => facts.isLoose(fn));
    const handlers = numbered(loose.filter(couldHandleInterrupts));
    const newVectors = loose.length > 0 && facts.movesVectors && placeOf(facts.movesVectors);
    const record = [[...names.keys()], targets, sites, calls, handlers, newVectors];
    return moduleAssembly(inHostSection('calls', [jsonRecord(record)]));
  }

  /** Gives the site's discriminator. */
  private add(site: Site): number {
    return FIRST_SITE + this.sites.push(site) - 1;
  }

  /** Why the call may lead to code that is not known here. */
  private doubtOf(
    { owner, reach, slot, convention }: Site,
    facts: CodePointerFacts,
    hasTargets: boolean,
  ): string | undefined {
    if (reach === IN_INLINE_IR) return 'it is in inline IR';
    const doubt = typeof reach === 'string' ? facts.doubtOfCall(reach) : slot && facts.doubtOfSlot(slot);
    if (doubt) return `a pointer of its type may be made by ${doubt.cause} at ${placeOf(doubt.loc)}`;
    if (typeof reach !== 'string') return undefined;
    if (this.program.hasForeignCode && convention === 'C') return 'code that is not D may supply the pointer';
    // A library may call a hook that the program never sets.
    return hasTargets || owner.declaration?.scope.module.library
      ? undefined
      : 'no function of its type has its address taken';
  }
}

function placeOf(loc: Location): string {
  const { path, line } = positionOf(loc);
  return `${path}(${line})`;
}

function couldHandleInterrupts({ signature }: MirFunction): boolean {
  return signature.parameters.length === 0 && !signature.result;
}
