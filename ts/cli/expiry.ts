import type { Asn1Time } from "../certificates.js";

export const DAY = 86_400;

export function toUnix(time: Asn1Time): number {
  return Number(time) / 1000;
}

/** Negative for a time that has passed. */
export function secondsUntil(time: Asn1Time): number {
  return toUnix(time) - Date.now() / 1000;
}

/** `--strict` lets nothing that has expired pass, even with no `--checkend`. */
export function isExpiring(
  time: Asn1Time,
  { checkend, strict }: { checkend: number | undefined; strict: boolean },
): boolean {
  return (checkend !== undefined || strict) && secondsUntil(time) <= (checkend ?? 0);
}
