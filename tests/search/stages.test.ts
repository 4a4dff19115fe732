// Each stage's contract, by itself.
import { expect, test } from "vitest";
import { KIND_CERTIFICATE, KIND_CRL, KIND_KEY } from "../../ts/generated/abi.js";
import { base64 } from "../../ts/search/encodings/base64.js";
import { hex } from "../../ts/search/encodings/hex.js";
import { byteLiterals } from "../../ts/search/encodings/literals.js";
import { numberLists } from "../../ts/search/encodings/numbers.js";
import { decodeRows, plainRows, possibleFrames } from "../../ts/search/rows/rows.js";
import { auditSection } from "../../ts/search/stages/audit.js";
import { carve } from "../../ts/search/stages/carve.js";
import { derValues } from "../../ts/search/stages/der-values.js";
import { guesses } from "../../ts/search/stages/guesses.js";
import { sections } from "../../ts/search/stages/sections.js";
import { strings } from "../../ts/search/stages/strings.js";
import { strayParts } from "../../ts/search/stages/traces.js";
import { unescapeText } from "../../ts/search/stages/unescape.js";
import { certificate, crl, toPem } from "../support/der.js";
import { bytes, pattern, text } from "../support/helpers.js";

const der = certificate();
const data = Buffer.from(pattern(90));
const joined = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));
const decoded = (values) => Array.from(values, (value) => Buffer.from(value.bytes));

test("carve takes what the reader accepts, and leaves the rest as gaps", () => {
  const pieces = [
    ...carve(joined("0 or 00", der, "between\n", toPem(der), crl().subarray(0, 80)), "alone", () => undefined),
  ];
  expect(pieces.map(({ type, reading, kind }) => [type, reading?.kind ?? kind])).toEqual([
    ["gap", undefined],
    ["accepted", KIND_CERTIFICATE],
    ["gap", undefined],
    ["accepted", KIND_CERTIFICATE],
    ["damage", KIND_CRL],
    ["gap", undefined],
  ]);
  expect(pieces[1]).toMatchObject({ start: 7, end: 7 + der.length });
});

test("strings keeps all text, with a margin, and leaves out binary that has none", () => {
  const binary = Buffer.alloc(1000, "abc\x01\xff", "latin1");
  const spans = (...parts) => [...strings(joined(...parts))];
  expect([spans(binary), spans("any words")]).toEqual([[], [{ start: 0, end: 9 }]]);
  for (const words of ["MAMKAQY", Buffer.from("MAMKAQY", "utf16le"), "30\u00a0".repeat(15)]) {
    const [{ start, end }, ...others] = spans(binary, words, binary);
    expect([others, start > 800 && start < 900, end > 1100 && end < 1200]).toEqual([[], true, true]);
  }
});

test.each([
  ["a%2Bb%250Ac", "a+b\nc"],
  ["a\\\\nb\\u002b\\/", "a\nb+/"],
  ["a&#xA;&amp;#43;<br />b=3D", "a\n+\n>b="],
  ["a\0b\0c\0", "abc"],
  ['"ab" +\n "cd"', '"ab\x7fcd"'],
  ["-BEGIN+X-a+b-END+X a+b", "-BEGIN X-a b-END X a+b"],
])("unescape turns %j into %j", (given, expected) => expect(text(unescapeText(bytes(given)).bytes)).toBe(expected));

test("sections cuts at markers, and says what their labels name", () => {
  const input = "a-----BEGIN PRIVATE KEY-----b-----END PRIVATE KEY----- the end certificate ---begin x509 crl---c";
  const parts = [...sections(bytes(input))].map(({ start, end, before }) => [input.slice(start, end), before?.format]);
  expect(parts).toEqual([
    ["a", undefined],
    ["b", KIND_KEY],
    [" the end certificate ", KIND_KEY],
    ["c", KIND_CRL],
  ]);
});

test.each([
  [base64, data.toString("base64url").replace(/.{7}/g, "$&=\r\n> "), false],
  [hex, data.toString("hex").replace(/../g, "$&:"), false],
  [base64, data.toString("base64").replace(/.{32}/g, "$& ok\n12:00 web | "), true],
])("rows joins value %#", (alphabet, given, isFramed) => {
  const [input, out] = [bytes(given), new Uint8Array(99)];
  const { size } = decodeRows(
    input,
    0,
    alphabet,
    isFramed ? possibleFrames(input, 0).next().value : plainRows(input, alphabet),
    out,
  );
  expect(Buffer.from(out.subarray(0, size))).toEqual(data);
});

test("derValues ends a value where its element does, and shows a cut", () => {
  const input = `x=${der.toString("base64")} and ${der.toString("hex")} then ${der.toString("hex").slice(0, -4)}.`;
  const [first, second, third] = derValues(bytes(input), false);
  expect([decoded([first, second]), third.cause]).toEqual([
    [der, der],
    "either a character that is not hex does not belong in it, or it is cut off",
  ]);
});

test("guesses tries every alignment, and drops noise", () => {
  expect(decoded(guesses(bytes(data.toString("base64"))))).toEqual([]);
  for (const front of ["", "a ", "an ", "the "]) {
    const values = decoded(guesses(bytes(front + der.toString("base64"))));
    expect(values.filter((value) => value.includes(der)).length).toBe(1);
  }
});

test("lists and literals give their bytes, and short ones nothing", () => {
  expect(decoded(numberLists(bytes(`size 900 [${data.join()}] and 1, 2, 3`)))).toEqual([data]);
  const literal = Array.from(data, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  expect(decoded(byteLiterals(bytes(`"\\x1b[0m" x "${literal}"`)))).toEqual([data]);
});

test("the audit finds dates and blocks that gave no object", () => {
  expect([...strayParts(der.subarray(20))].map(({ kind }) => kind)).toEqual([KIND_CERTIFICATE]);
  const block = bytes(toPem(data));
  const [, body] = sections(block);
  expect(auditSection(block, body, body.start).cause).toMatch(/holds something else/);
  expect(auditSection(block, body, body.end)).toBeUndefined();
});
