import { checkInteger, checkOptions, wrongType } from "../runtime/arguments.js";
import { BioError } from "../runtime/error.js";
import { runtime } from "../runtime/instance.js";
import { badTime } from "./bad-time.js";
import { formatTime } from "./print.js";
import { readPrintedForm } from "./printed-forms.js";
import {
  GENERALIZED_TIME,
  lengthOf,
  SECOND_TEXT,
  type Staged,
  stage,
  staged,
  stagedText,
  stageText,
  typeOf,
  UTC_TIME,
} from "./scratch.js";

/**
 * A string is ASN.1 text, such as "150203005552Z". A Uint8Array is that text in ASCII, or a DER
 * element. A Date is cut to whole seconds.
 */
export type TimeInput = Asn1Time | Date | string | Uint8Array;

const DAY = 86_400;
/** More than lie between the years 0 and 9999. */
const TOO_MANY_DAYS = 4_000_000;

function tagFor(time: Asn1Time): number {
  return time.type === "UTCTime" ? UTC_TIME : GENERALIZED_TIME;
}

function fromStaged(time: Staged, text = stagedText(time)): Asn1Time {
  const tag = runtime().wasm.time_check(typeOf(time), lengthOf(time));
  if (tag === 0) throw badTime(text);
  return Asn1Time.checked(tag, text);
}

function shift(time: Asn1Time, seconds: number, fraction: string): Asn1Time {
  const days = Math.trunc(seconds / DAY);
  const from = stage(time);
  const length =
    Math.abs(days) < TOO_MANY_DAYS
      ? runtime().wasm.time_add(typeOf(from), lengthOf(from), days, seconds % DAY, fraction.length)
      : -1;
  if (length < 0) throw new BioError("BAD_TIME", "The result is outside the years 0 to 9999");
  return Asn1Time.from(stagedText(staged(0, length)).replace("Z", `${fraction}Z`));
}

function fractionOf(time: Asn1Time): string {
  return /\.\d+/.exec(time.text)?.[0] ?? "";
}

/** A time that OpenSSL can print. An immutable plain value: there is nothing to free. */
export class Asn1Time {
  readonly type: "UTCTime" | "GeneralizedTime";
  /** The ASN.1 text, as it was given. */
  readonly text: string;

  private constructor(type: Asn1Time["type"], text: string) {
    this.type = type;
    this.text = text;
    Object.freeze(this);
  }

  /** @internal For text that OpenSSL has accepted under that tag. */
  static checked(tag: number, text: string): Asn1Time {
    return new Asn1Time(tag === UTC_TIME ? "UTCTime" : "GeneralizedTime", text);
  }

  static from(time: TimeInput): Asn1Time {
    return fromStaged(stage(time), typeof time === "string" ? time : undefined);
  }

  /** Reads either printed form, or ISO 8601 with a zone. The result is in UTC, and keeps any fraction. */
  static parse(text: string): Asn1Time {
    if (typeof text !== "string") throw wrongType("text", "a string", text);
    const { text: local, offset } = readPrintedForm(text);
    return fromStaged(stageText(local, GENERALIZED_TIME)).add({ seconds: -offset });
  }

  /** The instant, in whole seconds as ASN1_TIME_to_tm gives it. */
  toDate(): Date {
    const { days, seconds } = this.diff("700101000000Z");
    return new Date((days * DAY + seconds) * 1000);
  }

  /** The element with its tag and length. */
  toDer(): Uint8Array {
    const { length } = this.text;
    const header = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
    return Uint8Array.of(tagFor(this), ...header, ...Array.from(this.text, (digit) => digit.charCodeAt(0)));
  }

  /** ASN1_TIME_print's text. */
  toString(): string {
    return formatTime(this);
  }

  /** ISO 8601 in UTC, with any fraction. Both `Asn1Time.parse` and `new Date` read it. */
  toJSON(): string {
    return formatTime(this, { format: "iso8601" })
      .replace(/^ +/, (spaces) => "0".repeat(spaces.length))
      .replace(" ", "T");
  }

  /** This time minus `other`, as ASN1_TIME_diff gives it: both parts have one sign, and fractions are ignored. */
  diff(other: TimeInput): { days: number; seconds: number } {
    const earlier = Asn1Time.from(other);
    const from = stageText(earlier.text, tagFor(earlier), SECOND_TEXT);
    const to = stage(this);
    const { wasm, HEAP32, timeScratch } = runtime();
    wasm.time_diff(typeOf(from), lengthOf(from), typeOf(to), lengthOf(to));
    return { days: HEAP32[timeScratch >> 2] as number, seconds: HEAP32[(timeScratch >> 2) + 1] as number };
  }

  /** -1 if this time is the earlier, as ASN1_TIME_compare has it. */
  compare(other: TimeInput): -1 | 0 | 1 {
    const { days, seconds } = this.diff(other);
    return Math.sign(days || seconds) as -1 | 0 | 1;
  }

  /** A later time, or an earlier one for negative amounts. The result is in UTC, and keeps any fraction. */
  add(amount: { days?: number | undefined; seconds?: number | undefined }): Asn1Time {
    const { days = 0, seconds = 0 } = checkOptions(amount);
    const most = Number.MAX_SAFE_INTEGER;
    const total = checkInteger(days, "days", -most, most) * DAY + checkInteger(seconds, "seconds", -most, most);
    return shift(this, total, fractionOf(this));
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
