// Finds profiles by name or path, and follows `extends` from one to the next.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { kindOf } from '../support/files.ts';
import { dependOn } from '../support/input/files.ts';
import { suggestion } from '../support/input/suggest.ts';
import { quoted } from '../support/input/text.ts';
import { isMapping, type KeyPath, type Mapping } from '../support/input/yaml.ts';
import { packageRoot } from '../support/package-root.ts';
import { completeProfile, targetOf } from './complete.ts';
import { type Layer, readLayer } from './layer.ts';
import type { Profile, Settings } from './profile.ts';
import { checkTarget, type RejectAmong } from './target-rules.ts';

export const DEFAULT_BOARD = 'pico';

const BOARDS = join(packageRoot, 'boards');
const FOLDERS = [BOARDS, join(BOARDS, 'chips'), join(BOARDS, 'cores')];

function namesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((file) => extname(file) === '.yaml')
    .map((file) => basename(file, '.yaml'))
    .sort();
}

export function listBoards(): Profile[] {
  return namesIn(BOARDS).map(loadProfile);
}

/** Takes the name of a board, in any case, or the path of a YAML file. */
export function loadProfile(board: string): Profile {
  const layers = [readLayer(locateProfile(board))];
  for (let child = layers[0]; typeof child.content.extends === 'string'; child = layers[layers.length - 1]) {
    const path = locateProfile(child.content.extends, child);
    if (layers.some((layer) => realPathOf(layer.path) === realPathOf(path))) {
      const cycle = [...layers.map((layer) => layer.path), path].join(' -> ');
      throw new DmetalError('usage', `'extends' forms a cycle: ${cycle}`, child.positionOf(['extends']));
    }
    layers.push(readLayer(path));
  }
  const [top] = layers;
  const inherited = layers.reduceRight<Mapping>((base, layer) => merge(base, withAbsolutePaths(layer)), {});
  const identity = { name: top.content.name ?? basename(top.path, extname(top.path)) };
  // Every layer has passed the schema, so their merger has its shape.
  const settings = merge(inherited, { ...identity, description: top.content.description ?? null }) as Settings;
  const reject: RejectAmong = (candidates, message) => {
    throw new DmetalError('usage', message, positionAmong(layers, candidates));
  };
  const profile = completeProfile(settings, (keys, message) => reject([keys], message));
  checkTarget(targetOf(profile, { major: 0, minor: 0 }), reject);
  return profile;
}

/** In the topmost layer that states one of the keys. A user is never sent to one of our files, which they cannot fix. */
function positionAmong(layers: readonly Layer[], candidates: readonly KeyPath[]): string {
  const own = layers.filter(({ path }, index) => index === 0 || !FOLDERS.includes(dirname(path)));
  const find = (among: readonly KeyPath[]): string | undefined =>
    own.flatMap((layer) => among.map((keys) => layer.positionOf(keys))).find(Boolean);
  const shorter = candidates.flatMap((keys) => keys.map((_, index) => keys.slice(0, -1 - index)));
  return find(candidates) ?? find(shorter) ?? `${layers[0].path}(1,1)`;
}

/** A path in a profile goes from the file that states it. */
function withAbsolutePaths({ path, content }: Layer): Mapping {
  const script = content['linker-script'];
  if (typeof script !== 'string') return content;
  return { ...content, 'linker-script': resolve(dirname(path), script.replaceAll('\\', '/')) };
}

/** A cycle may run through a link. */
function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

export function isProfilePath(reference: string): boolean {
  return /[\\/]|\.ya?ml$/i.test(reference);
}

/** The path of the profile that a name or a path stands for. `child` is the profile that extends it. */
export function locateProfile(reference: string, child?: Layer): string {
  const position = (): string | undefined => child?.positionOf(['extends']);
  if (isProfilePath(reference)) {
    const path =
      child && !isAbsolute(reference) ? join(dirname(child.path), reference.replaceAll('\\', '/')) : reference;
    if (kindOf(path) === 'file') return path;
    dependOn({ path, isUnchanged: () => kindOf(path) !== 'file' });
    throw new DmetalError('usage', `no such profile: '${path.replace(/\p{C}/gu, '?')}'; check the path`, position());
  }
  const path = FOLDERS.map((folder) => join(folder, `${reference.trim().toLowerCase()}.yaml`)).find(kindOf);
  if (path) return path;
  const known = (child ? FOLDERS : [BOARDS]).flatMap(namesIn);
  const message = `unknown board ${quoted(reference)}${suggestion(reference, known)}; 'dmetal boards' lists them`;
  throw new DmetalError('usage', message, position());
}

/** Mappings merge key by key, null removes a key, and anything else replaces it. */
function merge(base: Mapping, layer: Mapping): Mapping {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(layer)) {
    const inherited = merged.get(key);
    if (value === null) merged.delete(key);
    else merged.set(key, isMapping(value) ? merge(isMapping(inherited) ? inherited : {}, value) : value);
  }
  return Object.fromEntries(merged);
}
