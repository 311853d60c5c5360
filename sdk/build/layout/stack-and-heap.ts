// Finds room for the stack and the heap where a script does not say, and checks them where it does.
import {
  between,
  endOf,
  holds,
  joined,
  liesWithin,
  overlaps,
  type Range,
  rangeOf,
  rangeOfChunk,
  rangeText,
} from '../../image/ranges.ts';
import { isReservation } from '../../image/size.ts';
import type { OwnScript } from '../own-linker-script.ts';
import { type Layout, symbolText } from './layout.ts';

/** Less is not enough for start-up and one interrupt. */
const SMALLEST_STACK = 128;

const alignDown = (address: number): number => address - (address % 8);

/** The script's region for the address, or else the profile's. */
function bankOf({ scriptRegions, profile }: Layout, address: number): Range {
  const regions = [...Object.values(scriptRegions), ...Object.values(profile.memory)];
  return regions.find((region) => holds(region, address)) ?? between(address, address);
}

/** The script of nrfx has an empty stack, unless its start-up file comes with it. */
function statedStack(layout: Layout, script: OwnScript): Range | undefined {
  const stack = layout.bounds('stack');
  return script.nameFor('__stack_start') && stack.length !== 0 ? stack : undefined;
}

/** The section that ends with it, or else the profile's size. With less room than that, the heap gets half. */
function defaultStack(layout: Layout): Range {
  // Older scripts of CubeMX give the last byte of RAM.
  const end = alignDown(layout.valueOf('__stack_end'));
  const bank = joined([bankOf(layout, end - 1), ...layout.profileRam]).find((one) => holds(one, end - 1));
  const taken = [...layout.occupants.map(rangeOf), ...layout.elf.chunks.map(rangeOfChunk), layout.bounds('bss')];
  const below = taken.filter(({ origin, length }) => origin < end && length > 0).map(endOf);
  const home = layout.sections.find((section) => holds(rangeOf(section), end - 1) && !/heap/i.test(section.name));
  const floor = below.reduce((highest, next) => Math.max(highest, next), home?.address ?? bank?.origin ?? 0);
  if (home) return between(Math.min(floor, end), end);
  const room = Math.max(end - floor, 0);
  const isShared = holds(between(floor, end), layout.valueOf('__heap_start'));
  const [leastStack, leastHeap] = ['_Min_Stack_Size', '_Min_Heap_Size'].map((name) => layout.valueOf(name));
  const available = isShared ? Math.max(room - leastHeap, 0) : room;
  const share = isShared && available < layout.profile.stack ? room / 2 : layout.profile.stack;
  return between(end - alignDown(Math.min(Math.max(share, leastStack), available)), end);
}

/** The largest stretch from the heap's start to the end of its region that nothing else has. */
function defaultHeap(layout: Layout, stack: Range): Range {
  const start = layout.valueOf('__heap_start');
  const end = Math.max(endOf(bankOf(layout, start)), start);
  const sections = layout.sections.filter((section) => !isReservation(section)).map(rangeOf);
  const reserved = layout.sections.filter(isReservation).map(rangeOf);
  // What lies above the stack is kept for something else, unless the stack comes right after the variables.
  const isPlacedFirst = stack.origin < start + 8 && sections.concat(reserved).some((one) => overlaps(one, stack));
  const limit = holds(between(start, end), stack.origin) && !isPlacedFirst ? stack.origin : end;
  const room = between(start, limit);
  const taken = [...sections, ...layout.elf.chunks.map(rangeOfChunk), stack].filter((range) => overlaps(range, room));
  const walls = joined([between(start, start), ...taken, between(limit, limit)]);
  const gaps = walls.slice(1).map((wall, index) => between(endOf(walls[index]), wall.origin));
  return gaps.sort((a, b) => b.length - a.length).at(0) ?? between(limit, limit);
}

/** The values of the bounds that the script leaves open. */
export function settleStackAndHeap(layout: Layout, script: OwnScript): Record<string, number> {
  const stated = statedStack(layout, script);
  const stack = stated ?? defaultStack(layout);
  const awaitsHeapSection = script.places('.heap') && layout.bounds('heap').length === 0;
  const heap = script.nameFor('__heap_end') && !awaitsHeapSection ? undefined : defaultHeap(layout, stack);
  return {
    ...(!stated && { __stack_start: stack.origin, __stack_end: endOf(stack) }),
    ...(heap && { __heap_start: heap.origin, __heap_end: endOf(heap) }),
  };
}

function checkRoom(layout: Layout, name: 'stack' | 'heap'): void {
  const range = layout.bounds(name);
  const [start, end] = [`__${name}_start`, `__${name}_end`];
  const title = `the ${name}, ${rangeText(range)},`;
  if (range.length < 0)
    layout.reject(end, `${title} ends before it starts; correct ${layout.nameOf(start)} or ${layout.nameOf(end)}`);
  if (range.length > 0 && !liesWithin(range, layout.ram))
    layout.reject(end, `${title} is not all in RAM; ${layout.memoryAdvice}`);
  const victim = layout.occupants.find((symbol) => overlaps(rangeOf(symbol), range));
  if (victim)
    layout.reject(start, `${title} would overwrite ${symbolText(victim)}; move one of them, or make it smaller`);
}

export function checkStackAndHeap(layout: Layout): void {
  const [stack, heap] = [layout.bounds('stack'), layout.bounds('heap')];
  checkRoom(layout, 'stack');
  if (stack.length < Math.min(SMALLEST_STACK, layout.profile.stack)) {
    const problem = `the stack has only ${stack.length} bytes, ${rangeText(stack)}`;
    layout.reject(
      '__stack_end',
      `the program does not fit: ${problem}; move ${layout.nameOf('__stack_end')} or use less RAM`,
    );
  }
  checkRoom(layout, 'heap');
  if (!overlaps(stack, heap)) return;
  const problem = `the heap, ${rangeText(heap)}, overlaps the stack, ${rangeText(stack)}`;
  layout.reject('__heap_end', `${problem}; end the heap where the stack's room starts`);
}
