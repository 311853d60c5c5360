// Turning a value into one that its receiver owns: an lvalue is copied through its postblit or copy constructor.

import { baseOf, equivalent } from '../../model/classify.ts';
import { overloadSet } from '../../model/create.ts';
import { elementAt, fieldOf, initialize, isLvalue, lengthOf, nothing, repaint, sequence } from '../../model/nodes.ts';
import { quoted } from '../../model/print.ts';
import { withMod } from '../../model/qualifiers.ts';
import type { Scope } from '../../model/scope.ts';
import type { Expr } from '../../model/tree.ts';
import type { Type } from '../../model/types.ts';
import { fail } from '../../source/diagnostic.ts';
import { writtenSignature } from '../declarations/functions.ts';
import { layoutOf } from '../declarations/layout.ts';
import {
  copyConstructorsOf,
  hasCopyConstructor,
  hasPostblit,
  isDisabled,
  needsCopyHook,
  needsDestruction,
  postblitOf,
} from '../declarations/special-members.ts';
import { callEntity, callMethod } from './calls.ts';
import { defaultValue } from './defaults.ts';
import { build, repeat, Steps } from './temporaries.ts';

export function postblitSteps(place: Expr, scope: Scope): Expr[] {
  const type = baseOf(place.type);
  if (type.kind === 'array') {
    return [
      repeat(lengthOf(place, scope), scope, (index) =>
        sequenceOf(postblitSteps(elementAt(place, index), scope), place),
      ),
    ];
  }
  const postblit = type.kind === 'struct' ? postblitOf(type.symbol) : undefined;
  if (!postblit) return [];
  if (isDisabled(postblit))
    fail('disabled', place.loc, `${quoted(type)} cannot be copied, because its postblit is disabled`);
  return [
    callMethod(postblit, repaint(place, withMod(type, writtenSignature(postblit).thisMod)), [], place.loc, scope),
  ];
}

function sequenceOf(steps: readonly Expr[], at: Expr): Expr {
  return sequence(steps, nothing(at.loc));
}

function copyConstruct(place: Expr, source: Expr, scope: Scope): Expr[] {
  const { loc } = source;
  const type = baseOf(place.type);
  if (type.kind === 'array') {
    return [
      repeat(lengthOf(place, scope), scope, (index) =>
        initialize(elementAt(place, index), copyOf(elementAt(source, index), type.next, scope)),
      ),
    ];
  }
  if (type.kind !== 'struct') return [];
  const constructors = copyConstructorsOf(type.symbol);
  const [first] = constructors;
  const { fields, context } = layoutOf(type.symbol);
  if (!first) {
    if (fields.some((field) => field.overlapped && hasCopyConstructor(field.type))) {
      fail(
        'construction',
        loc,
        `${quoted(type)} cannot be copied, because a field of a union in it has a copy constructor`,
      );
    }
    return fields.map((field) => {
      const target = fieldOf(place, field, loc);
      return initialize(target, copyOf(fieldOf(source, field, loc), target.type, scope));
    });
  }
  const keepsContext = context ? [initialize(fieldOf(place, context, loc), fieldOf(source, context, loc))] : [];
  const symbol = overloadSet(first, constructors, false);
  const call = callEntity(
    { kind: 'symbol', loc, symbol, receiver: place },
    { loc, scope: { ...scope, seesPrivate: true }, values: [source] },
  );
  return [initialize(place, defaultValue(place.type, loc, scope)), ...keepsContext, call];
}

/** A copy of the lvalue `source`, of a type that may differ from its own in qualifiers. */
export function copyOf(source: Expr, type: Type, scope: Scope): Expr {
  if (!needsCopyHook(type)) return repaint(source, type);
  const { loc } = source;
  const struct = baseOf(type);
  const ownConstructor = struct.kind === 'struct' && copyConstructorsOf(struct.symbol).length > 0;
  const ownPostblit = struct.kind === 'struct' ? postblitOf(struct.symbol) : undefined;
  if (hasPostblit(type) && !(ownConstructor && ownPostblit && isDisabled(ownPostblit))) {
    return build(type, loc, scope, (place) => [
      initialize(place, repaint(source, type)),
      ...postblitSteps(place, scope),
    ]);
  }
  return build(type, loc, scope, (place) => {
    const steps = new Steps(scope);
    const copies = copyConstruct(place, steps.place(source), scope);
    return [...steps.list, ...copies];
  });
}

/** Part of a temporary, which is destroyed whole. */
function isBorrowed(e: Expr): boolean {
  if (e.kind === 'repaint') return isBorrowed(e.operand);
  return e.kind === 'sequence' ? isBorrowed(e.result) : e.kind === 'field' || e.kind === 'index';
}

export function owned(e: Expr, scope: Scope): Expr {
  const { kind } = baseOf(e.type);
  if ((kind !== 'struct' && kind !== 'array') || !(isLvalue(e) || isBorrowed(e))) return e;
  if (!needsCopyHook(e.type)) {
    return needsDestruction(e.type) && !isLvalue(e)
      ? build(e.type, e.loc, scope, (place) => [initialize(place, e)])
      : e;
  }
  // The copy constructor is chosen by the qualifiers that the source really has.
  const source = e.kind === 'repaint' && equivalent(e.operand.type, e.type) ? e.operand : e;
  return copyOf(source, e.type, scope);
}
