// The public part of the stack's analysis.

export { analyzeStack, type StackContext, type StackFrame, type StackReport } from './bound.ts';
export { formatStack } from './text.ts';
