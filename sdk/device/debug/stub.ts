// A device that gdb can hold, and the port for gdb, which only this machine can reach.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { DmetalError, reasonOf } from '../../support/errors.ts';
import type { Device } from '../device.ts';

export interface DebugStub {
  /** A restart leaves it stopped at reset. */
  readonly device: Device;
  readonly port: number;
  /** When gdb may connect, if that is later than the end of the restart. */
  readonly ready?: Promise<void>;
  /** Closes the device too. */
  close(): Promise<void>;
}

const HOST = '127.0.0.1';

export function gdbAddress(port: number): string {
  return `${HOST}:${port}`;
}

export async function listenForGdb(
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
