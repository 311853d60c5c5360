// The hardware map's validator. The bundler replaces this module with the code that ajv generates for it.
import schema from '../../schemas/hardware.schema.json' with { type: 'json' };
import { compileSchema } from '../support/input/ajv.ts';
import type { HardwareFile } from './hardware-map.ts';

export const validateHardwareMap = compileSchema<HardwareFile>(schema);
