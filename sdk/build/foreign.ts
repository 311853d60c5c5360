// Turns the user's C, assembly, IR, object and archive files into inputs for the linker.
import { dirname, extname, join } from 'node:path';
import { DmetalError } from '../support/errors.ts';
import { dependOnCurrent, readInput } from '../support/input/files.ts';
import { packageRoot } from '../support/package-root.ts';
import { clangFlags, translateFile } from '../toolchain/clang.ts';
import type { Toolchain } from '../toolchain/discover.ts';
import type { LinkInput } from '../toolchain/lld.ts';
import type { CompilerSettings } from './compiler-job.ts';
import { imageNameOf, type Naming, pathOnDisk } from './file-names.ts';
import { CompileFailure, hasError, type Message } from './messages.ts';
import { extensionOf } from './sources.ts';

const HEADER_FOLDER = join(packageRoot, 'c-headers');

export interface ForeignCode {
  readonly inputs: readonly LinkInput[];
  readonly messages: readonly Message[];
}

/** C and assembly are translated every time: where clang looked for a header in vain is unknown here. */
export async function translateForeign(
  toolchain: Toolchain,
  settings: CompilerSettings,
  paths: readonly string[],
  defines: readonly string[] = [],
): Promise<ForeignCode> {
  const badDefine = defines.find((define) => !/^[A-Za-z_]\w*(=.*)?$/.test(define));
  if (badDefine !== undefined) throw new DmetalError('usage', `the macro '${badDefine}' must be NAME or NAME=VALUE`);
  const { naming, importPaths } = settings;
  const flags = [
    ...clangFlags(settings, 'object'),
    ...defines.map((define) => `-D${define}`),
    ...importPaths.map((folder) => `-I${asIncludePath(imageNameOf(folder, naming))}`),
    // This computer's own headers describe another C library.
    '-nostdlibinc',
    `-isystem${HEADER_FOLDER}`,
    `-ffile-prefix-map=${HEADER_FOLDER}=<c-headers>`,
    '-g',
    '-fdebug-compilation-dir=.',
  ];
  const inputs: LinkInput[] = [];
  const messages: Message[] = [];
  for (const path of paths) {
    const content = readInput(path);
    if (!content) throw new DmetalError('usage', `no such file: '${path}'; check the path`);
    if (['.o', '.a'].includes(extname(path))) {
      inputs.push({ name: path, bytes: content });
      continue;
    }
    // Clang would take .C for C++.
    const fileFlags = extensionOf(path) === '.c' ? [...flags, '-xc'] : flags;
    const { bytes, report, headers } = await translateFile(
      toolchain,
      imageNameOf(path, naming),
      fileFlags,
      naming.root,
    );
    const own = messagesIn(report, naming);
    messages.push(...own);
    for (const header of headers) dependOnCurrent(pathOnDisk(header, naming));
    if (bytes) inputs.push({ name: path, bytes });
    else {
      // So that a watch goes on when the header appears.
      const missing = /'(.+)' file not found/.exec(report)?.[1];
      if (missing) for (const folder of [dirname(path), ...importPaths]) dependOnCurrent(join(folder, missing));
      if (!hasError(own)) throw new DmetalError('program', `'${path}' does not compile:\n${report}`);
    }
  }
  if (hasError(messages)) throw new CompileFailure(messages);
  return { inputs, messages };
}

/** To clang, `-` is no folder and a leading `=` stands for the system root. */
function asIncludePath(folder: string): string {
  return /^[-=$]/.test(folder) ? `./${folder}` : folder;
}

/** Rewrites clang's diagnostics in the form of ours. What follows one, up to the next, belongs to it. */
function messagesIn(report: string, naming: Naming): Message[] {
  const found: { severity: Message['severity']; position?: Message['position']; lines: string[] }[] = [];
  for (const line of report.split('\n')) {
    if (/^(\d+ (warning|error).* generated\.|In file included from .*|)$/.test(line)) continue;
    const [, name, row, column, kind, text] =
      /^(\S.*?):(\d+):(\d+): (?:fatal )?(error|warning|note): (.*)$/.exec(line) ?? [];
    const path = name && pathOnDisk(name, naming);
    const prefix = `${path}(${row},${column}): `;
    const last = found.at(-1);
    if (kind === 'error' || kind === 'warning') {
      const position = { path, line: Number(row), column: Number(column) };
      found.push({ severity: kind, position, lines: [`${prefix}${kind === 'error' ? 'Error' : 'Warning'}: ${text}`] });
    } else if (last) last.lines.push(`    ${kind ? prefix + text : line}`);
    else found.push({ severity: 'warning', lines: [line] });
  }
  return found.map(({ lines, ...rest }) => ({ ...rest, text: lines.join('\n'), coloredText: lines.join('\n') }));
}
