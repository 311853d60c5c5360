// Makes an installation appear whole or not at all, however many run at once and however they end.
// Each fills a hidden folder of its own, since conda's cannot be moved. One link then gives it the part's name.
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, DmetalError } from '../support/errors.ts';
import { kindOf, readIfPresent } from '../support/files.ts';
import { holdSignals } from '../support/signals.ts';

/** A file beside a hidden folder, which says who is filling it. */
const CLAIM = '.claim';
const HEARTBEAT_MS = 5000;
/** Only the heartbeat tells of an owner on another computer, or of one whose process id was given out again. */
const SILENCE_MS = 120_000;
const POLL_MS = 200;

export interface Staging {
  fill(folder: string): Promise<void>;
  onWait(): void;
}

/** False when another installation made `target` first. */
export async function installAtomically(target: string, { fill, onWait }: Staging): Promise<boolean> {
  const stamp = `${Date.now().toString(36)}${randomBytes(3).toString('hex')}`;
  const folder = join(dirname(target), `${prefixOf(target)}${stamp}`);
  const release = claim(target, folder);
  try {
    await waitForEarlier(target, folder, onWait);
    if (kindOf(target)) return false;
    await fill(folder);
    return publish(target, folder);
  } finally {
    release();
  }
}

function prefixOf(target: string): string {
  return `.${basename(target)}-`;
}

/** Returns the function that gives up the claim, and the folder too unless it was published. */
function claim(target: string, folder: string): () => void {
  mkdirSync(dirname(folder), { recursive: true });
  writeFileSync(folder + CLAIM, `${process.pid} ${hostname()}`);
  const heartbeat = setInterval(() => touch(folder + CLAIM), HEARTBEAT_MS);
  const endHold = holdSignals();
  const release = (): void => {
    process.off('exit', release);
    clearInterval(heartbeat);
    endHold();
    discard(target, folder);
  };
  process.once('exit', release);
  return release;
}

function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date());
  } catch {
    // `publish` finds out that the claim is lost.
  }
}

function discard(target: string, folder: string): void {
  rmSync(folder + CLAIM, { force: true });
  if (linkOf(target) !== basename(folder)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

function linkOf(target: string): string | undefined {
  try {
    return basename(readlinkSync(target));
  } catch {
    return undefined;
  }
}

/** Waiting only saves a second download. Meanwhile, what killed installations have left is cleared away. */
async function waitForEarlier(target: string, own: string, onWait: () => void): Promise<void> {
  for (let round = 0; ; round++) {
    const others = hiddenFolders(target).filter((folder) => folder !== own);
    const claimed = others.filter(isClaimed);
    for (const folder of others) if (!claimed.includes(folder)) discard(target, folder);
    if (kindOf(target) || !claimed.some((folder) => folder < own)) return;
    if (round === 0) onWait();
    await sleep(POLL_MS);
  }
}

function hiddenFolders(target: string): string[] {
  const names = readdirSync(dirname(target)).filter((name) => name.startsWith(prefixOf(target)));
  return [...new Set(names.map((name) => join(dirname(target), basename(name, CLAIM))))];
}

function isClaimed(folder: string): boolean {
  const stats = statSync(folder + CLAIM, { throwIfNoEntry: false });
  if (!stats || Date.now() - stats.mtimeMs > SILENCE_MS) return false;
  const [pid, host] = String(readIfPresent(folder + CLAIM)).split(' ');
  return host !== hostname() || isRunning(Number(pid));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function publish(target: string, folder: string): boolean {
  if (kindOf(target)) return false;
  if (!existsSync(folder + CLAIM)) throw new DmetalError('environment', 'another set-up took this one for abandoned');
  const stale = linkOf(target);
  if (stale !== undefined && !kindOf(target)) rmSync(target, { force: true });
  try {
    // Windows lets every user make a junction. Elsewhere the type is ignored.
    symlinkSync(basename(folder), target, 'junction');
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}
