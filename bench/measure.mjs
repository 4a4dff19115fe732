import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

/** The folder of the build that is measured, and its root entry point. */
export const PACKAGE = resolve(process.env.PACKAGE ?? ".");
export const entryPoint = (name) => import(pathToFileURL(`${PACKAGE}/dist/esm/${name}.js`));
export const library = await entryPoint("index");

/** Hands one figure to run.mjs. The title names its unit. */
export function report(title, name, value) {
  console.log(JSON.stringify({ title, name, value }));
}

const ROUNDS = 7;
const ROUND_MS = 150;

/** A contender that runs here. `pass` does the work once; `output` returns what it made. */
export function inProcess(name, pass, output, units) {
  const round = () => {
    let best = Number.POSITIVE_INFINITY;
    for (const end = performance.now() + ROUND_MS; performance.now() < end; ) {
      const start = performance.now();
      pass();
      best = Math.min(best, performance.now() - start);
    }
    return { nanoseconds: best * 1e6, output: output() };
  };
  return { name, round, units };
}

/** A contender in native.c. */
export function native(name, work, input, passes) {
  const round = () => {
    const printed = execFileSync("build/bench-native", [work, String(passes)], { input, maxBuffer: 2 ** 26 });
    const lineEnd = printed.indexOf(10);
    return { nanoseconds: Number(String(printed.subarray(0, lineEnd))), output: printed.subarray(lineEnd + 1) };
  };
  return { name, round };
}

/**
 * Runs the contenders by turns, so that a busy machine slows all alike, and checks that each gives
 * `expected` (or what its own `expected` says). Reports and returns each one's best nanoseconds for one of `units`.
 */
export function race(title, units, expected, contenders) {
  const best = {};
  for (let turn = 0; turn < ROUNDS; turn++) {
    for (const contender of contenders) {
      const { nanoseconds, output } = contender.round();
      if (!Buffer.from(output).equals(Buffer.from(contender.expected ?? expected)))
        throw new Error(`${title}: ${contender.name} gave other output`);
      best[contender.name] = Math.min(best[contender.name] ?? nanoseconds, nanoseconds / (contender.units ?? units));
    }
  }
  for (const [name, time] of Object.entries(best)) report(`${title}, in ns`, name, time);
  return best;
}

/** The same numbers below 1 on every run. */
export function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 0x7fffffff;
    return state / 0x7fffffff;
  };
}

/** Times over a century, as Dates and as ASN.1 text. */
export function randomTimes(count) {
  const random = randomNumbers(1);
  const dates = Array.from(
    { length: count },
    () => new Date(Date.UTC(1971, 0) + Math.floor(random() * 100 * 365 * 86_400) * 1000),
  );
  const toText = (date) =>
    `${date
      .toISOString()
      .replace(/\D/g, "")
      .slice(date.getUTCFullYear() < 2050 ? 2 : 0, 14)}Z`;
  return { dates, texts: flattened(dates.map(toText)) };
}

/** Through JSON, for flat strings such as a program gets from its input. */
export function flattened(texts) {
  return JSON.parse(JSON.stringify(texts));
}

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const two = (value, padding = "0") => (value < 10 ? padding + value : value);

/** What a user of a peer must add to get OpenSSL's text from a Date. */
export function asOpenssl(date) {
  const clock = `${two(date.getUTCHours())}:${two(date.getUTCMinutes())}:${two(date.getUTCSeconds())}`;
  return `${MONTHS[date.getUTCMonth()]} ${two(date.getUTCDate(), " ")} ${clock} ${date.getUTCFullYear()} GMT`;
}
