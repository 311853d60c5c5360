// The x86 instructions that DMD-style assembly knows: how many operands each takes, and which registers it changes.

export interface Opcode {
  readonly unit: 'integer' | 'branch' | 'x87' | 'vector';
  readonly counts: readonly number[];
  /** How many of its leading operands it writes. */
  readonly writes: number;
  /** The register families that it changes without naming them. Also `caller-saved`, `general`, `vector` and `x87`. */
  readonly changes: readonly string[];
  /** A memory operand has the size that the instruction gives it. */
  readonly sizeless: boolean;
}

type Row = readonly [pattern: string, counts: string, writes: number, changes?: string];

const CONDITION = '(n?([abgl]e?|[ceopsz])|p[eo])';

const INTEGER: readonly Row[] = [
  [
    `mov(abs|be|nti|zx|sxd?)?|cmov${CONDITION}|ad[cd]|ad[co]x|s[bu]b|and|x?or|r[co][lr]|s[ah][lr]|bs[fr]|bt[crs]`,
    '2',
    1,
  ],
  ['(pop|lz|tz)cnt|bls(i|r|msk)|crc32|arpl|lar|lsl', '2', 1],
  ['cmp|test|bt', '2', 0],
  [`inc|dec|neg|not|bswap|set${CONDITION}|rd(rand|seed|pid|[fg]sbase)|sldt|smsw|str`, '1', 1],
  ['sh[lr]d|andn|bextr|bzhi|pdep|pext|(ror|sar|sh[lr])x', '3', 1],
  ['xchg|xadd', '2', 2],
  ['mulx', '3', 2],
  ['cmpxchg', '2', 1, 'ax'],
  ['mul|i?div', '1', 0, 'ax dx'],
  ['imul', '123', 1],
  ['aa[as]|da[as]|cbw|cwde|cdqe|lahf|xlatb|salc', '0', 0, 'ax'],
  ['aa[dm]|xlat', '01', 0, 'ax'],
  ['cwd|cdq|cqo', '0', 0, 'dx'],
  ['push', '1', 0, 'sp'],
  ['pop', '1', 1, 'sp'],
  ['pushad?|(push|pop)f[dq]?|leave', '0', 0, 'sp'],
  ['popad?', '0', 0, 'sp general'],
  ['enter', '2', 0, 'sp'],
  ['(mov|cmp)s[bwq]', '0', 0, 'si di'],
  ['movs|cmps', '2', 0, 'si di'],
  ['lods[bwdq]?', '012', 0, 'ax si'],
  ['(stos|scas|ins)[bwdq]?', '012', 0, 'di'],
  ['outs[bwd]?', '02', 0, 'si'],
  ['rep(n?[ez])?', '0', 0, 'cx'],
  ['in', '2', 1],
  ['out', '2', 0],
  ['int', '1', 0, 'ax'],
  ['ret[fn]?', '01', 0],
  ['nop', '01', 0],
  [
    'cl[cdi]|st[cdi]|cmc|sahf|lock|hlt|pause|ud2|int[3o]|iret[dq]?|[lms]fence|clts|clac|stac|(wb)?invd|rsm|swapgs',
    '0',
    0,
  ],
  ['wrmsr|xsetbv|monitor|mwait|sys(exit|ret)q?|endbr(32|64)|serialize|xend|xtest|vm(launch|resume|xoff)', '0', 0],
  ['cpuid', '0', 0, 'ax bx cx dx'],
  ['rdtsc|rdmsr|rdpmc|xgetbv', '0', 0, 'ax dx'],
  ['rdtscp', '0', 0, 'ax cx dx'],
  ['syscall|sysenter|vmm?call', '0', 0, 'ax cx dx r11'],
  ['lldt|lmsw|ltr|verr|verw|wr[fg]sbase', '1', 0],
  ['vmread', '2', 1],
  ['vmwrite', '2', 0],
];

const SIZELESS: readonly Row[] = [
  ['lea|l[defgs]s', '2', 1],
  ['bound|inv(pcid|ept|vpid)', '2', 0],
  ['[ls][gi]dt|invlpg|clflush(opt)?|clwb|prefetch(nta|t[012]|w|wt1)?|v?(ld|st)mxcsr|vm(xon|clear|ptrld|ptrst)', '1', 0],
  ['(fxsave|xsave(opt|c|s)?)(64)?', '1', 0],
  ['(fxrstor|xrstors?)(64)?', '1', 0, 'vector x87'],
  ['cmpxchg(8|16)b', '1', 0, 'ax dx'],
  ['fn?(save|stenv|stcw)|frstor|fldenv|fldcw|fbld|fbstp', '1', 0, 'x87'],
  ['fn?stsw', '1', 1],
];

const BRANCH: readonly Row[] = [
  [`jmp|j${CONDITION}|j[er]?cxz`, '1', 0],
  ['loop(n?[ez])?', '1', 0, 'cx'],
  ['call', '1', 0, 'sp caller-saved'],
];

const X87: readonly Row[] = [
  ['f(add|mul|subr?|divr?)p?|fu?comi?p?|fxch', '012', 0, 'x87'],
  ['fi(add|mul|subr?|divr?|comp?|ld|st|stp|sttp)|fld|fstp?|ffreep?', '1', 0, 'x87'],
  ['fcmovn?(b|be|e|u)', '2', 0, 'x87'],
  [
    'f(2xm1|abs|chs|cos|sin|sincos|sqrt|scale|rndint|patan|ptan|prem1?|tst|xam|xtract|yl2x|yl2xp1|u?compp)',
    '0',
    0,
    'x87',
  ],
  ['fld(1|z|pi|l2[et]|l[gn]2)|f(dec|inc)stp|fn?(init|clex|eni|disi)|fsetpm|fnop|f?wait|f?emms', '0', 0, 'x87'],
];

const FLOATING = '[ps][sd]';
const VECTOR: readonly Row[] = [
  ['v?(u?comis[sd]|ptest)|vtestp[sd]', '2', 0],
  ['v?maskmov(q|dqu)', '2', 0],
  ['v?pcmp[ei]stri', '3', 0, 'cx'],
  ['v?pcmp[ei]strm', '3', 0, 'xmm0'],
  ['vzero(all|upper)', '0', 0, 'vector'],
  ['vp?gather[dq](p[sd]|[dq])', '3', 3],
  ['v?mov([dq]|s[sd]|[auhl]p[sd]|hlps|lhps|dq[au]|dq2q|q2dq|mskp[sd]|nt(q|dqa?|p[sd])|(d|sh|sl)dup)|v?lddqu', '23', 1],
  [
    `v?((add|sub|mul|div|min|max|sqrt|rcp|rsqrt|round)${FLOATING}|(andn?|x?or|unpck[hl]|hadd|hsub|addsub)p[sd])`,
    '234',
    1,
  ],
  [`v?(cmp(n?(eq|l[te])|ord|unord)?${FLOATING}|(shuf|dp|blendv?)p[sd]|(insert|extract)ps|mpsadbw)`, '234', 1],
  [`v?cvtt?(${FLOATING}|[ps]i|dq|ph)2(${FLOATING}|[ps]i|dq|ph)`, '23', 1],
  ['v?p((add|sub)([bwdq]|u?s[bw])|h(add|sub)(w|d|sw)|andn?|x?or|avg[bw]|(abs|sign)[bwd]|(min|max)[su][bwd])', '23', 1],
  ['v?p(cmp(eq|gt)[bwdq]|mul(l[wd]|hu?w|hrs?w|u?dq)|madd(wd|ubsw)|sadbw|s(ll|rl|ra)(v?[wdq]|dq)|hminposuw)', '23', 1],
  ['v?p(ack[su]s(wb|dw)|unpck[hl](bw|wd|dq|qdq)|mov[sz]x(b[wdq]|w[dq]|dq)|movmskb)', '23', 1],
  ['v?p(shuf([bwd]|[hl]w)|alignr|blend(vb|w|d)|(extr|insr)[bwdq]|clmulqdq)', '234', 1],
  ['v?aes((enc|dec)(last)?|imc|keygenassist)|sha1(rnds4|nexte|msg[12])|sha256(rnds2|msg[12])', '23', 1],
  [`vf(n?m(add|sub)|maddsub|msubadd)(132|213|231)${FLOATING}`, '3', 1],
  ['v(broadcast(s[sd]|[fi]128)|pbroadcast[bwdq]|(extract|insert|perm2)[fi]128|p?maskmov(p[sd]|[dq]))', '234', 1],
  ['vperm((il)?p[sd]|[dq])', '3', 1],
  [
    'pf(acc|p?nacc|add|subr?|mul|min|max|cmp(eq|ge|gt)|rcp(it[12])?|rsq(rt|it1)|2i[dw])|pi2f[dw]|pavgusb|pswapd',
    '2',
    1,
  ],
];

function compile(unit: Opcode['unit'], rows: readonly Row[], sizeless = false): (readonly [RegExp, Opcode])[] {
  return rows.map(([pattern, counts, writes, changes]) => [
    new RegExp(`^(?:${pattern})$`),
    { unit, counts: [...counts].map(Number), writes, changes: changes?.split(' ') ?? [], sizeless },
  ]);
}

const OPCODES: readonly (readonly [RegExp, Opcode])[] = [
  ...compile('integer', INTEGER),
  ...compile('integer', SIZELESS, true),
  ...compile('branch', BRANCH),
  ...compile('x87', X87),
  ...compile('vector', VECTOR),
];

/** The number of operands tells the string forms of `movsd` and `cmpsd`, and the widening `imul`, from the others. */
export function opcodeNamed(name: string, operandCount: number): Opcode | undefined {
  if (operandCount === 0 && (name === 'movsd' || name === 'cmpsd')) return opcodeNamed('movsb', 0);
  if (operandCount === 1 && name === 'imul') return opcodeNamed('mul', 1);
  return OPCODES.find(([pattern]) => pattern.test(name))?.[1];
}
