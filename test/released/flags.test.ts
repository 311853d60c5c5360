// Every command and flag that has been released stays.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { dmetal } from '../support/command.ts';

/** A flag that takes a value ends in `=`. */
const BUILDING = '-b= --board= -I= -J= --d-version= --c-define= -O= --release --ctfe-limit= --toolchain= --no-cache';

const RELEASED: Readonly<Record<string, string>> = {
  new: '-b= --board= --template=',
  build: `${BUILDING} --watch -o= --output=`,
  check: `${BUILDING} --syntax-only`,
  boards: '--json',
  svd: '-o= --output=',
  doctor: '',
  run: `${BUILDING} -p= --port= --method= --watch --timeout=`,
  flash: `${BUILDING} -p= --port= --method= -o= --output=`,
  monitor: '-b= --board= -p= --port= --elf= --baud= --reset --timeout=',
  emulate: '-b= --board= --pty --listen=',
  loader: '-b= --board= -o= --output=',
  ports: '--json',
  test: `${BUILDING} -p= --port= --method= --watch --hardware= --filter= --shard= --timeout= --retries= --reporter= --reporter-destination= --coverage= --list`,
  size: `${BUILDING} --baseline= --html= --all --json`,
  stack: `${BUILDING} --json`,
  debug: `${BUILDING} --ex= --batch --gdb= --listen=`,
};

function flagsIn(help: string): string[] {
  return [...help.matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)*)( <)?/gm)].flatMap(([, names, value]) =>
    names.split(', ').map((name) => (value ? `${name}=` : name)),
  );
}

for (const [command, flags] of Object.entries(RELEASED)) {
  test(`${command} has its released flags`, async () => {
    const { stdout } = await dmetal([command, '--help']);
    assert.match(stdout, new RegExp(`^Usage:\\n +\\$ dmetal ${command}\\b`, 'm'));
    const present = flagsIn(stdout);
    assert.deepEqual(flags.match(/\S+/g)?.filter((flag) => !present.includes(flag)) ?? [], []);
  });
}
