// Compiles JSON Schemas. Only files named validator.ts import this: the bundler replaces them with ajv's output.
import { Ajv, type SchemaObject, type ValidateFunction } from 'ajv';

/** Holds each compiled schema under its title. `verbose` gives an error its part of the schema, for the message. */
export const ajv = new Ajv({ verbose: true, allowUnionTypes: true, code: { source: true, esm: true } });

/** `referenced` are the schemas that `schema` names by their `$id`. */
export function compileSchema<T>(schema: SchemaObject, ...referenced: SchemaObject[]): ValidateFunction<T> {
  return ajv.addSchema(referenced).addSchema(schema, schema.title).compile<T>(schema);
}
