// The public part of the test runner.
export { formatLcov } from './coverage.ts';
export { type Fixture, type FixtureOptions, startFirmware, type TestScope, type WaitOptions } from './fixture.ts';
export { loadHardwareMap, type Station } from './hardware-map.ts';
export { formatReport, REPORTERS, type Reporter, writeCoverage, writeReport } from './reporters/index.ts';
export { specResult, specSummary } from './reporters/spec.ts';
export { oneLine } from './reporters/text.ts';
export type { Attempt, Coverage, FailureReason, TestFailure, TestResult, TestRun } from './results.ts';
export { DEFAULT_TEST_SECONDS, listTests, runTests, type Selection, type TestOptions } from './run-tests.ts';
export { fullName, parseShard, type Shard } from './selection.ts';
export type { TestCase, TestImage } from './test-image.ts';
