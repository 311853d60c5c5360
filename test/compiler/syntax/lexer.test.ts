// The tokens and literal values that source text gives.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatLocation } from '../../../sdk/compiler/source/source-file.ts';
import { tokenize } from '../../../sdk/compiler/syntax/lexer.ts';
import { KEYWORDS, OPERATORS } from '../../../sdk/compiler/syntax/token.ts';
import { errorsOf, source } from './support.ts';

const raw = String.raw;

function texts(text: string): string[] {
  return tokenize(source(text))
    .tokens.slice(0, -1)
    .map((token) => token.text);
}

function spelledValue(text: string): string {
  const [{ literal }, end] = tokenize(source(text)).tokens;
  assert.equal(end.kind, 'eof', text);
  switch (literal?.kind) {
    case 'integer':
      return `${literal.value} ${literal.type}`;
    case 'float':
      return `${literal.digits} ${literal.type}`;
    case 'string':
      return literal.bytes + (literal.postfix && `/${literal.postfix}`);
    case 'interpolated':
      return literal.pieces.map(({ bytes, tokens }) => (tokens ? `<${bytes}>` : bytes)).join('|');
    default:
      return assert.fail(`${text} is no literal`);
  }
}

function assertValues(cases: Readonly<Record<string, string>>): void {
  for (const [text, expected] of Object.entries(cases)) assert.equal(spelledValue(text), expected, text);
}

test('every keyword and operator is its own kind', () => {
  const spellings = [...KEYWORDS, ...OPERATORS];
  assert.deepEqual(
    tokenize(source(spellings.join(' '))).tokens.map(({ kind }) => kind),
    [...spellings, 'eof'],
  );
});

test('tokens are as long as they can be, but for the dots after a number', () => {
  assert.deepEqual(texts('a>>>=b+++c'), ['a', '>>>=', 'b', '++', '+', 'c']);
  assert.deepEqual(texts('1..2 1.max 1.e3 1. .5 0x1.max'), '1 .. 2 1 . max 1 . e3 1. .5 0x1 . max'.split(' '));
  assert.deepEqual(texts('größe ifé 変数 r x{'), ['größe', 'ifé', '変数', 'r', 'x', '{']);
});

test('comments, a shebang and what follows the end are dropped', () => {
  assert.deepEqual(texts('#!/bin/rdmd\na // b\n/* /* */ c /+ /+ +/ */ +/ d /*/ */ e'), ['a', 'c', 'd', 'e']);
  for (const end of ['__EOF__', '\0', '\x1a']) assert.deepEqual(texts(`a ${end} "b`), ['a']);
});

test('an integer has the first type that fits it', () => {
  assertValues({
    '2_147_483_647': '2147483647 int',
    '2147483648': '2147483648 long',
    '0x8000_0000': '2147483648 uint',
    '0x1_0000_0000': '4294967296 long',
    '9223372036854775808': '9223372036854775808 ulong',
    '0xFFFFFFFFFFFFFFFFL': '18446744073709551615 ulong',
    '4294967296u': '4294967296 ulong',
    '0b101U': '5 uint',
    '1L': '1 long',
    '1Lu': '1 ulong',
    '007': '7 int',
    __VERSION__: '2100 long',
  });
});

test('floats keep their digits', () => {
  assertValues({
    '1_0.2_5e-1': '10.25e-1 double',
    '1f': '1 float',
    '09.5L': '09.5 real',
    '0x1.8p3F': '0x1.8p3 float',
    '2i': '2 idouble',
    '2Li': '2 ireal',
    '.5fi': '.5 ifloat',
  });
});

test('a character has the type of its spelling', () => {
  assertValues({
    "'a'": '97 char',
    "'é'": '233 wchar',
    "'😀'": '128512 dchar',
    "'\\xff'": '255 char',
    "'\\''": '39 char',
    "'\\101'": '65 char',
    "'\\u0041'": '65 wchar',
    "'\\U00000041'": '65 dchar',
    "'\\&euro;'": '8364 dchar',
  });
});

test('every form of string gives UTF-8 bytes', () => {
  assertValues({
    '"a\\n\\xff\\0é\\u00e9\\&amp;"w': 'a\n\xff\0\xc3\xa9\xc3\xa9&/w',
    '"a\r\nb"': 'a\nb',
    'r"a\\n"c': 'a\\n/c',
    '`"\\`': '"\\',
    'x"0A f\nf"': '\n\xff',
    'q"(a(")b)"': 'a(")b',
    'q"/a]/"d': 'a]/d',
    'q"END\nENDING\n END\nEND"': 'ENDING\n END\n',
    'q{ a { "}" } /* } */ }': ' a { "}" } /* } */ ',
    __VENDOR__: 'DMetal',
    __DATE__: 'Jan  1 1970',
  });
});

test('interpolated strings are split at their expressions', () => {
  assertValues({
    'i"a$(f(")"))$b\\$(c)\\n"': 'a|<f(")")>|$b$(c)\n',
    'i`\\$(a)$(b)`': '\\|<a>|<b>',
    'iq{x = $(a + (b)); $ "$(c)"}': 'x = |<a + (b)>|; $ "$(c)"',
    'i""': '',
  });
});

test('#line renumbers what follows, except in a token string', () => {
  const tokens = tokenize(source('a\n#line 40 "other.d" // why\nb\n# line 7\nc q{\n#line 1\n} d')).tokens;
  assert.deepEqual(
    tokens.filter(({ kind }) => kind === 'identifier').map(({ loc }) => formatLocation(loc)),
    ['test.d(1,1)', 'other.d(40,1)', 'other.d(7,1)', 'other.d(9,3)'],
  );
});

test('a malformed token gives one error', () => {
  const cases: readonly (readonly [string, RegExp])[] = [
    ['0x', /at least one digit/],
    ['0b12', /binary/],
    ['010', /octal/],
    ['1l', /write `L`/],
    ['1LL', /not a suffix/],
    ['18446744073709551616', /64 bits/],
    ['9223372036854775808L', /signed integer overflow/],
    ['1e+', /no digits/],
    ['0x1.8', /`p` exponent/],
    ['1.0I', /imaginary/],
    ['1e39f', /not representable/],
    ['1e-400', /not representable/],
    ["''", /empty/],
    ["'ab'", /one character/],
    ["'a", /never closed/],
    [raw`"\q"`, /undefined escape/],
    [raw`"\x1"`, /2 hexadecimal digits/],
    [raw`"\ud800"`, /not a Unicode character/],
    [raw`"\400"`, /larger than a byte/],
    [raw`"\&nope;"`, /no character is named/],
    ['"\udcff"', /invalid UTF-8/],
    ['\udcff', /0xFF is not valid UTF-8/],
    ['\\', /not part of any token/],
    ['x"1"', /even number/],
    ['x"1g"', /only hexadecimal/],
    ['q"(a)b"', /must end in/],
    ['q"A b\nA"', /nothing may follow/],
    ['q" a "', /white space/],
    ['#line x', /line number/],
    ['#line 1 2', /ends its line/],
    ...['"a', '`a', 'q"[a', 'q"A\na', 'q{ {}', 'i"$(a', 'iq{$(a}', '/* a', '/+ /+ +/'].map(
      (text) => [text, /never closed/] as const,
    ),
  ];
  for (const [text, message] of cases) {
    const errors = errorsOf(() => tokenize(source(text)));
    assert.equal(errors.length, 1, text);
    assert.match(errors[0], message, text);
  }
});
