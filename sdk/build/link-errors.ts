// Says in D's terms why a link failed: which symbol is missing and who uses it, or what does not fit.
import type { Profile } from '../board/profile.ts';
import { demangle } from '../image/demangle.ts';
import type { Elf } from '../image/elf.ts';
import { measureSize, regionOf } from '../image/size.ts';
import { formatBytes, largestSymbols } from '../image/text.ts';
import { DmetalError } from '../support/errors.ts';
import { OWN_SCRIPT_FILE, type OwnScript } from './own-linker-script.ts';
import { positionAt } from './script/source.ts';

/** Room enough for any program that is merely too large. */
const EXTRA_ROOM = 2 ** 28;
const ADDRESS_SPACE = 2 ** 32 - 2 ** 16;

/** lld's words for it, and those of our scripts' assertions. */
const OVERFLOW = /not fit in region '(\w+)'(?:: overflowed by (\d+) bytes)?/g;
/** The source line, if lld knows it, and then the object and the symbol at that place. */
const PLACE = /^>>> (?:referenced by|defined at|defined in) (.*)\n(?:>>> {2,}(.*))?/gm;

function readable(report: string): string {
  return report.replace(/\b_D[\w$\u0080-\uffff]+/g, demangle);
}

interface Problem {
  readonly position: string | undefined;
  readonly text: string;
}

/** The places that a complaint lists, with the symbol or else the object at each. */
function placesIn(complaint: string): { position: string | undefined; user: string; object: string }[] {
  return [...`${complaint}\n`.matchAll(PLACE)].map(([, source, object = source]) => {
    const [, path, line] = /^.*?:\d+ \((.*):(\d+)\)$/.exec(source) ?? /^(.*):(\d+)$/.exec(source) ?? [];
    const user = /:\((.*)\)$/.exec(object)?.[1];
    return {
      position: path && line !== '0' ? `${path.replace(/^\.\//, '')}(${line})` : undefined,
      user: user ? `\`${demangle(user)}\`` : object,
      object: object.replace(/:\(.*$/, ''),
    };
  });
}

function duplicateSymbol(complaint: string): Problem {
  const name = demangle(/duplicate symbol: (.*)/.exec(complaint)?.[1] ?? '');
  const places = placesIn(complaint);
  const moduleOf = (position = ''): string | undefined =>
    /^<runtime>\/(.*?)(\/package)?\.d\(/.exec(position)?.[1].replaceAll('/', '.');
  const owner = places.map(({ position }) => moduleOf(position)).find(Boolean);
  const problem = owner ? `\`${owner}\` needs \`${name}\` for itself` : `\`${name}\` is defined twice`;
  const notes = places.map(({ position, object }) => `\n  defined ${position ? `at ${position}` : `in ${object}`}`);
  const position = places.find((place) => place.position && !moduleOf(place.position))?.position;
  return { position, text: `${problem}; remove or rename one of the two${notes.join('')}` };
}

/** lld names its copy of the script, and repeats a complaint in each of its passes. */
function scriptProblem(complaint: string, script: OwnScript | undefined): Problem {
  const place = new RegExp(`${OWN_SCRIPT_FILE}:(\\d+)`, 'g');
  const lineOf = (line: string): string | undefined =>
    script?.source.positions[Number(line) - 1] ?? script?.source.positions.at(-1);
  const [first] = complaint.matchAll(place);
  if (first?.index === 0)
    return { position: lineOf(first[1]), text: complaint.split('\n')[0].slice(first[0].length + 2) };
  const assertion = script?.source.code.indexOf(`"${complaint}"`) ?? -1;
  if (script && assertion >= 0) return { position: positionAt(script.source, assertion), text: complaint };
  const region = /^memory region '(\w+)'/.exec(complaint)?.[1];
  const use = script?.source.code.search(new RegExp(`>\\s*${region}\\b`)) ?? -1;
  if (script && region && use >= 0) return { position: positionAt(script.source, use), text: complaint };
  const section = /section '?([^\s':]+)/.exec(complaint)?.[1];
  const text = readable(complaint).replace(place, (_, line: string) => lineOf(line) ?? '');
  return { position: section && script?.positionOf(section), text };
}

function errorOf(problems: readonly Problem[]): DmetalError {
  const lines = problems.map(({ position, text }) => `\n${position ? `${position}: ` : ''}Error: ${text}`);
  return new DmetalError('program', problems[0].text + [...new Set(lines)].slice(1).join(''), problems[0].position);
}

function undefinedSymbol(complaint: string): Problem {
  const name = /undefined (?:hidden )?symbol: (.*)/.exec(complaint)?.[1] ?? '';
  const uses = placesIn(complaint);
  const notes = new Set(uses.map(({ position, user }) => `\n  used ${position ? `at ${position}` : `by ${user}`}`));
  const position = uses.find((use) => use.position)?.position;
  notes.delete(`\n  used at ${position}`);
  const linkerName = demangle(name) === name ? '' : ` (${name})`;
  const advice = 'define it, or list the file or library that does';
  const hint = /^>>> did you mean: (.*)/m.exec(complaint)?.[1];
  return {
    position,
    text: `undefined symbol \`${demangle(name)}\`${linkerName}; ${advice}${[...notes].join('')}${hint ? `\n  did you mean \`${demangle(hint)}\`?` : ''}`,
  };
}

function overflowText(region: string, reported: number, profile: Profile, roomy: Elf | undefined): string {
  const report = roomy && measureSize(roomy, profile.memory);
  const usage = report?.regions.find(({ name }) => name === region);
  const excess = Math.max(reported, usage ? usage.used - usage.length : 0);
  const head =
    excess > 0
      ? `region '${region}' overflows by ${excess} bytes`
      : `region '${region}' has no room for the stack's guard`;
  if (!report || !usage) return head;
  const holdsImage = regionOf(profile.memory, roomy.chunks.at(0)?.address ?? 0) === region;
  const inside = report.symbols
    .filter(({ address, flash }) => regionOf(profile.memory, address) === region || (holdsImage && flash > 0))
    .map(({ name, size }) => ({ name, flash: size, ram: 0 }));
  const stack = region === 'ram' ? [{ name: "the stack (the profile's 'stack')", flash: report.stack, ram: 0 }] : [];
  return `${head}: it has ${formatBytes(usage.length)}; the largest symbols are${largestSymbols([...inside, ...stack], 'flash')}`;
}

/** `relink` links again for another profile, which shows what an image that does not fit would hold. */
export async function explainLinkFailure(
  complaints: readonly string[],
  profile: Profile,
  script: OwnScript | undefined,
  relink: (profile: Profile) => Promise<Elf | undefined>,
): Promise<DmetalError> {
  const symbolProblems = complaints.flatMap((complaint) => {
    if (/^undefined (hidden )?symbol: /.test(complaint)) return [undefinedSymbol(complaint)];
    return complaint.startsWith('duplicate symbol: ') ? [duplicateSymbol(complaint)] : [];
  });
  if (symbolProblems.length > 0) return errorOf(symbolProblems);

  // Once a region is full, lld complains of every later section too. The largest figure is the whole excess.
  const excess = new Map<string, number>();
  for (const [, region, bytes = 0] of complaints.join('\n').matchAll(OVERFLOW)) {
    excess.set(region, Math.max(Number(bytes), excess.get(region) ?? 0));
  }
  if (excess.size === 0) {
    const errors = complaints.filter((complaint) => !/^(warning: |too many errors)/.test(complaint));
    const problems = (errors.length > 0 ? errors : [complaints.join('\n')]).map((one) => scriptProblem(one, script));
    return errorOf(problems.map(({ position, text }) => ({ position, text: `cannot link: ${text}` })));
  }
  const enlarged = Object.entries(profile.memory).map(([name, { origin, length }]) => [
    name,
    { origin, length: excess.has(name) ? Math.min(length + EXTRA_ROOM, ADDRESS_SPACE - origin) : length },
  ]);
  const roomy = await relink({ ...profile, memory: { ...profile.memory, ...Object.fromEntries(enlarged) } });
  const texts = [...excess].map(([region, bytes]) => overflowText(region, bytes, profile, roomy));
  return new DmetalError(
    'program',
    `the program does not fit: ${texts.join('\nand ')}`,
    script?.positionOf([...excess.keys()][0]),
  );
}
