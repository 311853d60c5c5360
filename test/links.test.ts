// Every relative link in the README and the docs leads to a file, and to a heading if it names one.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../sdk/support/package-root.ts';

const docs: string[] = readdirSync(join(packageRoot, 'docs')).map((name) => join('docs', name));

function proseOf(page: string): string {
  return readFileSync(join(packageRoot, page), 'utf8').replace(/^```.*?^```/gms, '');
}

/** As GitHub makes them: "The profile's `flashing` key" has the anchor `the-profiles-flashing-key`. */
function anchorsOf(page: string): string[] {
  const headings = [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'));
}

function relativeLinksOf(page: string): string[] {
  const withoutCode = proseOf(page).replace(/`[^`\n]+`/g, '');
  return [...withoutCode.matchAll(/\]\(([^)]+)\)/g)].map(([, link]) => link).filter((link) => !URL.canParse(link));
}

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return existsSync(join(packageRoot, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test('every relative link and anchor resolves', () => {
  const broken = ['README.md', ...docs].flatMap((page) =>
    relativeLinksOf(page)
      .filter((link) => !resolves(page, link))
      .map((link) => `${page}: ${link}`),
  );
  assert.deepEqual(broken, []);
});

test('the README links to every page of the docs', () => {
  const linked = relativeLinksOf('README.md');
  const unlisted = docs.filter((page) => !linked.includes(page));
  assert.deepEqual(unlisted, []);
});
