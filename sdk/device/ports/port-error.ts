// A failure whose message names a port, and whose kind callers can act on.
import { DmetalError } from '../../support/errors.ts';

/**
 * A port is `busy` while another program has it, and `unavailable` when it cannot be opened for any other reason. Once
 * open, it can be `lost`, or `unusable` when what is behind it does not answer as it should.
 */
export type PortProblem = 'busy' | 'unavailable' | 'lost' | 'unusable';

export class PortError extends DmetalError {
  constructor(
    readonly port: string,
    readonly problem: PortProblem,
    message: string,
  ) {
    super('environment', message);
  }
}

export function busyPort(port: string): PortError {
  return new PortError(port, 'busy', `cannot open '${port}': the port is busy; close the program that has it open`);
}

export function unavailablePort(port: string, reason: string): PortError {
  return new PortError(port, 'unavailable', `cannot open '${port}': ${reason}`);
}

export function lostPort(port: string, reason: string): PortError {
  return new PortError(port, 'lost', `lost '${port}': ${reason}`);
}

export function isPortProblem(error: unknown, ...problems: readonly PortProblem[]): boolean {
  return error instanceof PortError && problems.includes(error.problem);
}
