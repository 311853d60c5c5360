// Starts a board's emulator held at reset, with a port for gdb that only this machine can reach.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import type { Profile } from '../../board/profile.ts';
import type { Elf } from '../../image/elf.ts';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import type { Board, Listener } from '../device.ts';
import { QemuBoard } from '../emulators/qemu/device.ts';
import { Rp2040Debugger } from '../emulators/rp2040js/debugger.ts';
import { requireEmulator } from '../emulators/table.ts';

export interface DebugServer {
  /** For gdb's `target remote`. */
  readonly address: string;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';

async function listen(
  port: number,
  onConnection?: (socket: Socket) => void,
): Promise<{ server: Server; port: number }> {
  const server = createServer(onConnection).listen(port, HOST);
  await once(server, 'listening').catch((error: unknown) => {
    throw new DmetalError('environment', `cannot listen on port ${port}: ${reasonOf(error)}`);
  });
  const address = server.address();
  return { server, port: typeof address === 'object' && address ? address.port : port };
}

async function started(board: Board, elf: Elf, listener: Listener, close: () => Promise<void>): Promise<void> {
  try {
    await board.load(elf);
    await board.restart(listener);
  } catch (error) {
    await close();
    throw error;
  }
}

/** The default port is any that is free. */
export async function startDebugServer(
  profile: Profile,
  elf: Elf,
  listener: Listener,
  wanted = 0,
): Promise<DebugServer> {
  const settings = requireEmulator(profile);
  if (settings.kind === 'qemu') {
    // QEMU cannot be handed a socket, so this only finds out that the port is free.
    const { server, port } = await listen(wanted);
    await once(server.close(), 'close');
    const board = new QemuBoard(settings, profile, {
      startsHalted: true,
      extraArguments: ['-gdb', `tcp:${HOST}:${port}`],
    });
    const close = (): Promise<void> => board.close();
    await started(board, elf, listener, close);
    return { address: `${HOST}:${port}`, close };
  }
  const stub = new Rp2040Debugger();
  const board = new (await import('../emulators/rp2040js/device.ts')).Rp2040Board(profile, stub.holds);
  const { server, port } = await listen(wanted, (socket) => stub.attach(socket));
  const close = (): Promise<void> => {
    stub.close();
    server.close();
    return board.close();
  };
  await started(board, elf, listener, close);
  await stub.ready;
  return { address: `${HOST}:${port}`, close };
}
