// Describes a board in Renode's platform language: what its profile says, and then its machine's file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeRegion, type Profile } from '../../../board/profile.ts';
import { DmetalError } from '../../../support/errors.ts';
import { packageRoot } from '../../../support/package-root.ts';
import type { SettingsOf } from '../emulator.ts';

export type RenodeSettings = SettingsOf<'renode'>;
type Span = readonly [start: number, end: number];

/** The addresses where the bus of each machine answers with an error, unless the profile has memory there. */
const BEYOND_THE_PERIPHERALS: readonly Span[] = [
  [0xa000_1000, 0xe000_0000],
  [0xe010_0000, 2 ** 32],
];
const STM32_HOLES: readonly Span[] = [[0x2400_0000, 0x4000_0000], ...BEYOND_THE_PERIPHERALS];
const HOLES: Readonly<Record<string, readonly Span[]>> = {
  stm32f1: [[0x1fff_f810, 0x2200_0000], ...STM32_HOLES],
  stm32f4: [[0x1fff_c010, 0x2200_0000], ...STM32_HOLES],
  nrf52840: [[0x1a00_0000, 0x4000_0000], ...BEYOND_THE_PERIPHERALS],
};
/** Renode maps memory in whole pages. */
const PAGE = 0x1000;
/** More than on the chip, as a delay polls the timer, and each look costs Renode dearly. */
const CYCLES_PER_INSTRUCTION = 4;

export function renodeFile(name: string): string {
  return readFileSync(join(packageRoot, 'boards', 'renode', name), 'utf8');
}

export function requireMachine({ machine }: RenodeSettings): void {
  if (Object.hasOwn(HOLES, machine)) return;
  throw new DmetalError('usage', `Renode has no machine '${machine}'; use one of ${Object.keys(HOLES).join(', ')}`);
}

/** The profile's regions in whole pages and in order, with those that then touch joined. */
function memoryOf({ memory }: Profile): Span[] {
  const spans: [number, number][] = [];
  for (const { origin, length } of Object.values(memory).sort((one, other) => one.origin - other.origin)) {
    const [start, end] = [origin - (origin % PAGE), Math.ceil((origin + length) / PAGE) * PAGE];
    const last = spans.at(-1);
    if (last && start <= last[1]) last[1] = end;
    else spans.push([start, end]);
  }
  return spans;
}

export function holesOf({ machine }: RenodeSettings, profile: Profile): Span[] {
  const without = (holes: Span[], [from, to]: Span): Span[] =>
    holes.flatMap(([start, end]): Span[] => [
      [start, Math.min(end, from)],
      [Math.max(start, to), end],
    ]);
  return memoryOf(profile)
    .reduce(without, [...HOLES[machine]])
    .filter(([start, end]) => start < end);
}

function memoryLines(profile: Profile): string[] {
  const { origin } = codeRegion(profile);
  return memoryOf(profile).flatMap(([start, end], index) => {
    // The processor starts from address 0, where an STM32 shows its flash once more.
    const isMirrored = start === origin && start !== 0;
    const place = isMirrored ? `{ sysbus ${start}; sysbus 0 }` : `sysbus ${start}`;
    return [`memory${index}: Memory.MappedMemory @ ${place}`, `    size: ${end - start}`];
  });
}

function processorLines({ target, clock = 64e6, 'priority-bits': priorityBits }: Profile): string[] {
  return [
    'nvic: IRQControllers.NVIC @ sysbus 0xe000e000',
    `    priorityMask: ${(0xff00 >> priorityBits) & 0xff}`,
    `    systickFrequency: ${clock}`,
    '    -> cpu@0',
    'cpu: CPU.CortexM @ sysbus',
    `    cpuType: "${target.cpu}"`,
    '    nvic: nvic',
    `    PerformanceInMips: ${Math.ceil(clock / 1e6 / CYCLES_PER_INSTRUCTION)}`,
  ];
}

export function describePlatform({ machine, parts = [] }: RenodeSettings, profile: Profile): string {
  const attached = parts.map(({ model, bus, address = '' }, index) =>
    `part${index}: ${model} @ ${bus.toLowerCase()} ${address}`.trim(),
  );
  const lines = [...processorLines(profile), ...memoryLines(profile), renodeFile(`${machine}.repl`), ...attached];
  return `${lines.join('\n')}\n`;
}
