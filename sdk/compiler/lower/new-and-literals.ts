// Finds memory for `new` and for array literals: in flash, on the stack or on the heap.
import { addressOf, type Place, zero } from '../mir/builder.ts';
import type { ImageQuestion, Operand } from '../mir/ir.ts';
import type { AllocateExpr, ExprOf } from '../model/tree.ts';
import type { Type } from '../model/types.ts';
import type { MemoryRequest } from './abi/runtime-abi.ts';
import { initialImage } from './classes.ts';
import { copyConstant, lowerInto } from './in-place.ts';
import type { Lowering } from './lowering.ts';
import { isKind } from './representation.ts';
import { backingGlobal, elementsOf, isConstantData } from './static-data.ts';
import { lowerIndex } from './values.ts';

function allocateOnHeap(l: Lowering, request: MemoryRequest): Place {
  const { size, align } = request;
  const found = l.variable('ptr');
  l.byPhase(
    () =>
      l.store(
        found,
        l.compute('ptr', (result) => ({ op: 'allocate', result, size, align })),
      ),
    () => l.store(found, l.unit.abi.allocate(l, request)),
  );
  return { address: l.load(found, 'ptr'), align };
}

function allocate(l: Lowering, request: MemoryRequest, onStack: boolean): Place {
  if (!onStack) return allocateOnHeap(l, request);
  const { size, align } = request;
  if (size.kind === 'integer') return l.slot(Number(size.value), align);
  return { address: l.compute('ptr', (result) => ({ op: 'alloca', result, size })), align: Math.min(align, 8) };
}

/** A class instance starts as its initial image, and anything else as zeros. */
export function lowerAllocation(l: Lowering, { type, element, count, placement, loc }: AllocateExpr): Operand {
  if (!element) {
    const image = initialImage(l.unit, type, loc);
    const place = allocate(l, { size: l.size(image.size), align: image.align, type }, placement.onStack);
    copyConstant(l, place, image);
    return place.address;
  }
  const stride = l.sizeOf(element);
  const length = count ? lowerIndex(l, count) : l.size(1);
  const most = ((1n << BigInt(8 * l.target.pointerSize)) - 1n) / BigInt(Math.max(stride, 1));
  const isKnown = length.kind === 'integer' && length.value <= most;
  if (!isKnown && stride > 1 && l.unit.abi.checksArraySize)
    l.require(l.compare('ule', length, l.size(most)), 'outOfMemory');
  const size = isKnown ? l.size(length.value * BigInt(stride)) : l.binary('mul', length, l.size(stride));
  const place = allocate(l, { size, align: l.alignOf(element), type, count: length }, placement.onStack);
  l.fill(place, 0, size);
  return isKind(type, 'slice') ? l.pair('slice', length, place.address) : place.address;
}

/** On the stack if the language says so, or once the image shows that nothing keeps it. */
function literalPlace(l: Lowering, site: ExprOf<'arrayLiteral'>, type: Type): Place {
  const [size, align] = [l.sizeOf(type), l.alignOf(type)];
  const place = (onStack: boolean): Place => allocate(l, { size: l.size(size), align, type }, onStack);
  if (site.lifetime === 'scope' || !l.fn || !l.unit.abi.mayStayOnStack(site)) return place(site.lifetime === 'scope');
  const question: ImageQuestion = { holds: false };
  const chosen = l.variable('ptr');
  l.need({ kind: 'literal', site, size, creator: l.fn, question });
  l.either(
    (whenTrue, whenFalse) => l.terminate({ op: 'branchOnImage', question, whenTrue, whenFalse }),
    () => l.store(chosen, place(false).address),
    () => l.store(chosen, place(true).address),
  );
  return { address: l.load(chosen, 'ptr'), align };
}

/** The elements are in flash if they are constant and read-only; otherwise on the stack or the heap. */
export function lowerSliceLiteral(l: Lowering, e: ExprOf<'arrayLiteral'>): Operand {
  if (e.elements.length === 0) return zero('slice');
  const length = l.size(e.elements.length);
  if (isConstantData(e)) return l.pair('slice', length, addressOf(backingGlobal(l.unit, e)));
  const array = elementsOf(e);
  const place = literalPlace(l, e, array.type);
  lowerInto(l, array, place);
  return l.pair('slice', length, place.address);
}
