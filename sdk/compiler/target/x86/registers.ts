// The registers of x86, by the names that DMD-style assembly gives them.

export type Width = 32 | 64;

export interface MachineRegister {
  /** In lower case, as LLVM spells it. */
  readonly name: string;
  readonly group: 'general' | 'vector' | 'mmx' | 'x87' | 'segment' | 'system' | 'pc';
  readonly size: number;
  /** The register that it is a part of: `ax` for AL and for RAX, `xmm0` for YMM0. */
  readonly family: string;
  readonly only64: boolean;
}

function register(
  name: string,
  group: MachineRegister['group'],
  size: number,
  only64 = false,
  family = name,
): MachineRegister {
  return { name, group, size, family, only64 };
}

function namedFamily(family: string): MachineRegister[] {
  const hasHalves = family.endsWith('x');
  const bytes = hasHalves ? [`${family[0]}l`, `${family[0]}h`] : [`${family}l`];
  return [
    ...bytes.map((byte) => register(byte, 'general', 1, !hasHalves, family)),
    register(family, 'general', 2),
    register(`e${family}`, 'general', 4, false, family),
    register(`r${family}`, 'general', 8, true, family),
  ];
}

function numbered(i: number): MachineRegister[] {
  const others =
    i < 8
      ? [register(`mm${i}`, 'mmx', 8), register(`st(${i})`, 'x87', 10), register(`dr${i}`, 'system', 0)]
      : ['b', 'w', 'd', ''].map((suffix, log) => register(`r${i}${suffix}`, 'general', 2 ** log, true, `r${i}`));
  return [register(`xmm${i}`, 'vector', 16, i >= 8), register(`ymm${i}`, 'vector', 32, i >= 8, `xmm${i}`), ...others];
}

const REGISTERS: ReadonlyMap<string, MachineRegister> = new Map(
  [
    ...['ax', 'bx', 'cx', 'dx', 'si', 'di', 'bp', 'sp'].flatMap(namedFamily),
    ...Array.from({ length: 16 }, (_, i) => numbered(i)).flat(),
    ...[0, 2, 3, 4, 8].map((number) => register(`cr${number}`, 'system', 0, number === 8)),
    ...['cs', 'ds', 'es', 'fs', 'gs', 'ss'].map((name) => register(name, 'segment', 2)),
    register('st', 'x87', 10),
    register('rip', 'pc', 8, true),
  ].map((each) => [each.name.toUpperCase(), each]),
);

export function registerNamed(name: string): MachineRegister | undefined {
  return REGISTERS.get(name);
}

export function existsIn(width: Width, { only64 }: MachineRegister): boolean {
  return width === 64 || !only64;
}

export function familiesOf(group: MachineRegister['group'], width: Width): string[] {
  const present = [...REGISTERS.values()].filter((each) => each.group === group && existsIn(width, each));
  return [...new Set(present.map(({ family }) => family))];
}

export function fullName(family: string, width: Width): string {
  return /^([a-d]x|[sd]i|[sb]p)$/.test(family) ? `${width === 64 ? 'r' : 'e'}${family}` : family;
}
