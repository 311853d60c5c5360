// dmetal svd: the registers that it writes at work, what they refuse, and what a bad file is told.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildArtifact, convertSvd } from '../../../../sdk/index.ts';
import { dmetal } from '../../../support/command.ts';
import { refusal, SAVED_FORMS } from '../../../support/encodings.ts';
import { fileWith, folderWith } from '../../../support/files.ts';
import { checkProgram, runProgram, sourcesOf } from '../../../support/firmware.ts';

const SAMPLE = fileURLToPath(new URL('sample.svd', import.meta.url));
const TEXT = readFileSync(SAMPLE, 'utf8');
const { source } = await convertSvd(SAMPLE, 'sample');
const board = 'mps2-an385';

test('registers and fields read and write the right bits', async () => {
  const use = readFileSync(new URL('use.d', import.meta.url));
  const { status, report } = await runProgram({ 'use.d': use, 'sample.d': source }, { board });
  assert.deepEqual([status, report], [0, undefined]);
});

test('several fields are set by one load and one store, and a sole field with no load', async () => {
  const accessesOf = async (statement: string): Promise<string[]> => {
    const main = `import sample; export extern (C) void probe() { ${statement}; } void main() {}`;
    const { bytes } = await buildArtifact({ sources: sourcesOf({ 'main.d': main, 'sample.d': source }), board }, 'll');
    return /@probe\(.*?\n}/s.exec(Buffer.from(bytes).toString())?.[0].match(/\b(load|store|call)\b/g) ?? [];
  };
  assert.deepEqual(await accessesOf('with (TIMER0.CTRL) modify(EN.to!1, MODE.to!"_8bit", PRESCALE.to(3))'), [
    'load',
    'store',
  ]);
  assert.deepEqual(await accessesOf('TIMER0.CH[1].DMA.STATE.MASK.write(3)'), ['store']);
});

const MISUSES: readonly (readonly [statement: string, message: RegExp])[] = [
  ['TIMER0.COUNT.write(1)', /this register is read-only/],
  ['TIMER0.KEY.read()', /this register is write-only/],
  ['TIMER0.CTRL.BUSY.set()', /this field is read-only/],
  ['TIMER0.CTRL.START.read()', /this field is write-only/],
  ['TIMER0.CTRL.PRESCALE.write!16', /too wide for its field/],
  ['TIMER0.CTRL.MODE.write!"Fast"', /has no value `Fast`; it has default_, _8bit, One_shot/],
  ['TIMER0.CTRL.MODE.write!1', /has no such value/],
  ['TIMER0.CTRL.MODE.write(2)', /write/],
  ['module_.FIFO.LOCK.to!"Locked"', /it has Lock/],
  ['TIMER0.STATUS.FLAGA.set()', /no write can set this field/],
  ['TIMER0.CTRL.modify(TIMER0.STATUS.MASK.to!1)', /belongs to another register/],
  ['with (TIMER0.CTRL) modify(EN.to!1, EN.to!0)', /given twice/],
  ['module_.FIFO.DATA.write(1)', /reading this register changes it/],
];

for (const [statement, message] of MISUSES) {
  test(`${statement} does not compile`, async () => {
    const program = { 'main.d': `import sample; void main() { ${statement}; }`, 'sample.d': source };
    const { passed, messages } = await checkProgram(program, { board });
    assert.match(messages[0].text.split('\n')[0], message);
    assert.match(messages[0].text, /main\.d\(1,/);
    assert.equal(passed, false);
  });
}

test('a file gives the same module however it was saved', async () => {
  const latin1 = Buffer.from(TEXT.replace('utf-8', 'ISO-8859-1'), 'latin1');
  for (const bytes of [latin1, ...Object.values(SAVED_FORMS).map((save) => save(TEXT))]) {
    assert.equal((await convertSvd(fileWith('a.svd', bytes), 'sample')).source, source);
  }
  assert.match(source, /Timers & ports, 1 µs apart/);
  assert.match(source, /Counts <up> &amp; static/);
});

test('the command names the module after its output, and writes nothing for a bad file', async () => {
  const cwd = folderWith({ 'bad.svd': '<device>\n<name>x</nam>' });
  const good = await dmetal(['svd', SAMPLE, '-o', 'gen/my_chip.d'], { cwd });
  assert.deepEqual([good.status, good.stdout], [0, '']);
  assert.match(readFileSync(join(cwd, 'gen/my_chip.d'), 'utf8'), /^module my_chip;$/m);
  const bad = await dmetal(['svd', 'bad.svd', '-o', 'bad.d'], { cwd });
  assert.match(bad.stderr, /^bad\.svd\(2,8\): Error: malformed XML/);
  assert.deepEqual([bad.status, readdirSync(cwd).sort()], [2, ['bad.svd', 'gen']]);
});

const SOUND = '<register><name>SOUND</name><addressOffset>0x40</addressOffset></register>';

function deviceWith(registers: string): string {
  const peripheral = '<peripheral><name>P</name><baseAddress>0</baseAddress>';
  return `<device><peripherals>${peripheral}<registers>\n${registers}\n${SOUND}</registers></peripheral></peripherals></device>`;
}

const register = (content: string, attribute = ''): string =>
  `<register${attribute}><name>R</name><addressOffset>0</addressOffset>\n${content}</register>`;
const field = (content: string): string =>
  deviceWith(register(`<fields><field><name>F</name>${content}</field></fields>`));

const array = (tag: string, name: string, count: number, stride: number, content: string): string =>
  `<${tag}><name>${name}</name><dim>${count}</dim><dimIncrement>${stride}</dimIncrement>${content}</${tag}>`;

test('a value that does not fit its field is left out with a warning', async () => {
  const values =
    '<enumeratedValues><enumeratedValue><name>Big</name><value>2</value></enumeratedValue></enumeratedValues>';
  const conversion = await convertSvd(fileWith('a.svd', field(`<bitRange>[0:0]</bitRange>${values}`)), 'a');
  assert.doesNotMatch(conversion.source, /Big/);
  assert.match(conversion.warnings[0].message, /'Big', 2, does not fit/);
});

const BAD: Readonly<Record<string, readonly [text: string, position: string, message: RegExp]>> = {
  'nothing in it': ['', '(1,1)', /malformed XML/],
  'its end cut off': ['<device>\n<peripherals>\n<peripheral>', '(3,13)', /ends inside an element/],
  'another kind of XML': ['<html></html>', '(1,1)', /starts with <device>/],
  'no peripherals': ['<device><name>x</name></device>', '(1,1)', /has no <peripheral>/],
  entities: ['<!DOCTYPE d [<!ENTITY a "b">]><device/>', '(1,1)', /remove the DOCTYPE/],
  'no sound peripheral': [
    '<device>\n<peripheral><name>P</name></peripheral></device>',
    '(2,1)',
    /has no <baseAddress>/,
  ],
  'a cluster in itself': [
    deviceWith(
      '<cluster><name>C</name><addressOffset>0</addressOffset>\n<cluster derivedFrom="P.C"><name>D</name></cluster></cluster>',
    ),
    '(3,1)',
    /nest more than 16 deep/,
  ],
  'a vast list': [
    deviceWith(register('<dim>900000000</dim><dimIncrement>4</dimIncrement>').replace('>R<', '>R%s<')),
    '(2,1)',
    /expands to more than 1000000/,
  ],
};

for (const [fault, [text, position, message]] of Object.entries(BAD)) {
  test(`a file with ${fault} is refused at its line`, async () => {
    const path = fileWith('a.svd', text);
    await assert.rejects(convertSvd(path, 'a'), refusal(path + position, message));
  });
}

const ODD: typeof BAD = {
  'no offset': [deviceWith('<register><name>R</name></register>'), '(2,1)', /'R' has no <addressOffset>/],
  'a bad number': [deviceWith(register('<size>big</size>')), '(3,1)', /<size> must be a number/],
  'an unknown base': [deviceWith(register('', ' derivedFrom="Q"')), '(2,1)', /derivedFrom names no register: 'Q'/],
  'a cycle': [deviceWith(register('', ' derivedFrom="R"')), '(2,1)', /forms a cycle/],
  'a field past its register': [field('<bitRange>[32:31]</bitRange>'), '(3,9)', /reaches bit 32/],
  'a bit range upside down': [field('<bitRange>[0:3]</bitRange>'), '(3,9)', /has no bits/],
  'a field with no bits': [field(''), '(3,9)', /has no <bitOffset>, <lsb> or <bitRange>/],
  'too few indices': [
    field('<lsb>0</lsb><msb>0</msb><dim>3</dim><dimIncrement>1</dimIncrement>\n<dimIndex>A,B</dimIndex>'),
    '(4,1)',
    /must have 3 entries/,
  ],
  'a size of 0': [deviceWith(register('<size>0</size>')), '(2,1)', /has 0 bits/],
  'a vague offset': [field('\n<bitOffset>#1x</bitOffset>'), '(4,1)', /must give every bit/],
  'an address past the end': [
    deviceWith(register('').replace('>0<', '>0x200<')).replace('>0<', '>0xFFFFFF00<'),
    '(2,1)',
    /beyond 4 GiB/,
  ],
  'a base past the end of its array': [
    deviceWith(
      `${register('', ' derivedFrom="A2"')}${array('register', 'A%s', 2, 4, '<addressOffset>0</addressOffset>')}`,
    ),
    '(2,1)',
    /names no register: 'A2'/,
  ],
};

for (const [fault, [text, position, message]] of Object.entries(ODD)) {
  test(`a part with ${fault} is left out with a warning, and the rest stays`, async () => {
    const path = fileWith('a.svd', text);
    const conversion = await convertSvd(path, 'a');
    assert.deepEqual(
      conversion.warnings.map((warning) => warning.position),
      [path + position],
    );
    assert.match(conversion.warnings[0].message, message);
    const [, kind, name] = /the (\w+) '(\w+)' is left out$/.exec(conversion.warnings[0].message) ?? assert.fail();
    assert.doesNotMatch(conversion.source, new RegExp(`auto ${name}\\(`), kind);
    assert.match(conversion.source, /auto SOUND\(/);
  });
}

test('an odd access, value, list of values or interrupt costs no field', async () => {
  const values = `<enumeratedValues derivedFrom="Nowhere"/>
    <enumeratedValues><enumeratedValue><name>Bad</name><value>high</value></enumeratedValue>
    <enumeratedValue><name>Good</name><value>1</value></enumeratedValue></enumeratedValues>`;
  const text = field(`<bitRange>[3:2]</bitRange>\n<access>read/clear</access>\n${values}`).replace(
    '</registers>',
    '</registers>\n<interrupt><name>I</name></interrupt>',
  );
  const { source, warnings } = await convertSvd(fileWith('a.svd', text), 'a');
  assert.deepEqual(
    warnings.map(({ position }) => /\((\d+),/.exec(position)?.[1]),
    ['4', '5', '6', '9'],
  );
  assert.match(source, /auto F\(.*typeof\(this\), 2, 2, .*Good = 1/s);
});

test('a size that is no word is told', async () => {
  const { warnings } = await convertSvd(fileWith('a.svd', deviceWith(register('<size>24</size>'))), 'a');
  assert.match(warnings[0].message, /has 24 bits; it is accessed as 32/);
});

test('derivedFrom may name an element of an array, and takes its place unless it states one', async () => {
  const at = (offset: number): string => `<addressOffset>${offset}</addressOffset>`;
  const derived = (tag: string, name: string, base: string, content = ''): string =>
    `<${tag} derivedFrom="${base}"><name>${name}</name>${content}</${tag}>`;
  const fields = `<fields>${array('field', 'BIT%s', 3, 2, '<dimIndex>A-C</dimIndex><lsb>1</lsb><msb>2</msb>')}
    ${derived('field', 'SAME', 'BITC')}${derived('field', 'MOVED', 'BITB', '<bitOffset>12</bitOffset>')}</fields>`;
  const registers = `<registers>
    ${array('register', 'PIN%s', 4, 4, `<dimIndex>4-7</dimIndex><size>16</size>${at(0x10)}${fields}`)}
    ${derived('register', 'SPARE', 'PIN4', at(0x30))}${derived('register', 'ALIAS', 'PIN6')}
    ${derived('register', 'AGAIN', 'ALIAS')}${derived('register', 'FAR', 'IO1.CH[2].SOUND', at(0x34))}
    ${array('cluster', 'CH[%s]', 3, 0x100, at(0x100) + SOUND)}${derived('cluster', 'LAST', 'CH[2]')}</registers>`;
  const restated = `<registers>${derived('register', 'PIN5', 'IO0.PIN5', at(0x50))}</registers>`;
  const text = `<device><peripherals>
    ${array('peripheral', 'IO%s', 2, 0x1000, `<baseAddress>0x4000</baseAddress>${registers}`)}
    ${derived('peripheral', 'TWIN', 'IO1', restated)}</peripherals></device>`;
  const chip = await convertSvd(fileWith('a.svd', text), 'chip');
  const main = `import chip;
    static assert(IO0.SPARE.address == 0x4030 && IO0.SPARE.Word.sizeof == 2 && IO0.SPARE.BITA.mask == 6);
    static assert(IO0.ALIAS.address == 0x4018 && IO0.AGAIN.address == 0x4018 && IO0.FAR.address == 0x4034);
    static assert(IO0.PIN4.SAME.mask == 3 << 5 && IO0.PIN4.MOVED.mask == 3 << 12);
    static assert(IO0.LAST.SOUND.address == 0x4340 && TWIN.PIN4.address == 0x5010 && TWIN.PIN5.address == 0x5050);`;
  const { messages } = await checkProgram({ 'main.d': main, 'chip.d': chip.source }, { board });
  assert.deepEqual([chip.warnings, messages.map((message) => message.text)], [[], []]);
});
