// Lets the way to a board decide between its UART and its own USB port, unless `--console` has.
import { type ConsoleChoice, withChosenConsole } from '../../board/console.ts';
import type { Profile } from '../../board/profile.ts';
import { kindOf } from '../../support/files.ts';
import type { Route } from '../device.ts';
import type { Purpose } from '../flashers/flasher.ts';
import { flasherOf } from '../flashers/table.ts';
import { isOwnPort, listPorts, looksSerial, type PortInfo, portNamed } from '../ports/list.ts';
import { networkAddress } from '../ports/network.ts';

type Request = Route & ConsoleChoice;

/** `board` is the profile before any choice. */
export async function profileOnRoute(
  board: Profile,
  request: Request,
  purpose: Purpose,
  ports?: readonly PortInfo[],
): Promise<Profile> {
  const isEmulated = purpose === 'run' && request.port === undefined && request.method === undefined;
  const isOpen = board['usb-console'] && request.console === undefined && request.preferredConsole !== 'raw';
  if (isEmulated || !isOpen) return withChosenConsole(board, request);
  return withChosenConsole(board, {
    preferredConsole: suitedConsole(board, request, purpose, ports ?? (await listPorts())),
  });
}

function suitedConsole(
  board: Profile,
  request: Request,
  purpose: Purpose,
  ports: readonly PortInfo[],
): ConsoleChoice['preferredConsole'] {
  const { port, method, preferredConsole } = request;
  const onUart = preferredConsole && 'uart';
  if (!flasherOf(withChosenConsole(board, { console: 'usb' }), request).usbConsoleFor?.includes(purpose)) return onUart;
  const listed = portNamed(port, ports);
  if (listed && isOwnPort(listed, board)) return 'usb';
  // A port that is missing may be the board's own, while the board is in its ROM.
  const isOtherPort =
    port !== undefined && looksSerial(port) && Boolean(listed ?? networkAddress(port) ?? kindOf(port));
  return isOtherPort && method === undefined ? onUart : preferredConsole;
}

/** Firmware that is flashed through the board's own port, found or named, keeps that port. */
export async function profileForFlashing(board: Profile, request: Request): Promise<Profile> {
  const flasher = flasherOf(board, request);
  const looks = request.port === undefined && board['usb-console'] && flasher.usbConsoleFor;
  const port = looks ? await flasher.findPort(board).catch(() => undefined) : request.port;
  return profileOnRoute(board, { ...request, port }, 'flash');
}
