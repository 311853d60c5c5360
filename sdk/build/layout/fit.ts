// Checks that every section lies in the chip's memory, both where it runs and where the image stores it.
import { persistentRegions } from '../../board/profile.ts';
import { isCopied, type Section } from '../../image/elf.ts';
import { endOf, holds, joined, liesWithin, overlaps, type Range, rangeOf, rangeText } from '../../image/ranges.ts';
import { isReservation, type MemoryMap } from '../../image/size.ts';
import { formatBytes } from '../../image/text.ts';
import { type Layout, storedRangeOf } from './layout.ts';

interface Part {
  readonly section: Section;
  readonly range: Range;
  readonly title: string;
}

function partsOf({ sections }: Layout): Part[] {
  return sections.flatMap((section) => {
    const stored = isCopied(section) ? storedRangeOf(section) : undefined;
    const running = { section, range: rangeOf(section), title: `'${section.name}'` };
    return [running, ...(stored ? [{ section, range: stored, title: `the initial values of '${section.name}'` }] : [])];
  });
}

/** Parts that adjoin are one stretch, which has to end where the region that it starts in does. */
function rejectOverflow(layout: Layout, regions: MemoryMap, owner: string): void {
  const parts = partsOf(layout);
  const room = joined([...Object.values(regions), ...layout.extraRegions]);
  for (const stretch of joined(
    parts.map(({ range }) => range),
    8,
  )) {
    const [name, region] = Object.entries(regions).find(([, one]) => holds(one, stretch.origin)) ?? [];
    const culprit = region && parts.find(({ range }) => holds(stretch, range.origin) && !liesWithin(range, room));
    if (!culprit) continue;
    const excess = endOf(stretch) - endOf(room.find((one) => holds(one, stretch.origin)) ?? region);
    const problem = `${owner} region '${name}' overflows by ${excess} bytes: it has ${formatBytes(region.length)}`;
    const where = `with ${culprit.title} at ${rangeText(culprit.range)}`;
    layout.reject(culprit.section.name, `the program does not fit: ${problem}, ${where}`);
  }
}

/** Other sections may lie in memory of which the profile says nothing, such as option bytes or an external chip. */
function rejectMissingMemory(layout: Layout): void {
  const { profile, scriptRegions, extraRegions } = layout;
  const known = Object.values(profile.memory);
  const overstated = Object.values(scriptRegions).filter((region) => known.some((other) => overlaps(region, other)));
  for (const { section, range, title } of partsOf(layout)) {
    if (liesWithin(range, [...known, ...extraRegions])) continue;
    const isVital = /^\.(text|rodata|data|bss)$/.test(section.name) || isReservation(section);
    if (!isVital && !overstated.some((region) => overlaps(region, range))) continue;
    const problem = `'${profile.name}' has no memory for ${title} at ${rangeText(range)}`;
    layout.reject(section.name, `${problem}; ${layout.memoryAdvice}`);
  }
}

/** An image that is meant for flash loses at reset whatever the script has left to be loaded into RAM. */
function rejectLoadsIntoRam(layout: Layout): void {
  const { profile, sections, profileRam } = layout;
  const storedIn = (regions: readonly Range[]): Section[] =>
    sections.filter(({ loadAddress }) => loadAddress !== undefined && regions.some((one) => holds(one, loadAddress)));
  const lost = storedIn(profileRam).filter((one) => one.writable || storedIn([profile.memory.ram]).includes(one));
  if (!layout.script || lost.length === 0 || storedIn(persistentRegions(profile)).length === 0) return;
  const names = lost.map(({ name }) => `'${name}'`).join(', ');
  const advice = 'put it within .data, or give it an address in flash or (NOLOAD)';
  layout.reject(lost[0].name, `cannot link: the content of ${names} is only in RAM; ${advice}`);
}

export function checkFit(layout: Layout): void {
  rejectOverflow(layout, layout.profile.memory, "the chip's");
  rejectOverflow(layout, layout.scriptRegions, "the script's");
  rejectMissingMemory(layout);
  rejectLoadsIntoRam(layout);
}
