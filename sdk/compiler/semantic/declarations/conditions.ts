// `version`, `debug`, `static if` and `static assert`.

import { compileTimeScope, type Scope } from '../../model/scope.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Location } from '../../source/source-file.ts';
import { printExpression } from '../../syntax/print.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { toCondition } from '../expressions/casts.ts';
import { constantInteger } from '../expressions/constants.ts';
import { compileTimeText } from '../expressions/mixins.ts';
import { resolveValue } from '../expressions/resolve.ts';

/** `&&` and `||` do not even analyse an operand that cannot matter. */
export function staticCondition(syntax: Syntax.Expression, outer: Scope): boolean {
  const scope = compileTimeScope(outer);
  if (syntax.kind === 'parenthesized') return staticCondition(syntax.inner, scope);
  if (syntax.kind === 'unary' && syntax.operator === '!') return !staticCondition(syntax.operand, scope);
  if (syntax.kind === 'conditional') {
    return staticCondition(staticCondition(syntax.condition, scope) ? syntax.whenTrue : syntax.whenFalse, scope);
  }
  if (syntax.kind === 'binary' && (syntax.operator === '&&' || syntax.operator === '||')) {
    const left = staticCondition(syntax.left, scope);
    return left === (syntax.operator === '||') ? left : staticCondition(syntax.right, scope);
  }
  return constantInteger(toCondition(resolveValue(syntax, scope), scope), scope) !== 0n;
}

function isSet(name: string, set: ReadonlySet<string>): boolean {
  if (!/^\d/.test(name)) return set.has(name);
  return Number(name) === 0 || [...set].some((level) => Number(level) >= Number(name));
}

export function conditionHolds(condition: Syntax.Condition, scope: Scope): boolean {
  if (condition.kind === 'staticIf') return staticCondition(condition.value, scope);
  const { module, compilation } = scope;
  const { name } = condition;
  const debugs = new Set(compilation.options.separate?.debugIdentifiers);
  if (name === undefined) return isSet('1', debugs);
  const holds =
    condition.kind === 'debug'
      ? isSet(name, module.debugs) || isSet(name, debugs)
      : name === 'all' || isSet(name, module.versions) || isSet(name, compilation.versions);
  if (!holds) module.testedConditions.add(`${condition.kind} ${name}`);
  return holds;
}

const RESERVED_VERSION =
  /^(D_.*|all|none|assert|unittest|DigitalMars|GNU|LDC|SDC|Windows|Win32|Win64|linux|OSX|iOS|TVOS|WatchOS|(Free|Open|Net|DragonFly)?BSD|Solaris|Posix|AIX|Haiku|SkyOS|SysV[34]|Hurd|Android|Emscripten|PlayStation4?|Cygwin|MinGW|FreeStanding|X86|X86_64|ARM(_Thumb|_SoftFloat|_SoftFP|_HardFloat)?|AArch64|AsmJS|AVR|Epiphany|PPC(64|_SoftFloat|_HardFloat)?|IA64|MIPS(32|64|_O32|_N32|_O64|_N64|_EABI|_SoftFloat|_HardFloat)|MSP430|NVPTX(64)?|RISCV(32|64)|SPARC(64|_V8Plus|_SoftFloat|_HardFloat)?|S390X?|SystemZ|HPPA(64)?|SH|WebAssembly|WASI|Alpha(_SoftFloat|_HardFloat)?|(Little|Big)Endian|ELFv[12]|C(pp)?Runtime_\w+)$/;

export function setCondition(keyword: 'version' | 'debug', name: string, loc: Location, scope: Scope): void {
  const { module } = scope;
  if (scope.owner !== module) fail('version', loc, `\`${keyword} = ${name}\` must be at module level`);
  if (keyword === 'version' && RESERVED_VERSION.test(name))
    fail('version', loc, `version identifier \`${name}\` is reserved`);
  if (module.testedConditions.has(`${keyword} ${name}`) && !/^\d/.test(name)) {
    fail('version', loc, `${keyword} \`${name}\` is set after it was tested`);
  }
  (keyword === 'version' ? module.versions : module.debugs).add(name);
}

export function runStaticAssert({ condition, message, loc }: Syntax.StaticAssert, scope: Scope): void {
  if (staticCondition(condition, scope)) return;
  const text = message.length > 0 ? compileTimeText(message, scope) : `\`${printExpression(condition)}\` is false`;
  fail('static-assert', loc, `static assert: ${text}`);
}
