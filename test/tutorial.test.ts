// Follows docs/tutorial.md: saves its files, runs its commands, and looks for the output that it shows.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packageRoot } from '../sdk/support/package-root.ts';
import { dmetal } from './support/command.ts';
import { folderWith } from './support/files.ts';

test("the tutorial's commands work as it says", async () => {
  const page = readFileSync(join(packageRoot, 'docs', 'tutorial.md'), 'utf8');
  let cwd = folderWith();
  let output = '';
  let commands = 0;
  for (const [, path, language, text] of page.matchAll(
    /(?:Save this as `(.+?)`:\s+)?```(\w+)\n([^`]*(?:`[^`\n]+`[^`]*)*)```/g,
  )) {
    const lines = text.trim().split('\n');
    if (language === 'd') writeFileSync(join(cwd, path), text);
    if (language === 'text') for (const line of lines) assert.ok(output.includes(line), `${line} in:\n${output}`);
    for (const [program, ...args] of language === 'sh' ? lines.map((line) => line.split(' ')) : []) {
      if (program === 'cd') cwd = join(cwd, args[0]);
      else {
        const { status, stdout, stderr } = await dmetal(args, { cwd, input: '' });
        assert.equal(status, 0, `${program} ${args.join(' ')}\n${stdout}${stderr}`);
        output = stdout;
        commands++;
      }
    }
  }
  assert.equal(commands, page.match(/^dmetal /gm)?.length);
});
