// What the parser rejects, where it says so, and how it goes on.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Unsupported } from '../../../sdk/compiler/source/diagnostic.ts';
import { MAX_ERRORS, MAX_NESTING } from '../../../sdk/compiler/syntax/limits.ts';
import {
  parseDeclarations,
  parseExpressionOrType,
  parseModule,
  parseStatements,
} from '../../../sdk/compiler/syntax/parser.ts';
import { KEYWORDS, OPERATORS } from '../../../sdk/compiler/syntax/token.ts';
import { errorsOf, outline, source } from './support.ts';

/** Each line is `code // part of the message`. */
function assertEachRejected(lines: string, wrap: (code: string) => string): void {
  for (const line of lines.trim().split('\n')) {
    const [code, message] = line.trim().split(' // ');
    const errors = errorsOf(() => parseModule(source(wrap(code))));
    assert.equal(errors.length, 1, `${code}: ${errors.join('; ')}`);
    assert.ok(errors[0].includes(message), `${code}: ${errors[0]}`);
  }
}

test('wrong declarations give one error each', () => {
  assertEachRejected(
    `
    pure void f() pure; // redundant attribute
    const immutable int a; // conflicts
    enum const a = 1; // conflicts
    @safe void f() @system; // conflicts
    public private int a; // conflicts
    extern(C) extern(C) int a; // redundant
    extern(C) extern(D) int a; // conflicts
    extern(Pascal) int a; // not a linkage
    align(1) align(2) int a; // redundant
    @() int a; // at least one
    @pure void f(); // keywords take no
    static; // expected a declaration
    int a[3]; // C-style arrays
    int (*f)(int); // C-style function pointers
    long long a; // long long
    int a : 3; // expected \`;\`
    auto a = 1, b; // the value of
    f(int a) {} // needs a return type
    void f(int a = 1, int b); // default argument
    void f(ref out int a); // conflicts
    void f(ref int[] a...); // variadic parameter
    void f(lazy ...); // cannot be
    void f(@safe int a); // only user-defined
    void f() if (true) {} // only a template
    void f()() if (true) pure {} // before the template constraint
    void f() in {} {} // do { ... }
    void function() const f; // no context
    struct S : T {} // cannot inherit
    class C(T) if (a) : B if (b) {} // only one constraint
    struct S { static pure this() {} } // cannot be \`static\`
    static this() const {} // cannot be \`const\`
    static shared this() {} // cannot be \`static\`
    class C { new(); } // @disable
    enum E { int a = 1 } // anonymous enum
    enum { int a } // needs a value
    enum E { @safe a } // cannot be
    alias a = 1; // expected a type
    alias a = @b int; // before \`alias\`
    alias a = b!c!d; // second \`!\`
    int a; module m; // must come first
    else int a; // follows no
    #include <stdio.h> // no preprocessor
    a[{template // the name of the template
    } // no matching
    struct S { // expected \`}\``,
    (code) => code,
  );
});

test('wrong statements and expressions give one error each', () => {
  assertEachRejected(
    `
    while (a); // empty statement
    if (a); // empty statement
    do {} while (a) // expected \`;\`
    a = b == c == d; // do not chain
    a = b & c == d; // needs parentheses
    a ? b : c = d; // needs parentheses
    a = (int) b; // C-style casts
    a = (T*)(b); // C-style casts
    a->b(); // no \`->\`
    a::b(); // no \`::\`
    a = "b" "c"; // adjacent strings
    a = [1: 2, 3]; // every entry
    a = int; // after a type
    a = const int.max; // after the type
    a = is(f(1)); // is(typeof
    a = i"$(b +)"; // expected an expression
    a = function() const {}; // no context
    foreach (out a; b) {} // cannot be \`out\`
    for int i = 0; i < n; i++) {} // expected \`(\`
    foreach (a) {} // what to loop over
    if (auto a) {} // a variable and its
    switch (a) { case 1, 2: .. case 3: } // single value
    try {} // needs a \`catch\`
    try {} catch {} // names what it catches
    scope(never) {} // \`exit\`
    version = A; // module level
    asm { nop } // after the instruction
    asm { "nop" : a; } // constraint`,
    (code) => `void f() { ${code} }`,
  );
});

test('parsing goes on after a broken statement or declaration', () => {
  const text = `int a = ;
    void f() {
      g(1;
      if (a +) { b; } else { c; }
      fine();
      int[] c = [1 2];
    }
    struct S { int 1; int fine; }
    int b[2];`;
  const lines = errorsOf(() => parseModule(source(text))).map((error) => Number.parseInt(error, 10));
  assert.deepEqual(lines, [1, 3, 4, 6, 8, 9]);
  assert.equal(errorsOf(() => parseModule(source('int a = ; int b = ;'))).length, 2);
  assert.equal(errorsOf(() => parseModule(source('int 1;\n'.repeat(2 * MAX_ERRORS)))).length, MAX_ERRORS);
});

test('a file that stops short has one error, and keeps what came before', () => {
  const text = 'int a;\nstruct S\n{\n    void f()\n    {\n        g([1, 2], "b");\n    }\n}';
  for (let length = text.indexOf('struct') + 1; length < text.length; length++) {
    const { members, damage } = parseModule(source(text.slice(0, length)));
    assert.equal(damage?.errors.length, 1, text.slice(0, length));
    assert.equal(outline(members[0]), 'variable(a int)');
  }
});

test('a broken declaration leaves a node with the names that it seems to declare', () => {
  const cases: Readonly<Record<string, readonly string[] | undefined>> = {
    'Pin a = b +, c;': ['a', 'c'],
    'const(char)* name(int a,,) { int b; }': ['name'],
    'static if (a +) { int b; void c() { int d; } }': ['b', 'c'],
    'enum { a, b =, c }': ['a', 'b', 'c'],
    'import a.;': undefined,
  };
  for (const [text, names] of Object.entries(cases)) {
    const [only, ...others] = parseModule(source(text)).members;
    assert.deepEqual([only.kind === 'invalid' && only.names, others], [names, []], text);
  }
});

test('broken heads of blocks that never close are read once, not once for each head around them', () => {
  assert.notEqual(errorsOf(() => parseModule(source(`void f() {${' a)) {'.repeat(60)}`))).length, 0);
});

test('a mixin must be used up', () => {
  assert.deepEqual(
    errorsOf(() => parseExpressionOrType(source('1;'))),
    ['1: unexpected `;`'],
  );
  assert.match(errorsOf(() => parseStatements(source('a(); } b();')))[0], /no matching/);
});

test('nesting has a limit that comes before the end of the stack', () => {
  const forms: readonly ((depth: number) => string)[] = [
    (n) => `int a = ${'('.repeat(n)}1${')'.repeat(n)};`,
    (n) => `int a = ${'f('.repeat(n)}1${')'.repeat(n)};`,
    (n) => `int a = ${'x => '.repeat(n)}1;`,
    (n) => `int a = ${'b = '.repeat(n)}1;`,
    (n) => `int a = ${'b ? c : '.repeat(n)}1;`,
    (n) => `int a = ${'['.repeat(n)}${']'.repeat(n)};`,
    (n) => `int a = ${'q{'.repeat(n)}${'}'.repeat(n)};`,
    (n) => `int a = ${'i"$('.repeat(n)}1${')"'.repeat(n)};`,
    (n) => `${'A!('.repeat(n)}int${')'.repeat(n)} a;`,
    (n) => `${'void function('.repeat(n)}${')'.repeat(n)} a;`,
    (n) => `void f(${'int g('.repeat(n)}${')'.repeat(n)});`,
    (n) => `void f() ${'{'.repeat(n)}${'}'.repeat(n)}`,
    (n) => `${'void f() {'.repeat(n)}${'}'.repeat(n)}`,
    (n) => `${'struct S {'.repeat(n)}${'}'.repeat(n)}`,
  ];
  for (const form of forms) {
    assert.deepEqual(
      errorsOf(() => parseModule(source(form(MAX_NESTING - 10)))),
      [],
    );
    assert.match(
      errorsOf(() => parseModule(source(form(MAX_NESTING * 20)))).join(),
      /^1: [^,]*500 levels deep$/,
      form(2),
    );
    assert.throws(
      () => parseDeclarations(source(form(MAX_NESTING * 20))),
      (error) => error instanceof Unsupported && error.diagnostic.message.includes(`${MAX_NESTING} levels`),
      form(2),
    );
  }
});

test('long chains are not nesting', () => {
  const text = `${'if (a) b(); else '.repeat(5000)} c = ${'1 + '.repeat(5000)}1;`;
  assert.equal(parseStatements(source(text)).length, 1);
});

test('any run of tokens parses or gives errors, and nothing else', () => {
  const token = fc.oneof(
    fc.constantFrom(...KEYWORDS, ...OPERATORS),
    fc.constantFrom(...'a b 1 "s" ( ) { } ; ='.split(' ')),
  );
  fc.assert(
    fc.property(
      fc.array(token, { maxLength: 30 }),
      fc.constantFrom(parseModule, parseStatements, parseExpressionOrType),
      (tokens, parse) => {
        try {
          errorsOf(() => parse(source(tokens.join(' '))));
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
        }
      },
    ),
    { numRuns: 10_000, seed: 1 },
  );
});
