// The programs that drive a debug probe, and what each is told.
import type { OpenOcdSettings, ProbeSettings } from '../../../board/flashing.ts';
import { gdbAddress } from '../../debug/stub.ts';

/** One among several that are plugged in. */
export interface ProbeId {
  readonly usbId: string;
  readonly serialNumber: string;
}

/** The arguments for each job. */
export interface ProbeJobs {
  /** Writes an Intel HEX file, and erases no more than it touches. */
  write(path: string): string[];
  readonly reset: readonly string[];
  /** Serves gdb on this machine alone, and prints the port once it does. */
  serve(port: number): string[];
  /** What gdb must do to have the processor halted at reset, where serving does not see to it. */
  readonly gdbCommands?: readonly string[];
}

export interface ProbeTool {
  readonly title: string;
  /** Whether it reads back what it has written. */
  readonly verifies: boolean;
  /** Also its key in the profile. */
  readonly program: keyof ProbeSettings;
  /** Undefined when the profile names no target for it. */
  jobs(settings: ProbeSettings, probe: ProbeId | undefined): ProbeJobs | undefined;
}

/** In the order of choice. pyOCD is last, since most chips need a pack installed for it. */
export const PROBE_TOOLS: readonly ProbeTool[] = [
  {
    title: 'OpenOCD',
    verifies: true,
    program: 'openocd',
    jobs: ({ openocd }, probe) => openocd && openOcdJobs(openocd, probe),
  },
  {
    title: 'probe-rs',
    verifies: true,
    program: 'probe-rs',
    jobs: ({ 'probe-rs': chip }, probe) => (chip ? probeRsJobs(chip, probe) : undefined),
  },
  {
    title: 'pyOCD',
    verifies: false,
    program: 'pyocd',
    jobs: ({ pyocd }, probe) => (pyocd ? pyOcdJobs(pyocd, probe) : undefined),
  },
];

function tclWord(text: string): string {
  return text.replace(/[^\w./:-]/gu, (character) => (character < '\x80' ? `\\${character}` : character));
}

function openOcdJobs(settings: OpenOcdSettings, probe: ProbeId | undefined): ProbeJobs {
  const job = (gdbPort: number | 'disabled', action: string): string[] =>
    [
      `source [find interface/${settings.interface}.cfg]`,
      probe && `adapter serial ${tclWord(probe.serialNumber)}`,
      settings.transport && `transport select ${settings.transport}`,
      `source [find target/${settings.target}.cfg]`,
      settings.speed && `adapter speed ${settings.speed}`,
      `gdb_port ${gdbPort}; telnet_port disabled; tcl_port disabled`,
      action,
    ].flatMap((command) => (command ? ['-c', command] : []));
  return {
    write: (path) => job('disabled', `program ${tclWord(path.replaceAll('\\', '/'))} verify exit`),
    reset: job('disabled', 'init; reset run; shutdown'),
    serve: (port) => job(port, 'init; reset halt'),
  };
}

function probeRsJobs(chip: string, probe: ProbeId | undefined): ProbeJobs {
  const target = ['--chip', chip, ...(probe ? ['--probe', `${probe.usbId}:${probe.serialNumber}`] : [])];
  return {
    write: (path) => ['download', ...target, '--verify', '--binary-format', 'hex', path],
    reset: ['reset', ...target],
    serve: (port) => ['gdb', ...target, '--reset-halt', '--gdb-connection-string', gdbAddress(port)],
  };
}

function pyOcdJobs(name: string, probe: ProbeId | undefined): ProbeJobs {
  // It takes any part of a serial number, and knows a J-Link's without the leading zeros.
  const target = ['--target', name, '--no-wait', ...(probe ? ['--uid', probe.serialNumber.replace(/^0+/, '')] : [])];
  return {
    write: (path) => ['load', ...target, '--erase', 'sector', '--no-reset', '--format', 'hex', path],
    reset: ['reset', ...target],
    serve: (port) => ['gdbserver', ...target, '--port', String(port), '--telnet-port', '0'],
    gdbCommands: ['monitor reset halt', 'maintenance flush register-cache'],
  };
}
