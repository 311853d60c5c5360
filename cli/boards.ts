// dmetal boards
import type { CAC } from 'cac';
import { describeEmulator, listBoards, loadProfile, type Profile, type Region } from '../sdk/index.ts';
import { type Flags, unmarked } from './arguments.ts';
import { printTable } from './output.ts';

export function addBoardsCommand(cli: CAC): void {
  cli
    .command('boards [board]', 'List the boards, or show one resolved profile')
    .option('--json', 'Print JSON')
    .action((board: string | undefined, flags: Flags): number => {
      const profile = board === undefined ? undefined : loadProfile(unmarked(board));
      if (flags.json) process.stdout.write(`${JSON.stringify(profile ?? listBoards(), undefined, 2)}\n`);
      else printTable(profile ? detailsOf(profile) : overviewOf(listBoards()));
      return 0;
    });
}

function overviewOf(boards: readonly Profile[]): string[][] {
  const lengthOf = (region: Region | undefined): string => (region ? sizeText(region.length) : '-');
  return [
    ['BOARD', 'CPU', 'FLASH', 'RAM', 'EMULATOR', 'DESCRIPTION'],
    ...boards.map(({ name, target, memory, emulator, description }) => [
      name,
      target.cpu,
      lengthOf(memory.flash),
      lengthOf(memory.ram),
      emulator?.kind ?? '-',
      description ?? '',
    ]),
  ];
}

function detailsOf(profile: Profile): string[][] {
  const { target, memory, console } = profile;
  const rows: [string, string | undefined][] = [
    ['name', profile.name],
    ['description', profile.description],
    ['target', [target.triple, target.cpu, ...target.features, `${target['float-abi']} float`].join(', ')],
    ...Object.entries(memory).map(([name, { origin, length }]): [string, string] => [
      name,
      `${sizeText(length)} at ${addressText(origin)}`,
    ]),
    ['stack', sizeText(profile.stack)],
    ['clock', profile.clock === undefined ? undefined : `${profile.clock} Hz`],
    ['versions', profile.versions.join(', ')],
    ['console', console && `${console.driver} at ${addressText(console.base)}, ${console.baud} baud`],
    ['emulator', describeEmulator(profile)],
    ['interrupts', Object.keys(profile.interrupts).join(' ')],
  ];
  return rows.flatMap(([key, value]) => (value ? [[key, value]] : []));
}

function sizeText(bytes: number): string {
  if (bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20}M`;
  return bytes % 2 ** 10 === 0 ? `${bytes / 2 ** 10}K` : String(bytes);
}

function addressText(address: number): string {
  return `0x${address.toString(16).padStart(8, '0')}`;
}
