// YAML files as they are really saved, and the limits on them. Profiles and project files stand for every kind.
import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { test } from 'node:test';
import { check, loadProfile, loadProject } from '../../../../sdk/index.ts';
import { refusal, SAVED_FORMS } from '../../../support/encodings.ts';
import { fileWith } from '../../../support/files.ts';

const PROFILE = 'name: Bücher\nextends: LM3S6965evb # ünï\nmemory:\n  ram:\n    length: 32K\nversions: [A]\n';

for (const [form, save] of Object.entries(SAVED_FORMS)) {
  test(`a profile and a project file saved as ${form} read the same`, () => {
    assert.deepEqual(loadProfile(fileWith('b.yaml', save(PROFILE))), loadProfile(fileWith('b.yaml', PROFILE)));
    const project = loadProject(fileWith('dmetal.yaml', save('name: Bücher\nbudgets:\n  flash: 16 KiB\n')));
    assert.deepEqual([project.name, project.options.budgets], ['Bücher', { flash: 16_384 }]);
  });
}

test('positions count the same lines in every form', () => {
  for (const form of ['UTF-16LE with a mark and CRLF', 'CR']) {
    const path = fileWith('b.yaml', SAVED_FORMS[form]('extends: pico\ntarget:\n  cpo: x\n'));
    assert.throws(() => loadProfile(path), refusal(`${path}(3,3)`, /unknown key 'cpo' \(did you mean 'cpu'\?\)/));
  }
});

test('Latin-1 bytes may be in a comment, but not in a value', () => {
  assert.equal(loadProfile(fileWith('b.yaml', Buffer.from('extends: pico # µC\nname: x', 'latin1'))).name, 'x');
  const path = fileWith('b.yaml', Buffer.from('extends: pico\nname: Bücher', 'latin1'));
  assert.throws(() => loadProfile(path), refusal(`${path}(2,8)`, /not UTF-8; save the file as UTF-8/));
});

test('anchors, merge keys and document markers work', () => {
  const text = `---
extends: pico
memory:
  one: &bank { origin: 0x30000000, length: 1K }
  two: { <<: *bank, origin: 0x40000000 }
...
---
`;
  assert.deepEqual(loadProfile(fileWith('b.yaml', text)).memory.two, { origin: 0x4000_0000, length: 1024 });
});

const LAUGHS = Array.from({ length: 9 }, (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(10)}]`);

const FAULTS: Readonly<Record<string, readonly [text: string, position: string, message: RegExp]>> = {
  'a tab': ['extends: pico\ntarget:\n\tcpu: x', '(3,1)', /a tab cannot indent YAML; use spaces/],
  'a duplicate key': ['stack: 1K\nname: a\nstack: 2K', '(3,1)', /duplicate key 'stack', first given on line 1/],
  'a no-break space': ['name: a\nextends:\u00a0pico', '(2,9)', /'\\u00a0' looks like a space/],
  'a second document': ['extends: pico\n---\nstack: 1K', '(2,1)', /a second YAML document/],
  'a Windows path in double quotes': ['extends: "boards\\my.yaml"', '(1,17)', /backslash in double quotes/],
  'a number for text': ['extends: pico\nname: 123', '(2,1)', /must be text, not 123; put it in quotes/],
  'text for a number': ['extends: pico\nclock: "8000000"', '(2,1)', /must be a whole number.*remove the quotes/],
  'a Markdown fence': ['```yaml\nextends: pico\n```', '(1,1)', /this line is Markdown's/],
  'a word for a list': ['extends: pico\nversions: A', '(2,1)', /must be a list, not "A"; put it in \[brackets\]/],
  'an escape code in a key': ['"\\e[2J": 1', '(1,1)', /unknown key '\\u001b\[2J'/],
  'an alias with no anchor': ['extends: *pico', '(1,10)', /has no anchor/],
  'an alias inside its anchor': ['versions: &a [*a]', '(1,15)', /inside its own anchor/],
  'aliases that multiply': [['a0: &a0 x', ...LAUGHS].join('\n'), '(6,38)', /expand to more than 100000 values/],
  'too many aliases': [`a: &a x\nb:\n${'- *a\n'.repeat(1001)}`, '(1003,3)', /more than 1000 aliases/],
  'deep nesting': [`a: ${'['.repeat(70)}${']'.repeat(70)}`, '(1,68)', /nests more than 64 levels/],
};

for (const [fault, [text, position, message]] of Object.entries(FAULTS)) {
  test(`the message for ${fault} names the cause and the line`, () => {
    const path = fileWith('b.yaml', text);
    assert.throws(() => loadProfile(path), refusal(path + position, message));
  });
}

test('nesting that would exhaust the stack is an error like any other', () => {
  for (const opening of ['[', '- ', '{a: ']) {
    const path = fileWith('b.yaml', `a:\n  ${opening.repeat(50_000)}`);
    assert.throws(() => loadProfile(path), { exitStatus: 2 });
  }
});

test('a file past its size limit is refused unread', async () => {
  const profile = fileWith('b.yaml', `extends: pico\n#${'x'.repeat(2 ** 20)}`);
  assert.throws(() => loadProfile(profile), { exitStatus: 2, message: /larger than the limit of 1 MiB/ });
  assert.throws(() => loadProfile('/dev/zero'), { exitStatus: 2, message: /larger than the limit of 1 MiB/ });
  const source = fileWith('big.d', '');
  truncateSync(source, 65 * 2 ** 20);
  await assert.rejects(check({ sources: [source] }), { exitStatus: 2, message: /limit of 64 MiB/ });
});
