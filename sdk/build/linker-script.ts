// Puts together a family's linker script and the files that it includes for one link.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../board/profile.ts';
import type { Section } from '../image/elf.ts';
import { platformOf } from '../platform/table.ts';
import { DmetalError } from '../support/errors.ts';
import { packageRoot } from '../support/package-root.ts';
import type { LinkJob } from '../toolchain/lld.ts';
import { OWN_SCRIPT_FILE } from './own-linker-script.ts';
import { globToRegExp } from './script/outline.ts';

type Scripts = LinkJob['scripts'];

function shipped(name: string): Scripts[number] {
  return [name, readFileSync(join(packageRoot, 'linker-scripts', name), 'utf8')];
}

/** The script to link with, the family's unless `own` is given, and then the files that it may include. */
export function boardScripts(profile: Profile, own?: string): Scripts {
  return [
    own === undefined ? shipped(platformOf(profile).linking.script) : [OWN_SCRIPT_FILE, own],
    shipped('constructors.ld'),
    ['memory.ld', memoryScript(profile)],
    ['profile-sections.ld', sectionsScript(profile)],
  ];
}

function memoryScript(profile: Profile): string {
  const regions = Object.entries(profile.memory).map(
    ([name, { origin, length }]) => `  ${name} : ORIGIN = ${origin}, LENGTH = ${length}\n`,
  );
  const guard = platformOf(profile).linking.stackGuard(profile);
  const guardInRam = guard ? guard.origin + guard.length - profile.memory.ram.origin : 0;
  return `MEMORY\n{\n${regions.join('')}}\n__stack_size = ${profile.stack};\n__stack_guard_size = ${guardInRam};\n`;
}

/** The profile's sections, and the table from which start-up copies or zeroes them. */
function sectionsScript({ sections, family }: Profile): string {
  const { linking, profiles } = platformOf({ family });
  let script = '';
  let table = '';
  // The longer name first, so that `.fast` does not take `.fast.tables` from its own entry.
  for (const [name, { region, content }] of Object.entries(sections).sort(([a], [b]) => b.length - a.length)) {
    const body = `ALIGN(4) { KEEP(*(${name} ${name}.*)) . = ALIGN(4); } > ${region}`;
    const segment = linking.segmentOf(region);
    if (content === 'copied') script += `${name} : ${body} AT> CODE\n`;
    else script += `${name} ${content === 'loaded' ? '' : '(NOLOAD) '}: AT(ADDR(${name})) ${body}${segment}\n`;
    if (content === 'copied' || content === 'zeroed') {
      table += `LONG(ADDR(${name})) LONG(SIZEOF(${name})) LONG(${content === 'copied' ? `LOADADDR(${name})` : 0}) `;
    }
  }
  if (table === '') return script;
  const bounded = `__section_table_start = .; ${table}__section_table_end = .;`;
  return `${script}.section_table : ALIGN(4) { ${bounded} } > CODE${linking.segmentOf(profiles.codeRegion)}\n`;
}

function codeOf(scripts: Scripts): string {
  return scripts.map(([, text]) => text.replace(/\/\*.*?\*\//gs, '')).join('\n');
}

export function symbolsDefinedBy(scripts: Scripts): string[] {
  return [...codeOf(scripts).matchAll(/(\w+)\s*=[^=]/g)].map(([, name]) => name);
}

/**
 * Places each section that the scripts do not name. Left to itself lld puts such a section beside the most similar
 * one that is not empty, which sends variables to flash in a program that has no other.
 */
export function orphanScripts(scripts: Scripts, sections: readonly Section[]): Scripts {
  const patterns = [...codeOf(scripts).matchAll(/\*\((?:\w+\()?([^()]+)\)/g)]
    .flatMap(([, list]) => list.trim().split(/\s+/))
    .map(globToRegExp);
  const orphans = new Map<string, Section[]>();
  for (const section of sections) {
    const { allocated, name } = section;
    if (allocated && !patterns.some((pattern) => pattern.test(name)))
      orphans.set(name, [...(orphans.get(name) ?? []), section]);
  }

  const placed = { constant: '', data: '', zeroed: '' };
  for (const [name, parts] of orphans) {
    if (/["\p{Cc}]/u.test(name)) {
      throw new DmetalError('program', `cannot link section ${JSON.stringify(name)}: remove its quote or control code`);
    }
    const content = `{ *("${name}") }`;
    if (!parts.some(({ writable }) => writable)) placed.constant += `"${name}" : ${content} > CODE\n`;
    else if (parts.every(({ zeroed }) => zeroed)) placed.zeroed += `"${name}" (NOLOAD) : ${content} > DATA\n`;
    else placed.data += `"${name}" : ${content} > DATA\n`;
  }
  return Object.entries(placed).map(([kind, text]) => [`${kind}-sections.ld`, text]);
}
