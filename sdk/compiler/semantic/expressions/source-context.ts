// Expressions that give text from the source or from beside it: `__FILE__` and its kin, `import("file")` and `i"…"`.

import { enclosingFunction } from '../../model/nesting.ts';
import { integer } from '../../model/nodes.ts';
import { attributeNames, printParameters, printType, qualifiedName } from '../../model/print.ts';
import { qualifierNames } from '../../model/qualifiers.ts';
import { compileTimeScope, type Scope } from '../../model/scope.ts';
import { stringLiteral } from '../../model/strings.ts';
import type { Entity, Expr } from '../../model/tree.ts';
import { INT } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import { type Location, positionOf } from '../../source/source-file.ts';
import { textOfBytes, textOfUtf8 } from '../../source/utf.ts';
import type * as Syntax from '../../syntax/tree.ts';
import { signatureOf } from '../declarations/functions.ts';
import { runtimeSymbol } from '../names/modules.ts';
import { constantString } from './constants.ts';
import { defaultValue } from './defaults.ts';
import { applyTemplateArguments } from './members.ts';
import { asType, resolve, resolveValue, toValues } from './resolve.ts';
import { entityOfSymbol } from './symbols.ts';

export function resolveImportFile(syntax: Syntax.Expression, loc: Location, outer: Scope): Expr {
  const scope = compileTimeScope(outer);
  const name = constantString(resolveValue(syntax, scope), scope);
  const { files, stringImportPaths } = scope.compilation.options;
  if (/^([\\/]|[a-z]:)|(^|[\\/])\.\.([\\/]|$)|\0/i.test(name))
    fail('cannot-read', loc, `\`import("${name}")\` must name a file inside a -J folder`);
  if (stringImportPaths.length === 0)
    fail('cannot-read', loc, `\`import("${name}")\` needs a folder to look in; name one with -J`);
  for (const folder of stringImportPaths) {
    const content = files.read(`${folder}/${name}`);
    if (content) return { ...stringLiteral('', loc), bytes: textOfBytes(content) };
  }
  return fail('cannot-read', loc, `cannot find "${name}" in ${stringImportPaths.join(', ')}`);
}

function functionName(scope: Scope, pretty: boolean): string {
  let fn = enclosingFunction(scope);
  while (fn?.role === 'loopBody') fn = enclosingFunction(fn.scope);
  if (!fn) return '';
  const name = qualifiedName(fn, true);
  if (!pretty) return name;
  const type = signatureOf(fn);
  const result = fn.syntax.returnType ? `${printType(type.next)} ` : '';
  return [`${result}${name}${printParameters(type)}`, ...qualifierNames(type.thisMod), ...attributeNames(type)].join(
    ' ',
  );
}

export function resolveSpecialKeyword(keyword: Syntax.SpecialKeyword, loc: Location, own: Scope): Expr {
  const { loc: at, scope } = own.callSite ?? { loc, scope: own };
  const { path, line } = positionOf(at);
  switch (keyword) {
    case '__LINE__':
      return integer(line, INT, loc);
    case '__FILE__':
      return stringLiteral(path, loc);
    case '__FILE_FULL_PATH__':
      return stringLiteral(scope.compilation.options.files.absolute(path), loc);
    case '__MODULE__':
      return stringLiteral(scope.module.path.join('.'), loc);
    default:
      return stringLiteral(functionName(scope, keyword === '__PRETTY_FUNCTION__'), loc);
  }
}

export function resolveInterpolation(
  { parts, loc }: Syntax.Expression & { kind: 'interpolated' },
  scope: Scope,
): Entity {
  const marker = (name: string, bytes?: string): Expr => {
    const entity = entityOfSymbol(runtimeSymbol(scope, 'core.interpolation', name, loc), loc, scope, true);
    const type =
      bytes === undefined
        ? entity
        : applyTemplateArguments(entity, [stringLiteral(textOfUtf8(bytes), loc)], loc, scope, true);
    return defaultValue(asType(type, loc), loc, scope);
  };
  const middle = parts.flatMap(({ bytes, expression }) =>
    expression
      ? [marker('InterpolatedExpression', bytes), ...toValues(resolve(expression, scope), scope)]
      : [marker('InterpolatedLiteral', bytes)],
  );
  return { kind: 'tuple', loc, elements: [marker('InterpolationHeader'), ...middle, marker('InterpolationFooter')] };
}
