// The predefined version identifiers that follow from the target alone.

import { architectureOf, usesSoftFloat } from './architectures.ts';
import { isMinGW, isMusl, type Target } from './target.ts';

export function predefinedVersions(target: Target): string[] {
  const { major, minor } = target.llvmVersion;
  return [
    'all',
    'D_Version2',
    'DMetal',
    'LDC',
    'LLVM',
    `LDC_LLVM_${major * 100 + minor}`,
    'LittleEndian',
    usesSoftFloat(target) ? 'D_SoftFloat' : 'D_HardFloat',
    ...(target.pointerSize === 8 ? ['D_LP64', 'LLVM64'] : []),
    ...architectureOf(target).versions(target),
    ...systemVersions(target),
  ];
}

function systemVersions(target: Target): string[] {
  switch (target.os) {
    case 'none':
      return ['FreeStanding'];
    case 'linux':
      return ['linux', 'Posix', isMusl(target.triple) ? 'CRuntime_Musl' : 'CRuntime_Glibc', 'CppRuntime_Gcc'];
    case 'darwin':
      return ['OSX', 'darwin', 'Posix', 'CppRuntime_Clang'];
    case 'solaris':
      return ['Solaris', 'solaris', 'Posix', 'CppRuntime_Sun'];
    case 'freebsd':
      return ['FreeBSD', 'Posix', 'CppRuntime_Clang'];
    case 'windows':
      return [
        'Windows',
        target.pointerSize === 8 ? 'Win64' : 'Win32',
        ...(isMinGW(target.triple) ? ['MinGW', 'mingw32'] : ['CRuntime_Microsoft', 'CppRuntime_Microsoft']),
      ];
  }
}
