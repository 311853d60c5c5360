// The sizes and alignments of x86, which differ between systems.
import { isMinGW, type Layout, type OperatingSystem, type TargetRequest } from '../target.ts';

const segmentPointers = 'p270:32:32-p271:32:32-p272:64:64';

const x86Layout: Layout = {
  pointerSize: 4,
  dataLayout: `e-m:e-p:32:32-${segmentPointers}-i128:128-f64:32:64-f80:32-n8:16:32-S128`,
  realFormat: 'f80',
  realSize: 12,
  realAlign: 4,
  int64Align: 4,
  maxVectorAlign: 64,
};

const x86_64Layout: Layout = {
  pointerSize: 8,
  dataLayout: `e-m:e-${segmentPointers}-i64:64-i128:128-f80:128-n8:16:32:64-S128`,
  realFormat: 'f80',
  realSize: 16,
  realAlign: 16,
  int64Align: 8,
  maxVectorAlign: 64,
};

const doubleAsReal = { realFormat: 'f64', realSize: 8, realAlign: 8 } as const;

export function layout32({ triple }: TargetRequest, os: OperatingSystem): Layout {
  if (os === 'darwin') {
    const dataLayout = `e-m:o-p:32:32-${segmentPointers}-i128:128-f64:32:64-f80:128-n8:16:32-S128`;
    return { ...x86Layout, dataLayout, realSize: 16, realAlign: 16 };
  }
  if (os !== 'windows') return x86Layout;
  const dataLayout = `e-m:x-p:32:32-${segmentPointers}-i64:64-i128:128-f80:${isMinGW(triple) ? 32 : 128}-n8:16:32-a:0:32-S32`;
  return { ...x86Layout, ...(isMinGW(triple) ? {} : doubleAsReal), dataLayout, int64Align: 8 };
}

export function layout64({ triple }: TargetRequest, os: OperatingSystem): Layout {
  const mangledAs = (style: string): Layout => ({
    ...x86_64Layout,
    dataLayout: x86_64Layout.dataLayout.replace('m:e', style),
  });
  if (os === 'darwin') return mangledAs('m:o');
  return os === 'windows' ? { ...mangledAs('m:w'), ...(isMinGW(triple) ? {} : doubleAsReal) } : x86_64Layout;
}
