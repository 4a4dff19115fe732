import type { Asn1Time } from "../certificates.js";

export const DAY = 86_400;

export function toUnix(time: Asn1Time): number {
  return Number(time) / 1000;
}

/** Negative for a time that has passed. */
export function secondsUntil(time: Asn1Time): number {
  return toUnix(time) - Date.now() / 1000;
}
