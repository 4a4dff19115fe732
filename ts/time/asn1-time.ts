import {
  ASN1_DTFLGS_ISO8601,
  ASN1_DTFLGS_RFC822,
  TIME_SCRATCH_DAYS,
  TIME_SCRATCH_OTHER,
  TIME_SCRATCH_SECONDS,
  TIME_SCRATCH_TEXT,
  V_ASN1_GENERALIZEDTIME,
  V_ASN1_UTCTIME,
} from "../generated/abi.js";
import { checkInteger, checkOptions, tagOf, wrongType } from "../runtime/arguments.js";
import type { Bytes } from "../runtime/bytes.js";
import { BioError } from "../runtime/error.js";
import { readInt } from "../runtime/memory/heap.js";
import { quote } from "../runtime/messages.js";
import { running } from "../runtime/module/module.js";
import { badTime } from "./bad-time.js";
import { timeModule } from "./module.js";
import { readPrintedForm } from "./printed-forms.js";
import { printToString } from "./printing.js";
import {
  inScratch,
  lengthOf,
  type Staged,
  stage,
  staged,
  stagedText,
  stageText,
  typeOf,
  writeText,
} from "./scratch.js";

/**
 * A string is ASN.1 text, such as "150203005552Z". A Uint8Array is that text in ASCII, or a DER
 * element. A Date is cut to whole seconds. `{ type, text }` is ASN.1 text of just that type, as a clone of an Asn1Time is.
 */
export type TimeInput = Asn1Time | Date | string | Uint8Array | { type: "UTCTime" | "GeneralizedTime"; text: string };

const DAY = 86_400;
/** More than lie between the years 0 and 9999. */
const TOO_MANY_DAYS = 4_000_000;

function tagFor(time: Asn1Time): number {
  return time.type === "UTCTime" ? V_ASN1_UTCTIME : V_ASN1_GENERALIZEDTIME;
}

function fromStaged(time: Staged, text = stagedText(timeModule, time)): Asn1Time {
  const checked = Asn1Time.tagged(typeOf(time), text);
  if (checked === null) throw badTime(text);
  return checked;
}

function shift(time: Asn1Time, seconds: number, fraction: string): Asn1Time {
  const days = Math.trunc(seconds / DAY);
  const from = stage(timeModule, time);
  const length =
    Math.abs(days) < TOO_MANY_DAYS
      ? running(timeModule).wasm.time_add(typeOf(from), lengthOf(from), days, seconds % DAY, fraction.length)
      : -1;
  if (length < 0) throw new BioError("BAD_TIME", "The result is outside the years 0 to 9999");
  return Asn1Time.from(stagedText(timeModule, staged(0, length)).replace("Z", `${fraction}Z`));
}

function toSeconds(amount: Record<string, unknown>): number {
  const units = { days: DAY, hours: 3600, minutes: 60, seconds: 1 };
  // A Temporal.Duration has these too, though as getters.
  const inherited = ["years", "months", "weeks", "milliseconds"].filter((unit) => amount[unit]);
  const other = [...Object.keys(amount), ...inherited].find((unit) => !Object.hasOwn(units, unit));
  if (other !== undefined) {
    throw new BioError("INVALID_ARGUMENT", `add takes days, hours, minutes and seconds, not ${quote(other)}`);
  }
  if (tagOf(amount) === "Date") throw wrongType("amount", "such as { days: 1 }", amount);
  const most = Number.MAX_SAFE_INTEGER;
  let total = 0;
  for (const [unit, seconds] of Object.entries(units)) {
    if (amount[unit] !== undefined) total += checkInteger(amount[unit], unit, -most, most) * seconds;
  }
  return total;
}

function fractionOf(time: Asn1Time): string {
  return /\.\d+/.exec(time.text)?.[0] ?? "";
}

/** A time that OpenSSL can print. An immutable plain value: there is nothing to free. */
export class Asn1Time {
  /** The ASN.1 type. A UTCTime has a two-digit year, and a GeneralizedTime a four-digit one. */
  declare readonly type: "UTCTime" | "GeneralizedTime";
  /** The ASN.1 text, as it was given. */
  declare readonly text: string;

  private constructor(type: Asn1Time["type"], text: string) {
    this.type = type;
    this.text = text;
    Object.freeze(this);
  }

  /** @internal Returns null unless OpenSSL can print the text under that tag, or with 0 under either. */
  static tagged(tag: number, text: string): Asn1Time | null {
    const isStaged = writeText(timeModule, text, TIME_SCRATCH_TEXT);
    const checked = isStaged ? running(timeModule).wasm.time_check(tag, text.length) : 0;
    return checked === 0 ? null : new Asn1Time(checked === V_ASN1_UTCTIME ? "UTCTime" : "GeneralizedTime", text);
  }

  /**
   * Checks a time, and keeps its ASN.1 text as it was given.
   *
   * @param time - ASN.1 text such as "150203005552Z", its bytes or DER, a Date or an Asn1Time.
   * @throws {BioError} BAD_TIME if OpenSSL can't print it.
   * @example
   * ```js
   * import { Asn1Time } from "openssl-bio";
   *
   * console.log(Asn1Time.from("150203005552Z").toJSON()); // 2015-02-03T00:55:52Z
   * ```
   */
  static from(time: TimeInput): Asn1Time {
    return fromStaged(stage(timeModule, time), typeof time === "string" ? time : undefined);
  }

  /**
   * Reads a date as OpenSSL, ISO 8601, HTTP, mail, JavaScript, Go or `date` writes it. The result is in UTC, and keeps any fraction.
   *
   * @param text - The date, which must have a zone.
   * @throws {BioError} BAD_TIME if it is no date, or could have two meanings.
   * @example
   * ```js
   * import { Asn1Time } from "openssl-bio";
   *
   * console.log(Asn1Time.parse("2015-02-03T01:55:52+01:00").text); // 150203005552Z
   * ```
   */
  static parse(text: string): Asn1Time {
    if (typeof text !== "string") throw wrongType("text", "a string (for Unix time, give Asn1Time.from a Date)", text);
    const { text: local, offset } = readPrintedForm(text);
    const time = fromStaged(stageText(timeModule, local, V_ASN1_GENERALIZEDTIME));
    return shift(time, -offset, fractionOf(time));
  }

  /** The instant, in whole seconds as ASN1_TIME_to_tm gives it. */
  toDate(): Date {
    const { days, seconds } = this.diff("700101000000Z");
    return new Date((days * DAY + seconds) * 1000);
  }

  /** The element with its tag and length. */
  toDer(): Bytes {
    const { length } = this.text;
    const header = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
    return Uint8Array.of(tagFor(this), ...header, ...Array.from(this.text, (digit) => digit.charCodeAt(0)));
  }

  /** ASN1_TIME_print's text. */
  toString(): string {
    return printToString(this, ASN1_DTFLGS_RFC822);
  }

  /** For `<`, `>` and `-`, the milliseconds of `toDate()`; for templates and `+`, OpenSSL's text. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === "number" ? this.toDate().getTime() : this.toString();
  }

  /** ISO 8601 in UTC, with any fraction. Both `Asn1Time.parse` and `new Date` read it. */
  toJSON(): string {
    return printToString(this, ASN1_DTFLGS_ISO8601)
      .replace(/^ +/, (spaces) => "0".repeat(spaces.length))
      .replace(" ", "T");
  }

  /** This time minus `other`, as ASN1_TIME_diff gives it: both parts have one sign, and fractions are ignored. */
  diff(other: TimeInput): { days: number; seconds: number } {
    const earlier = Asn1Time.from(other);
    const from = stageText(timeModule, earlier.text, tagFor(earlier), TIME_SCRATCH_OTHER);
    const to = stage(timeModule, this);
    running(timeModule).wasm.time_diff(typeOf(from), lengthOf(from), typeOf(to), lengthOf(to));
    return {
      days: readInt(timeModule, inScratch(timeModule, TIME_SCRATCH_DAYS)),
      seconds: readInt(timeModule, inScratch(timeModule, TIME_SCRATCH_SECONDS)),
    };
  }

  /** -1 if this time is the earlier, as ASN1_TIME_compare has it. */
  compare(other: TimeInput): -1 | 0 | 1 {
    const { days, seconds } = this.diff(other);
    return Math.sign(days || seconds) as -1 | 0 | 1;
  }

  /** A later time, or an earlier one for negative amounts. The result is in UTC, and keeps any fraction. */
  add(amount: {
    days?: number | undefined;
    hours?: number | undefined;
    minutes?: number | undefined;
    seconds?: number | undefined;
  }): Asn1Time {
    return shift(this, toSeconds(checkOptions(amount)), fractionOf(this));
  }

  /** RFC 5280's form, as ASN1_TIME_normalize gives it: UTC, no fraction, and UTCTime from 1950 to 2049. */
  normalize(): Asn1Time {
    return shift(this, 0, "");
  }

  /** Whether a certificate may hold this time as it is (RFC 5280 4.1.2.5). */
  isRfc5280(): boolean {
    return this.normalize().text === this.text;
  }
}
