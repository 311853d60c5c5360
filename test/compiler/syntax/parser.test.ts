// The trees that the parser builds.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { SourceFile, Span } from '../../../sdk/compiler/source/source-file.ts';
import {
  parseDeclarations,
  parseExpressionOrType,
  parseModule,
  parseStatements,
} from '../../../sdk/compiler/syntax/parser.ts';
import { errorsOf, outline, source } from './support.ts';

function assertTrees(parse: (file: SourceFile) => unknown, cases: Readonly<Record<string, string>>): void {
  for (const [text, expected] of Object.entries(cases)) assert.equal(outline(parse(source(text))), expected, text);
}

test('operators bind as the grammar says', () => {
  assertTrees(parseExpressionOrType, {
    'a + b * c << d': 'binary(<< binary(+ a binary(* b c)) d)',
    '-a ^^ -b ^^ c': 'unary(- binary(^^ a unary(- binary(^^ b c))))',
    'a = b ~= c ? d : e': 'assign(a assign(~ b conditional(c d e)))',
    'a !in b && c !is d': 'binary(&& binary(!in a b) binary(!is c d))',
    'cast(const) a.b++': 'cast([const] postfix(++ member(a b)))',
    'cast(ref int) a': 'unary(* cast(pointerType(int) unary(& a)))',
    'a ? b : throw c': 'conditional(a b throw(c))',
    'f(a, n: 1)[2 .. $]': 'index(call(f [a (n 1)]) [interval(2 dollar())])',
  });
});

test('a type comes first where either may stand', () => {
  assertTrees(parseExpressionOrType, {
    'A!(b*, b * c, int[d], int.max)': 'identifier(A [pointerType(b) binary(* b c) index(int [d]) member(int max)])',
    'const T[0].U*': 'qualifiedType(const pointerType(member(index(T [0]) U)))',
    'int[4].init': 'member(index(int [4]) init)',
    '(int[]).init': 'member(parenthesized(index(int)) init)',
    'new a.B[3]': 'new(index(member(a B) [3]))',
    'is(T U == V[], V)': 'is(T U == index(V) [type(V)])',
    'is(T == const)': 'is(T == const)',
    'immutable S(1)': 'call(qualifiedType(immutable S) [1])',
  });
});

test('lambdas with untyped or auto ref parameters are templates', () => {
  assertTrees(parseExpressionOrType, {
    '(a, int b) => a':
      'functionLiteral(template(__lambda [type(__T0)] [function(literal __lambda [(__T0 a) (int b)] block([return(a)]))] shorthand))',
    '(auto ref int a) {}':
      'functionLiteral(template(__lambda [function(literal __lambda [([auto ref] int a)] block())] shorthand))',
    'delegate ref int(int) pure {}':
      'functionLiteral(delegate function(literal __lambda int [int] [ref pure] block()))',
  });
});

test('what can be a declaration is one', () => {
  assertTrees(parseStatements, {
    'a * b;': '[declaration([variable(b pointerType(a))])]',
    'a * b + c;': '[expression(binary(+ binary(* a b) c))]',
    'a * b(1);': '[expression(binary(* a call(b [1])))]',
    'a * b(int);': '[declaration([function(function b pointerType(a) [int])])]',
    'a.b[1] = c;': '[expression(assign(index(member(a b) [1]) c))]',
    'int.max.f;': '[expression(member(member(int max) f))]',
    'mixin("a") b; mixin("c"); mixin("d").e;':
      '[declaration([variable(b mixin([string(a )]))]) mixin([string(c )]) expression(member(mixin([string(d )]) e))]',
    'static import a;': '[declaration([attributed([static] [import([a])])])]',
    'delete a; delete(b);': '[expression(delete(a)) expression(call(delete [b]))]',
  });
});

test('statements keep their parts', () => {
  assertTrees(parseStatements, {
    'if (const a = b) c; else if (T* d = e) f;':
      '[if((([const] a) b) expression(c) if(((pointerType(T) d) e) expression(f)))]',
    'static foreach_reverse (ref a; 0 .. 2) {}': '[staticForeach((reverse [([ref] a)] 0 2) block())]',
    'final switch (a) { case 1: .. case 2: b; c; default: goto case; }':
      '[switch(final a block([case([1] 2 [expression(b) expression(c)]) default([gotoCase()])]))]',
    'for (int a; ; b) L: continue L;': '[for(declaration([variable(a int)]) b labeled(L continue(L)))]',
    'try a; catch (E e) b; finally c;': '[try(expression(a) [(E e expression(b))] expression(c))]',
    'with (auto a = b) c;': '[block([declaration([attributed([auto] [variable(a b)])]) with(a expression(c))])]',
    'scope(exit) a; scope b = c;':
      '[scopeGuard(exit expression(a)) declaration([attributed([scope] [variable(b c)])])]',
    'asm pure { "mov" : [x] "=r" (a) : "i" (1) : "cc"; }':
      '[asm([pure] [extended(string(mov ) [(x =r a)] [(i 1)] [cc])])]',
  });
});

test('braces in an initialiser are a struct unless they hold statements', () => {
  assertTrees(parseDeclarations, {
    'S a = { b: 1, [2: {}] };': '[variable(a S structInitializer([(b 1) array([(2 structInitializer())])]))]',
    'auto a = { b; }, c = [1][0];':
      '[attributed([auto] [variable(a functionLiteral(function(literal __lambda block([expression(b)])))) variable(c index(array([1]) [0]))])]',
  });
});

test('attributes and conditions wrap what they govern', () => {
  assertTrees(parseDeclarations, {
    'auto f() {}': '[attributed([auto] [function(function f block())])]',
    'private: int a; version (1): int b;':
      '[attributed([visibility(private)] [variable(a int) conditional(version(1) [variable(b int)])])]',
    'static if (a) int b; else: int c; int d;':
      '[conditional(staticIf(a) [variable(b int)] [variable(c int) variable(d int)])]',
    'extern(C++, a.b) @c(1) @safe { }': '[attributed([linkage(C++ [a b]) user([call(c [1])]) @safe])]',
    'pragma(msg, 1);': '[attributed([pragma(msg [1])])]',
    'shared static ~this() {}': '[function(sharedStaticDestructor __sharedStaticDtor block())]',
    'enum a = 1; enum E : int { @b c = 1 }': '[attributed([enum] [variable(a 1)]) enum(E int [(c [user([b])] 1)])]',
  });
});

test('declarations with template parameters are shorthand templates', () => {
  assertTrees(parseDeclarations, {
    'static enum a(T) = 1;':
      '[attributed([static] [template(a [type(T)] [attributed([enum] [variable(a 1)])] shorthand)])]',
    'this(T : int = long)(T) if (a);':
      '[template(__ctor [type(T int long)] a [function(constructor __ctor [T])] shorthand)]',
    'class C(alias f, int n, R...) : B;':
      '[template(C [alias(f) value(n int) sequence(R)] [aggregate(class C [B])] shorthand)]',
    'alias A(T) = const T;': '[template(A [type(T)] [alias(A qualifiedType(const T))] shorthand)]',
  });
});

test('old and new spellings give the same nodes', () => {
  assertTrees(parseDeclarations, {
    'alias int a; alias a = int;': '[alias(a int) alias(a int)]',
    'alias a this; alias this = a;': '[aliasThis(a) aliasThis(a)]',
    'alias int F(int); alias F = int(int);': '[alias(F functionType(int [int])) alias(F functionType(int [int]))]',
    'mixin M!1 a; mixin a = M!1;': '[templateMixin(identifier(M [1]) a) templateMixin(identifier(M [1]) a)]',
    'int f() in (a) => 1;': '[function(function f int [block([expression(assert(a))])] block([return(1)]))]',
    'int f() in { assert(a); } body { return 1; }':
      '[function(function f int [block([expression(assert(a))])] block([return(1)]))]',
    'struct S { int a : 1, : 0; this(this); }':
      '[aggregate(struct S [variable(a int 1) variable( int 0) function(postblit __postblit)])]',
    'A = B!A; import c = d.e : f, g = h;': '[aliasAssign(A identifier(B [A])) import([d e] c [f (g h)])]',
  });
});

test('a module declaration takes the attributes before it', () => {
  assertTrees(parseModule, {
    'deprecated @a module b.c;': '([b c] [deprecated() user([a])])',
    '@a int b;': '[attributed([user([a])] [variable(b int)])]',
  });
});

test('skipped unit tests need only balanced braces', () => {
  const file = source('unittest { { not D } } int a;');
  assert.equal(
    outline(parseModule(file, { skipUnittests: true })),
    '[function(unittest __unittest block()) variable(a int)]',
  );
  assert.equal(errorsOf(() => parseModule(file)).length, 1);
  assert.match(errorsOf(() => parseModule(source('unittest { {}'), { skipUnittests: true }))[0], /expected `}`/);
});

test('an expression or a type spans all of its text, and is named at its operator', () => {
  // biome-ignore format: a table
  const cases = [
    'a^.b!(c)', 'a.b^(1, 2)', 'a^[1 .. 2]', 'a^++', '^-a.b', '^a + b * c', 'a[0] ^+= 1', '^a ? b : c', '^(a)', '^[1, 2]',
    '^cast(int) a', '^new A(1)', '^x => x + 1', '^is(A : B)', '^"é"w', '^0x1p3f', '^typeof(a)', '^__traits(a, b)',
    'int^*', '^const(int)', 'A^[B]', 'int delegate^(int) pure', '^a!b', '^assert(a)', '^mixin("a")',
  ];
  for (const marked of cases) {
    const text = marked.replace('^', '');
    const { start, offset, end } = parseExpressionOrType(source(` ${text} `)).loc;
    assert.deepEqual([start, offset, end], [1, marked.indexOf('^') + 1, text.length + 1], marked);
  }
});

test('a declaration is located at its name, and knows its extent', () => {
  const file = source('int a = 1; void f(int b) { } struct S { int c; } ');
  const textOf = (span: Span | undefined): string => file.text.slice(span?.start, span?.end);
  assert.deepEqual(
    parseModule(file).members.map(({ loc, extent }) => [textOf(loc), textOf(extent)]),
    [
      ['a', 'int a = 1;'],
      ['f', 'void f(int b) { }'],
      ['struct S', 'struct S { int c; }'],
    ],
  );
});
