// dmetal monitor and dmetal ports
import { PassThrough } from 'node:stream';
import type { CAC } from 'cac';
import { CONSOLE_KINDS, fitsBoard, listBoards, listPorts, monitor, projectConsole } from '../sdk/index.ts';
import { boardOf, choice, type Flags, valueFor } from './arguments.ts';
import { stopWaitingForReader } from './lifetime.ts';
import { printDiagnostic, printTable } from './output.ts';
import { numberFor, withBoardOption } from './route.ts';
import { standardInput } from './standard-input.ts';

/** Ctrl-C and Ctrl-]. */
const QUIT_KEYS = [0x03, 0x1d];
const RETURN = 0x0d;
const LINE_FEED = 0x0a;

export function addMonitorCommand(cli: CAC): void {
  withBoardOption(cli.command('monitor', "Show a board's console and type into it"))
    .option(
      '-p, --port <port>',
      "A device path, tcp://host:port or rfc2217://host:port (default: by the board's USB id)",
    )
    .option('--elf <file>', 'The firmware, to trace faults to their source')
    .option('--baud <rate>', "The baud rate (default: the profile's)")
    .option('--console <kind>', `The firmware's console: ${CONSOLE_KINDS.join(', ')} (default: uart)`)
    .option('--reset', 'Reset the board first, to see its output from the start')
    .option('--timeout <seconds>', 'End after this long')
    .action(async (flags: Flags): Promise<number> => {
      const quit = new AbortController();
      await monitor({
        board: boardOf(flags),
        console: choice(valueFor(flags, 'console'), CONSOLE_KINDS, '--console '),
        preferredConsole: projectConsole(),
        port: valueFor(flags, 'port'),
        elf: valueFor(flags, 'elf'),
        baud: numberFor(flags, 'baud'),
        reset: Boolean(flags.reset),
        timeoutSeconds: numberFor(flags, 'timeout'),
        signal: quit.signal,
        input: process.stdin.isTTY ? keystrokes(quit) : standardInput(),
        onOutput: (bytes) => process.stdout.write(bytes),
        onNotice: printDiagnostic,
      });
      stopWaitingForReader();
      return 0;
    });
}

/** Each key goes out as it is pressed, and only the board echoes it. */
function keystrokes(quit: AbortController): AsyncIterable<Uint8Array> {
  const keys = new PassThrough();
  process.stdin.setRawMode(true);
  process.once('exit', () => process.stdin.setRawMode(false));
  // Quitting must not wait behind keys that the board has not taken.
  process.stdin.on('data', (bytes: Buffer) => {
    if (bytes.some((byte) => QUIT_KEYS.includes(byte))) quit.abort();
    else keys.write(bytes.map((byte) => (byte === RETURN ? LINE_FEED : byte)));
  });
  printDiagnostic('Ctrl-C ends the console.');
  return keys;
}

export function addPortsCommand(cli: CAC): void {
  cli
    .command('ports', 'List the serial ports, and the boards that each may be')
    .option('--json', 'Print JSON')
    .action(async (flags: Flags): Promise<number> => {
      const found = await listPorts();
      const boards = found.some(({ usbId }) => usbId) ? listBoards() : [];
      const ports = found.map((port) => ({
        ...port,
        boards: boards.filter((board) => fitsBoard(port, board)).map(({ name }) => name),
      }));
      if (flags.json) process.stdout.write(`${JSON.stringify(ports, undefined, 2)}\n`);
      else if (ports.length === 0) printDiagnostic('There is no serial port.');
      else {
        const rows = ports.map((port) =>
          [port.path, port.usbId, port.serialNumber, port.description, port.boards.join(', ')].map(
            (cell) => cell ?? '',
          ),
        );
        printTable([['PORT', 'USB ID', 'SERIAL NUMBER', 'DESCRIPTION', 'BOARDS'], ...rows]);
      }
      return 0;
    });
}
