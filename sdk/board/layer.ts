// Reads one profile file: one layer of what `extends` stacks up.
import { join, sep } from 'node:path';
import { readInput } from '../support/input/files.ts';
import { type Mapping, readYaml, YAML_LIMITS, type YamlFile } from '../support/input/yaml.ts';
import { packageRoot } from '../support/package-root.ts';
import { shippedContent } from './shipped-layers.ts';
import { validateLayer } from './validator.ts';

export type { KeyPath } from '../support/input/yaml.ts';

export type Layer = YamlFile<Mapping>;

export function readLayer(path: string): Layer {
  const content =
    path.startsWith(join(packageRoot, 'boards', sep)) && shippedContent(String(readInput(path, YAML_LIMITS.bytes)));
  if (!content) return parseLayer(path);
  return {
    path,
    content,
    positionOf: (keys) => parseLayer(path).positionOf(keys),
    reject: (keys, message) => parseLayer(path).reject(keys, message),
  };
}

function parseLayer(path: string): Layer {
  return readYaml(path, { noun: 'profile', example: 'extends: pico', validate: validateLayer });
}
