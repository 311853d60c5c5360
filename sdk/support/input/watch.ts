// Repeats a piece of work whenever a file that it read has changed.
import { type FSWatcher, watch as watchFolder } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { kindOf } from '../files.ts';
import { type Dependency, observeDependencies } from './files.ts';

/** Editors save in several steps. */
const SETTLING_MS = 4;
/** Network and container file systems send no events. */
const POLLING_MS = 1000;

export interface WatchOptions {
  /** Takes what a round throws. The watch goes on, unless the round read nothing, so that no change could help. */
  readonly onFailure: (error: unknown) => void;
  /** Called when a round has ended and nothing has changed since it began. */
  readonly onIdle?: () => void;
  /** Ends the watch. */
  readonly signal?: AbortSignal;
}

/**
 * Runs `work`, and again after each change to a source, header, profile or project file that it read or looked for.
 * A change during a round aborts that round's signal; the next round starts when `work` has returned.
 * A process has one watch at a time.
 */
export async function watch(work: (stale: AbortSignal) => Promise<unknown>, options: WatchOptions): Promise<void> {
  while (!options.signal?.aborted) {
    const round = new Round();
    const end = (): void => round.end();
    options.signal?.addEventListener('abort', end);
    observeDependencies((dependency) => round.add(dependency));
    try {
      await work(round.stale).catch((error: unknown) => {
        if (round.stale.aborted) return;
        if (round.isEmpty) throw error;
        options.onFailure(error);
      });
      round.check();
      if (!round.stale.aborted) options.onIdle?.();
      await round.ended;
    } finally {
      observeDependencies(undefined);
      options.signal?.removeEventListener('abort', end);
      round.end();
    }
  }
}

class Round {
  private readonly controller = new AbortController();
  readonly stale = this.controller.signal;
  readonly ended = new Promise((resolve) => this.stale.addEventListener('abort', resolve));
  private readonly dependencies = new Map<string, Dependency>();
  private readonly watchers = new Map<string, FSWatcher | undefined>();
  private readonly polling = setInterval(() => this.check(), POLLING_MS);
  private settling: NodeJS.Timeout | undefined;

  get isEmpty(): boolean {
    return this.dependencies.size === 0;
  }

  add(dependency: Dependency): void {
    const path = resolve(dependency.path);
    const key = dependency.isFolder ? `${path}/` : path;
    if (this.stale.aborted || this.dependencies.has(key)) return;
    this.dependencies.set(key, dependency);
    // The folder is watched, because editors replace a file instead of writing to it.
    this.watchFrom(dependency.isFolder ? path : dirname(path));
  }

  check(): void {
    if (![...this.dependencies.values()].every(holds)) this.end();
  }

  end(): void {
    clearInterval(this.polling);
    clearTimeout(this.settling);
    for (const watcher of this.watchers.values()) watcher?.close();
    this.controller.abort();
  }

  private watchFrom(folder: string): void {
    if (this.watchers.has(folder)) return;
    this.watchers.set(folder, undefined);
    if (kindOf(folder) !== 'folder') {
      this.watchFrom(dirname(folder));
      return;
    }
    const checkSoon = (): void => {
      clearTimeout(this.settling);
      this.settling = setTimeout(() => this.check(), SETTLING_MS);
    };
    try {
      this.watchers.set(folder, watchFolder(folder, checkSoon).on('error', checkSoon));
    } catch {
      // The system has no watches left; polling still sees the change.
    }
  }
}

/** What can no longer be read has changed, and the next round says why. */
function holds(dependency: Dependency): boolean {
  try {
    return dependency.isUnchanged();
  } catch {
    return false;
  }
}
