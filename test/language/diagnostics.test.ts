// Every error and warning that the compiler can give is given by a module in errors/.
import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../../sdk/support/package-root.ts';
import { findPlaces, type Place } from './diagnostics/places.ts';
import { reachedPlaces } from './diagnostics/reach.ts';

/** Far fewer would mean that the search has lost its way. */
const FEWEST_PLACES = 600;
const MOST_EXCUSED = 0.05;

function assertNone(places: readonly Place[], heading: string): void {
  const lines = places.map(({ path, line, words }) => `${relative(packageRoot, path)}:${line} ${words.join('…')}`);
  assert.ok(places.length === 0, [heading, ...lines].join('\n'));
}

test('a test of errors reaches each place that reports', async (t) => {
  const places = findPlaces();
  assert.ok(places.length >= FEWEST_PLACES, `only ${places.length} places were found`);
  const reached = await reachedPlaces(places);
  t.diagnostic(`${reached.size} of ${places.length} places are reached`);
  const unreached = places.filter((place) => !reached.has(place));
  const needed = new Set(unreached.map(({ excuse }) => excuse));
  assertNone(
    unreached.filter(({ excuse }) => !excuse),
    'no module in test/language/errors reaches:',
  );
  assertNone(
    places.filter(({ excuse }) => excuse && !needed.has(excuse)),
    'these are reached, and need no excuse:',
  );
  assert.ok(unreached.length <= places.length * MOST_EXCUSED, 'too many places are excused');
});
