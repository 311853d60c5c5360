// The project schema's validator. The bundler replaces this module with the code that ajv generates for it.
import schema from '../../schemas/project.schema.json' with { type: 'json' };
import { compileSchema } from '../support/input/ajv.ts';
import type { ProjectFile } from './project.ts';

export const validateProject = compileSchema<ProjectFile>(schema);
