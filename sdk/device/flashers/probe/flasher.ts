// Flashes, resets and debugs through a debug probe. The console is still a serial port.
import { codeRegion, type Profile, persistentRegions } from '../../../board/profile.ts';
import type { Elf } from '../../../image/elf.ts';
import { type Image, imageOfElf } from '../../../image/formats.ts';
import { liesWithin, rangeOfChunk } from '../../../image/ranges.ts';
import { findExecutable } from '../../../support/files.ts';
import { consoleFormat } from '../../console/wire.ts';
import type { DebugServer } from '../../debug/server.ts';
import type { Listener, Route } from '../../device.ts';
import { Line } from '../../ports/line.ts';
import { choosePort, fitsBoard, listPorts, portNamed } from '../../ports/list.ts';
import { requireFit } from '../fit.ts';
import type { Flasher, HeldIn } from '../flasher.ts';
import { hostedProfile } from '../hosted.ts';
import { openBesideConsole } from '../side-channel.ts';
import { findProbe, PROBE_ADVICE, type Probe, toolsFor } from './probe.ts';
import { PROBE_TOOLS } from './tools.ts';

export const probeFlasher: Flasher = {
  title: 'a probe',
  needsPort: false,
  usbConsoleFor: ['flash'],
  prerequisites: [{ subject: 'probe tool', advice: `for --method probe, ${PROBE_ADVICE}`, describe: installedTools }],
  offer: () => 'accepts',
  findPort: async (profile) => `${findProbe(profile).tool.title}'s probe`,
  async link(profile, purpose, build) {
    toolsFor(profile);
    return build(purpose === 'run' ? hostedProfile(profile) : profile);
  },
  binaryAddress: (_bytes, profile) => codeRegion(profile).origin,
  check: checkForProbe,
  verifies: (profile) => findProbe(profile).tool.verifies,
  async flash(image, profile, _probe, { port }): Promise<HeldIn> {
    const probe = await probeBeside(port, profile);
    await probe.write(image);
    await probe.reset();
    return 'flash';
  },
  async open(profile, _probe, route) {
    const port = route.port ?? choosePort(profile, await listPorts());
    return openBesideConsole(port, profile, route, await probeBeside(port, profile));
  },
  openForDebugger,
};

function installedTools(): string | undefined {
  return PROBE_TOOLS.flatMap(({ program }) => findExecutable(program) ?? []).join(', ') || undefined;
}

/** A probe also writes what lies outside flash, such as option bytes. An image with nothing in flash is another chip's. */
function checkForProbe(image: Image, profile: Profile): void {
  toolsFor(profile);
  const flash = persistentRegions(profile);
  if (image.chunks.some((chunk) => liesWithin(rangeOfChunk(chunk), flash))) return;
  requireFit(image, flash, `the flash of '${profile.name}'`, 'check the board and how the image is linked');
}

/** A board that shows a drive has a probe of its own, which its port's serial number picks among several. */
async function probeBeside(port: string | undefined, profile: Profile): Promise<Probe> {
  const listed = portNamed(port, await listPorts());
  if (!listed || !fitsBoard(listed, profile) || !profile.flashing?.drive) return findProbe(profile);
  const { usbId, serialNumber } = listed;
  return findProbe(profile, usbId && serialNumber ? { usbId, serialNumber } : undefined);
}

/** The console is shown if its port is given or can be found. */
async function openForDebugger(
  profile: Profile,
  elf: Elf,
  listener: Listener,
  route: Route,
  gdbPort: number,
): Promise<DebugServer> {
  const own = (await listPorts()).filter((listed) => fitsBoard(listed, profile));
  const port = route.port ?? (own.length === 1 ? own[0].path : undefined);
  const probe = await probeBeside(port, profile);
  const line = port === undefined ? undefined : await Line.open(port, consoleFormat(profile));
  try {
    await probe.write(imageOfElf(elf, 'the image'));
    const server = await probe.serve(gdbPort, (error) => listener.onLost(error));
    line?.discard();
    line?.listen(listener);
    return { ...server, close: async () => void (await Promise.all([server.close(), line?.close()])) };
  } catch (error) {
    await line?.close();
    throw error;
  }
}
