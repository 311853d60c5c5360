// Reads a hardware map: the boards of a bench, how each is reached, and how it is reset.
import { dirname, isAbsolute, resolve } from 'node:path';
import { isProfilePath, loadProfile } from '../board/catalog.ts';
import type { FlashMethod } from '../board/flashing.ts';
import type { Profile } from '../board/profile.ts';
import { methodForSerialPort } from '../device/flashers/table.ts';
import { checkRoute } from '../device/open.ts';
import { networkAddress } from '../device/ports/network.ts';
import { DmetalError } from '../support/errors.ts';
import { quoted } from '../support/input/text.ts';
import { type KeyPath, readYaml, type YamlFile } from '../support/input/yaml.ts';
import { validateHardwareMap } from './validator.ts';

const FORMAT = 1;

interface Entry {
  readonly board: string;
  readonly name?: string;
  readonly port?: string;
  readonly serial?: string;
  readonly method?: FlashMethod;
  readonly reset?: string;
}

/** What schemas/hardware.schema.json admits. */
export interface HardwareFile {
  readonly format?: number;
  readonly boards: readonly Entry[];
}

/** One board that tests can run on. With neither a port nor a serial number, it is an emulator. */
export interface Station {
  readonly profile: Profile;
  readonly name?: string;
  readonly port?: string;
  /** The USB serial number by which its port is found. */
  readonly serial?: string;
  readonly method?: FlashMethod;
  readonly reset?: { readonly command: string; readonly folder: string };
  /** Others use it too, so a port that is busy is waited for. */
  readonly isShared?: boolean;
}

/** Gives a usage error that has no position of its own that of the key. */
function at<T>(file: YamlFile<HardwareFile>, keys: KeyPath, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof DmetalError && error.kind === 'usage' && !error.position) file.reject(keys, error.message);
    throw error;
  }
}

function stationOf(file: YamlFile<HardwareFile>, entry: Entry, keys: KeyPath): Station {
  const folder = dirname(file.path);
  const from = (path: string): string => (isAbsolute(path) ? path : resolve(folder, path.replaceAll('\\', '/')));
  const [stated, serial] = [entry.port?.trim(), entry.serial?.trim()];
  if (!stated === !serial) {
    file.reject(
      keys,
      `a board needs either 'port' or 'serial'${stated ? ', not both' : "; 'dmetal ports' lists them"}`,
    );
  }
  const profile = at(file, [...keys, 'board'], () =>
    loadProfile(isProfilePath(entry.board) ? from(entry.board) : entry.board),
  );
  const isNamed =
    stated && (at(file, [...keys, 'port'], () => networkAddress(stated)) || /^(COM\d+$|\\\\)/i.test(stated));
  const port = stated && !isNamed ? from(stated) : stated || undefined;
  const { reset } = entry;
  // A map's port is a serial one, even while it is unplugged, and never a drive.
  const method = entry.method ?? methodForSerialPort(profile);
  at(file, keys, () => checkRoute(profile, { port: port ?? '', method }));
  return {
    profile,
    name: entry.name ?? (stated || serial),
    port,
    serial: serial || undefined,
    method,
    reset: reset === undefined ? undefined : { command: reset, folder },
    isShared: true,
  };
}

export function loadHardwareMap(path: string): Station[] {
  const file = readYaml(path, {
    noun: 'hardware map',
    example: 'boards: [{ board: microbit, port: /dev/ttyACM0 }]',
    validate: validateHardwareMap,
    format: FORMAT,
  });
  const stations = file.content.boards.map((entry, index) => stationOf(file, entry, ['boards', String(index)]));
  for (const key of ['port', 'serial', 'name'] as const) {
    const seen = new Set<string>();
    for (const [index, { [key]: value }] of stations.entries()) {
      if (value === undefined) continue;
      const same = key === 'serial' ? value.toLowerCase() : value;
      if (seen.has(same)) file.reject(['boards', String(index), key], `two boards have the ${key} ${quoted(value)}`);
      seen.add(same);
    }
  }
  return stations;
}
