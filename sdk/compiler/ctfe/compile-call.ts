// Compiles a call. The callee is looked up, and so lowered, only when the call is reached.
import type { Instruction, MirFunction, ValueType } from '../mir/ir.ts';
import { sameValueType, wordType } from '../target/value-sizes.ts';
import type { Code, FrameLayout, Runner, Step } from './code.ts';
import { nativeFunction } from './intrinsics.ts';
import { fault, Pointer, sameWord, type Value } from './values.ts';

type Call = Extract<Instruction, { op: 'call' }>;

export function compileCall(call: Call, layout: FrameLayout, runner: Runner): Step {
  const callee = layout.indexOf(call.callee);
  const operands = call.arguments.map((argument) => layout.indexOf(argument));
  const resultAddress = call.resultAddress && layout.indexOf(call.resultAddress);
  const result = call.result?.id;

  function bind(fn: MirFunction): Step {
    const code = runner.codeOf(fn);
    if (code === undefined) {
      const native =
        nativeFunction(fn, operands.length) ??
        fault(`\`${fn.displayName}\` cannot be called at compile time: it has no body`);
      return (frame) => {
        const value = native(
          operands.map((index) => frame[index]),
          runner.memory,
        );
        if (result !== undefined) frame[result] = value;
      };
    }
    if (!fitsCall(code, call, runner)) {
      fault(`\`${fn.displayName}\` cannot be called through another function type at compile time`);
    }
    const from = operands.slice(0, code.parameters.length);
    const to = code.parameters.map(({ id }) => id);
    if (code.resultAddress !== undefined && resultAddress !== undefined) {
      from.push(resultAddress);
      to.push(code.resultAddress.id);
    }
    return (frame) => {
      const calleeFrame = code.initialFrame.slice();
      for (let index = 0; index < to.length; index++) calleeFrame[to[index]] = frame[from[index]];
      const value = runner.run(code, calleeFrame);
      if (result !== undefined) frame[result] = value;
    };
  }

  const bindings = new Map<MirFunction, Step>();
  let lastAddress: Value | undefined;
  let lastBinding: Step | undefined;
  return (frame) => {
    const address = frame[callee];
    if (lastBinding === undefined || !sameWord(address, lastAddress)) {
      const fn = functionAt(address);
      const binding = bindings.get(fn) ?? bind(fn);
      bindings.set(fn, binding);
      lastAddress = address;
      lastBinding = binding;
    }
    lastBinding(frame);
  };
}

function functionAt(address: Value): MirFunction {
  if (address === 0) fault('call of a null function pointer in CTFE');
  const symbol = address instanceof Pointer && address.offset === 0 ? address.allocation.symbol : undefined;
  return symbol?.kind === 'function' ? symbol : fault('call of a pointer that is not a function in CTFE');
}

function fitsCall(code: Code, call: Call, { memory }: Runner): boolean {
  const asWord = (type: ValueType): ValueType => (type === 'ptr' ? wordType(memory.target) : type);
  const same = (a: ValueType, b: ValueType): boolean => sameValueType(asWord(a), asWord(b));
  return (
    code.parameters.length <= call.arguments.length &&
    code.parameters.every(({ type }, index) => same(type, call.arguments[index].type)) &&
    (code.resultAddress === undefined || call.resultAddress !== undefined) &&
    (call.result === undefined || code.resultType === undefined || same(code.resultType, call.result.type))
  );
}
