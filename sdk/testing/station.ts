// Opens a station's device: finds its port, and runs its reset command when it does not answer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type ConsoleChoice, usesUsbConsole } from '../board/console.ts';
import { profileOnRoute } from '../device/console/choice.ts';
import type { Device, Route } from '../device/device.ts';
import { methodForSerialPort } from '../device/flashers/table.ts';
import { openDevice, settledRoute } from '../device/open.ts';
import { listPorts, type PortInfo } from '../device/ports/list.ts';
import { PortError } from '../device/ports/port-error.ts';
import { DmetalError, reasonOf } from '../support/errors.ts';
import { quoted } from '../support/input/text.ts';
import { within } from '../support/waiting.ts';
import type { Station } from './hardware-map.ts';

const RESET_COMMAND_SECONDS = 60;
const SHOWN_COMPLAINT = 400;

/** Enough of the route to link an image for, which does not depend on which port it is. */
export function linkRoute({ port, serial, method }: Station): Route {
  return { port: port ?? serial, method };
}

/** A hardware map presumes a method for each port, which does not hold for a board's own USB port. */
export async function withConsole(station: Station, choice: ConsoleChoice): Promise<Station> {
  const isPresumed = station.isShared && station.method === methodForSerialPort(station.profile);
  const route = { ...linkRoute(station), method: isPresumed ? undefined : station.method };
  const profile = await profileOnRoute(station.profile, { ...choice, ...route }, 'run');
  return { ...station, profile, method: usesUsbConsole(profile) ? route.method : station.method };
}

function portsWithSerial(serial: string, ports: readonly PortInfo[]): PortInfo[] {
  return ports.filter(({ serialNumber }) => serialNumber?.toLowerCase() === serial.toLowerCase());
}

export function portWithSerial(serial: string, ports: readonly PortInfo[]): string {
  const found = portsWithSerial(serial, ports);
  if (found.length === 1) return found[0].path;
  const problem =
    found.length === 0
      ? `no port has the serial number ${quoted(serial)}; plug the board in; 'dmetal ports' lists the ports`
      : `${found.map(({ path }) => path).join(' and ')} have the serial number ${quoted(serial)}; give 'port' instead`;
  throw new PortError(serial, 'unavailable', problem);
}

/** The one place where a shell is used. What the command needs to know comes in its environment, never in its text. */
export async function runResetCommand({ reset, profile, name, serial }: Station, port: string): Promise<void> {
  if (!reset) return;
  const failure = (what: string): DmetalError =>
    new DmetalError('environment', `the reset command ${quoted(reset.command)} ${what}`);
  const detached = process.platform !== 'win32';
  const child = spawn(reset.command, {
    shell: true,
    cwd: reset.folder,
    env: { ...process.env, DMETAL_BOARD: profile.name, DMETAL_NAME: name, DMETAL_PORT: port, DMETAL_SERIAL: serial },
    stdio: ['ignore', 'ignore', 'pipe'],
    // In a group of its own, what the shell has started can be ended with it.
    detached,
  });
  const kill = (): void => {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) {
      process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
    }
  };
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    complaint = (complaint + text).slice(-SHOWN_COMPLAINT);
  });
  const closed = once(child.stderr, 'close').catch(() => {});
  process.once('exit', kill);
  try {
    const ended = await within(RESET_COMMAND_SECONDS * 1000, once(child, 'exit')).catch((error: unknown) => {
      throw failure(`cannot run: ${reasonOf(error)}`);
    });
    if (!ended) throw failure(`did not end within ${RESET_COMMAND_SECONDS} s`);
    if (child.exitCode === 0) return;
    await within(1000, closed);
    throw failure(
      `ended with ${child.signalCode ?? `status ${child.exitCode}`}${complaint && `: ${complaint.trim()}`}`,
    );
  } finally {
    kill();
    process.off('exit', kill);
    child.stderr.destroy();
  }
}

/** A board that is not plugged in stays as it is, and is reported when it is opened. */
export async function settledStation(station: Station): Promise<Station> {
  const { profile, serial, method } = station;
  const port = serial === undefined ? station.port : portsWithSerial(serial, await listPorts())[0]?.path;
  return port === undefined ? station : { ...station, method: (await settledRoute(profile, { port, method })).method };
}

/** The port stays locked until the device is closed. */
export async function openStation(station: Station): Promise<Device> {
  const { profile, serial, method, reset } = station;
  const port = serial === undefined ? station.port : portWithSerial(serial, await listPorts());
  const forceReset = reset && port !== undefined ? () => runResetCommand(station, port) : undefined;
  return openDevice(profile, { port, method, forceReset });
}
