// Builds firmware and runs it, on its board's emulator or through a port.
import { build, type Firmware } from '../build/build.ts';
import type { Message } from '../build/messages.ts';
import { type BuildOptions, boardOf } from '../build/settings.ts';
import { collectSources } from '../build/sources.ts';
import { profileOnRoute } from '../device/console/choice.ts';
import { type RunResult, runFirmware, type SessionOptions } from '../device/console/session.ts';
import { checkRoute, linkFor, settledRoute } from '../device/open.ts';
import { checkTimeout } from '../support/waiting.ts';

export interface RunOptions extends BuildOptions, SessionOptions {
  /** Takes the build's warnings, before the firmware starts. */
  readonly onMessages?: (messages: readonly Message[]) => void;
}

export async function run(options: RunOptions): Promise<RunResult> {
  // What is wrong with the request is reported before time goes into a build.
  checkTimeout(options.timeoutSeconds);
  collectSources(options.sources);
  const profile = await profileOnRoute(boardOf(options), options, 'run');
  checkRoute(profile, options);
  const route = await settledRoute(profile, options);
  const { elf, messages }: Firmware = await linkFor(profile, route, (board) => build({ ...options, board }));
  options.onMessages?.(messages);
  return runFirmware({ profile, elf }, { ...options, ...route });
}
