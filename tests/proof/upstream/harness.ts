// Stands in for OpenSSL's test framework, which needs files and the whole library.
import { readFileSync } from "node:fs";
import { pattern } from "../../support/helpers.js";

const NOW_IN_NANOSECONDS = BigInt(Date.UTC(2026, 0)) * 1_000_000n;
const RELATIONS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

/** Starts a test program, and returns its cases. Running one returns the checks that it made and those that failed. */
export function loadCases(file) {
  const cases = [];
  let outcome = { checks: 0, failures: [] };
  let seed = 0;

  const heap = () => Buffer.from(wasm.memory.buffer);
  const bytesAt = (pointer, size) => (pointer === 0 ? null : heap().toString("latin1", pointer, pointer + size));
  const textAt = (pointer) => bytesAt(pointer, heap().indexOf(0, pointer) - pointer);
  const fieldsAt = (pointer) => new Int32Array(wasm.memory.buffer, pointer, 6);
  const check = (line, expression, passed) => {
    outcome.checks++;
    if (!passed) outcome.failures.push(`line ${line}: ${textAt(expression)}`);
    return Number(passed);
  };
  const addCases = (name, index, count) => {
    const run = () => {
      outcome = { checks: 0, failures: [] };
      for (let i = 0; i < count; i++) check(`of case ${i}`, name, wasm.__indirect_function_table.get(index)(i) === 1);
      return outcome;
    };
    cases.push({ name: textAt(name), run });
  };

  const env = {
    add_test: (name, index) => addCases(name, index, 1),
    add_all_tests: addCases,
    test_true: (_, line, expression, value) => check(line, expression, value !== 0),
    test_false: (_, line, expression, value) => check(line, expression, value === 0),
    test_ptr: (_, line, expression, value) => check(line, expression, value !== 0),
    test_ptr_null: (_, line, expression, value) => check(line, expression, value === 0),
    test_str_eq: (_, line, expression, __, a, b) => check(line, expression, textAt(a) === textAt(b)),
    test_mem_eq: (_, line, expression, __, a, aSize, b, bSize) =>
      check(line, expression, bytesAt(a, aSize) === bytesAt(b, bSize)),
    test_error: (_, line, format) => check(line, format, false),
    test_info: () => {},
    test_skip_common_options: () => 1,
    opt_next: () => 0,
    test_random: () => Buffer.from(pattern(4, ++seed)).readInt32LE(),
    RAND_bytes: (out, size) => heap().set(pattern(size, ++seed), out) ?? 1,
    clock_time_get: (_, __, out) => heap().writeBigInt64LE(NOW_IN_NANOSECONDS, out) && 0,
    harness_seconds: (pointer) => {
      const [second, minute, hour, day, month, year] = fieldsAt(pointer);
      return Date.UTC(year + 1900, month, day, hour, minute, second) / 1000;
    },
    harness_fields: (seconds, out) => {
      const date = new Date(seconds * 1000);
      const parts = ["Seconds", "Minutes", "Hours", "Date", "Month"].map((part) => date[`getUTC${part}`]());
      fieldsAt(out).set([...parts, date.getUTCFullYear() - 1900]);
    },
  };
  const provide = (_, name) => {
    const relation = RELATIONS[/^test_\w+_(\w\w)$/.exec(name)?.[1]];
    if (name in env) return env[name];
    if (relation) return (_, line, expression, __, a, b) => check(line, expression, relation(a, b));
    return () => {
      throw new Error(`${name} is not linked`);
    };
  };
  const imports = new Proxy({}, { get: () => new Proxy({}, { get: provide }) });
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file)), imports).exports;
  wasm._initialize();
  if (wasm.setup_tests() !== 1) throw new Error(`setup_tests failed in ${file}`);
  return cases;
}
