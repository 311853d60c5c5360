// The profile schema's validator. The bundler replaces this module with the code that ajv generates for it.
import flashing from '../../boards/flashing.schema.json' with { type: 'json' };
import schema from '../../boards/profile.schema.json' with { type: 'json' };
import { compileSchema } from '../support/input/ajv.ts';
import type { Mapping } from '../support/input/yaml.ts';

export const validateLayer = compileSchema<Mapping>(schema, flashing);
