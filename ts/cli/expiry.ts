import type { Asn1Time } from "../certificates.js";

export const DAY = 86_400;

/** How much must be left: so many seconds, or a share of the object's own lifetime, up to `atMost` seconds. */
export type Margin = { seconds: number } | { percent: number; atMost: number };

/** `start` is missing where an object names only its end. */
export interface Lifetime {
  start: Asn1Time | undefined;
  end: Asn1Time;
}

export function toUnix(time: Asn1Time): number {
  return Number(time) / 1000;
}

/** Negative for a time that has passed. */
export function secondsUntil(time: Asn1Time): number {
  return toUnix(time) - Date.now() / 1000;
}

export function endsWithin(margin: Margin, { start, end }: Lifetime): boolean {
  const left = secondsUntil(end);
  if ("seconds" in margin) return left <= margin.seconds;
  const whole = start === undefined ? 0 : toUnix(end) - toUnix(start);
  // Any share of no lifetime is nothing, which would let it pass until the day that it ends.
  if (whole <= 0 || left <= 0) return true;
  return 100 * left < margin.percent * whole && left <= margin.atMost;
}

interface Checks {
  checkend: Margin | undefined;
  strict: boolean;
}

/** Whether exit status 0 must mean that every certificate was read and is in date. */
export function isChecking({ checkend, strict }: Checks): boolean {
  return strict || checkend !== undefined;
}

/** `--strict` lets nothing that has expired pass, even with no `--checkend`. */
export function isExpiring(lifetime: Lifetime, checks: Checks): boolean {
  return isChecking(checks) && endsWithin(checks.checkend ?? { seconds: 0 }, lifetime);
}
