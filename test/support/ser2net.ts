// Debian's ser2net on loopback, serving one device by both schemes.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { findExecutable, searchPath } from '../../sdk/support/files.ts';
import { completionOf, startProcess } from '../../sdk/support/processes.ts';
import { fileWith } from './files.ts';

export interface Ser2net {
  readonly tcp: string;
  readonly rfc2217: string;
  close(): Promise<void>;
}

/** Loopback ports that were free a moment ago. */
export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Connecting to find out would open the device. */
function isListening(port: number): boolean {
  const address = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  return readFileSync('/proc/net/tcp', 'utf8').includes(`${address} 00000000:0000 0A`);
}

export async function startSer2net(device: string): Promise<Ser2net> {
  const ports = await freePorts(2);
  const connections = ['tcp', 'telnet(rfc2217),tcp'].map(
    (accepter, index) => `connection: &port${index}
  accepter: ${accepter}(nodelay),127.0.0.1,${ports[index]}
  connector: serialdev(nouucplock),${device},115200n81,local
  options: { chardelay: false }
`,
  );
  const program = findExecutable('ser2net', [...searchPath(), '/usr/sbin']) ?? 'ser2net';
  const child = startProcess({ program, args: ['-n', '-c', fileWith('ser2net.yaml', connections.join(''))] });
  const ended = completionOf(child);
  while (!ports.every(isListening)) {
    const completion = await Promise.race([ended, sleep(20)]);
    if (completion) throw new Error(`ser2net ended: ${completion.stderr}`);
  }
  return {
    tcp: `tcp://127.0.0.1:${ports[0]}`,
    rfc2217: `rfc2217://127.0.0.1:${ports[1]}`,
    async close(): Promise<void> {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
