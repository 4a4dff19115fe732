// One input for each rule of ts/search/stages/last-row.ts.
import { expect, test } from "vitest";
import { readCertificates } from "../../ts/index.js";
import { certificate, sequence, utf8 } from "../support/der.js";
import { expectCode } from "../support/helpers.js";

/** A certificate of that many bytes, whose base64 has no "+". */
function ofSize(size) {
  const withSignature = (length) => certificate({ signature: Buffer.alloc(length, 0x5a) });
  return withSignature(300 + size - withSignature(300).length);
}

/** Rows of those widths. The last width repeats. */
function inRows(text, ...widths) {
  const rows = [];
  for (let at = 0; at < text.length; at += rows.at(-1).length)
    rows.push(text.substr(at, widths[rows.length] ?? widths.at(-1)));
  return rows.join("\n");
}

const base64 = (size) => ofSize(size).toString("base64");
const withTrust = (size, text) => Buffer.concat([ofSize(size), sequence(utf8(text))]).toString("base64");
// 483 bytes are ten rows of 64 digits, and four digits more.
const lastRowLost = inRows(base64(483).slice(0, 640), 64);

test.each([
  ["a marker", 483, `${inRows(base64(483), 70, 58, 64)}\n--boundary`],
  ["even rows", 483, `${inRows(base64(483), 64)}\nwords follow`],
  ["padding", 481, `${inRows(base64(481), 70, 58, 64)}\nwords follow`],
  ["a long row that stands alone", 510, `"${inRows(base64(510), 70, 58, 64)}",`],
  ["the end of the text", 483, inRows(base64(483), 70, 58, 64)],
  ["a long row before a colon", 510, `:${inRows(base64(510), 64)}:`],
  ["hex before a colon", 483, `${inRows(ofSize(483).toString("hex"), 64)}: done`],
  ["the next value after the padding", 481, inRows(base64(481), 64) + base64(483)],
  ["trust settings before a marker", 483, `${inRows(withTrust(483, "ab"), 400)}\n-----END TRUSTED CERTIFICATE-----`],
  ["trust settings in a long row", 483, `${inRows(withTrust(483, "x".repeat(20)), 64)}\n.`],
  ["trust settings in a short row with padding", 483, `${inRows(withTrust(483, "abc"), 64)}\n.`],
])("the last row is the value's own by %s", (_, size, text) => {
  expect(Buffer.from(readCertificates(text, { der: true })[0].der)).toEqual(ofSize(size));
});

test.each([
  ["a key of YAML", `${lastRowLost}\nname: value`],
  ["a variable", `${lastRowLost}\nPORT=3000`],
  ["a longer word", `${lastRowLost}\nsomeIDs.`],
  ["a word after a short row", `${inRows(base64(483).slice(0, -8), 64)}\nsomeword follows`],
])("%s does not make up for a cut", (_, text) => {
  expectCode("BAD_CERTIFICATE", () => readCertificates(text), /cut off/);
});
