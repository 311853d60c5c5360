// Runs the tests of errors, and tells which places they reach.
import { casesIn } from '../cases.ts';
import { errorsOf, headingOf, notesOf, programsOf } from '../errors.ts';
import { errorsIn, SETUPS } from '../errors-setups.ts';
import type { Place } from './places.ts';
import { useProbedCompiler } from './probed-compiler.ts';

/** Words count only once they are printed: a message may be made and dropped, as under `__traits(compiles)`. */
export async function reachedPlaces(places: readonly Place[]): Promise<Set<Place>> {
  const probes = await useProbedCompiler(places);
  const reached = new Set<Place>();
  const programs = casesIn('errors').flatMap(programsOf);
  const runs = [
    ...programs.map((program) => () => errorsOf(program)),
    ...Object.values(SETUPS).map((setup) => () => errorsIn(setup)),
  ];
  for (const run of runs) {
    probes.fill(0);
    const printed = (await run()).map((message) => `${headingOf(message)}\n${notesOf(message)}`);
    const isPrinted = ({ words }: Place): boolean => printed.some((text) => words.every((part) => text.includes(part)));
    for (const place of places.filter((place, id) => (probes[id] || place.isConstant) && isPrinted(place)))
      reached.add(place);
  }
  return reached;
}
