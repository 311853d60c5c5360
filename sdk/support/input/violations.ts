// Puts a JSON Schema's complaint into words, with the key that it is about.
import type { ErrorObject } from 'ajv';
import { suggestion } from './suggest.ts';
import { quoted } from './text.ts';

export type KeyPath = readonly string[];

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  object: 'a mapping',
  string: 'text',
};

/** A schema's `title` says what its type and pattern admit, as in "an identifier". */
export function explainViolation(violation: ErrorObject): { keys: KeyPath; message: string } {
  const { keyword, params, parentSchema, propertyName, data, instancePath } = violation;
  const keys = instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const subject = keys.length > 0 ? quoted(keys.join('.')) : 'the file';
  if (keyword === 'additionalProperties') {
    const key = String(params.additionalProperty);
    const known = Object.keys(parentSchema?.properties ?? {});
    const hint = suggestion(key, known) || `; the keys here are ${known.join(', ')}`;
    return { keys: [...keys, key], message: `unknown key ${quoted(key)}${hint}` };
  }
  if (propertyName !== undefined) {
    const rule = parentSchema?.title ?? 'an identifier';
    return { keys: [...keys, propertyName], message: `the name ${quoted(propertyName)} must be ${rule}` };
  }
  if (keyword === 'required') return { keys, message: `${subject} needs the key '${params.missingProperty}'` };

  let rule = violation.message;
  let hint = '';
  if (keyword === 'enum') {
    const choices: string[] = parentSchema?.enum.map(String);
    rule = `must be one of ${choices.join(', ')}`;
    if (typeof data === 'string') hint = suggestion(data, choices);
  } else if (keyword === 'minLength' || keyword === 'minItems') {
    if (params.limit === 1) return { keys, message: `${subject} must not be empty` };
  } else if (keyword === 'type' || keyword === 'pattern') {
    const [type] = [parentSchema?.type].flat();
    rule = `must be ${(typeof data !== 'object' || type !== 'object' ? parentSchema?.title : undefined) ?? TYPE_NAMES[type]}`;
    if (type === 'string' && keyword === 'type' && typeof data !== 'object') hint = '; put it in quotes';
    if (/^(integer|number|boolean)$/.test(type) && typeof data === 'string' && /^([\d.]+|true|false)$/.test(data))
      hint = '; remove the quotes';
    if (type === 'array' && typeof data === 'string') hint = '; put it in [brackets]';
  }
  return { keys, message: `${subject} ${rule}, not ${describe(data)}${hint}` };
}

function describe(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return typeof value === 'string' ? `"${quoted(value).slice(1, -1)}"` : String(value);
}
