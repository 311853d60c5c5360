// All that the later stages may ask of semantic analysis. Each answer is worked out on first use and kept on the model.
export { checkConstraints, checkTemplate } from './assembly/constraints.ts';
export { settleDeprecations } from './checks/deprecations.ts';
export { FAST_MATH_FLAGS } from './checks/extension-rules.ts';
export { checkIntrinsic, intrinsicName } from './checks/intrinsic-rules.ts';
export { aliasTarget } from './declarations/aliases.ts';
export { alignmentOf, userAttributesOf } from './declarations/attributes.ts';
export { checkModule, checkPending, runAssertions } from './declarations/check.ts';
export {
  basesOf,
  implementationOf,
  inheritanceOffset,
  isAbstractClass,
  isAbstractFunction,
  isCppClass,
  isDerivedFrom,
  isFinalFunction,
  vtableIndex,
  vtableOf,
} from './declarations/classes.ts';
export { functionTypeOf, hasBody, signatureOf, writtenSignature } from './declarations/functions.ts';
export { declaredFields, fieldsOverlap, layoutOf } from './declarations/layout.ts';
export {
  type BuiltinPragma,
  functionPragma,
  inlining,
  type LdcAttribute,
  ldcAttributesOf,
  pragmaOf,
  pragmaText,
  pragmaValue,
  sizeParameters,
} from './declarations/ldc-attributes.ts';
export {
  destructorOf,
  generatedMember,
  isDisabled,
  needsCopyHook,
  needsDestruction,
  postblitOf,
  structInside,
} from './declarations/special-members.ts';
export {
  hasInitializer,
  initializerOf,
  isExternVariable,
  variableParts,
  variableType,
} from './declarations/variables.ts';
export { isWeakAlias, weakAliasTarget } from './declarations/weak-aliases.ts';
export { expandAssociative } from './expressions/associative.ts';
export { callRuntime } from './expressions/calls.ts';
export { asStringLiteral, constantInteger, constantOf, constantString } from './expressions/constants.ts';
export {
  defaultValue,
  fieldDefault,
  fillFields,
  isZeroInitialized,
  structInitializer,
} from './expressions/defaults.ts';
export { classInfoOf, typeInfoOf } from './expressions/type-info.ts';
export { suggestion } from './names/lookup.ts';
export { allMembers, innerScope, memberItems, overloadsOf, searchAggregate, searchTable } from './names/members.ts';
export { loadModule, loadSourceModule, objectClass, register, runtimeSymbol } from './names/modules.ts';
export { hasProjectRuntime, isShipped } from './names/provenance.ts';
export { bodyOf } from './statements/body.ts';
export { invariantHolders } from './statements/invariants.ts';
export { isDMain, mangleSymbol, mangleType } from './types/mangle.ts';
export { alignOf, floatFormat, hasMutableIndirections, hasPointers, sizeOf } from './types/sizes.ts';
