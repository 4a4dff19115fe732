import { expect, test } from "vitest";
import { formatPem, MemoryBio } from "../../ts/index.js";
import { joined, pattern } from "../support/helpers.js";
import { mutate, randomSource } from "./support/mutate.js";
import { askNative } from "./support/oracle.js";

const latin1 = (data) => Buffer.from(data).toString("latin1");

function generated({ below, pick }) {
  const label = pick(["CERTIFICATE", "X509 CRL", "EC PRIVATE KEY", "A-1.b", "L".repeat(237)]);
  const header = pick(["", "", "Proc-Type: 4,ENCRYPTED\nDEK-Info: DES-EDE3-CBC,00\n", `A: ${"b".repeat(250)}\n`]);
  return { label, header, data: pattern(1 + below(pick([5, 200, 200, 12_000])), below(1000)) };
}

test("5,000 generated blocks are written as OpenSSL writes them", () => {
  const random = randomSource(1);
  const blocks = Array.from({ length: 5000 }, () => generated(random));
  const native = askNative(
    blocks.map(({ label, header, data }) => ["writePem", 0, 0, joined(`${label}\0${header}\0`, data)]),
  );
  expect(blocks.filter(({ label, header, data }, at) => formatPem(label, data, { header }) !== native[at][0])).toEqual(
    [],
  );
});

/** As the oracle answers, and the error that ended the list. */
function readAll(input) {
  using bio = MemoryBio.from(input);
  const fields = [];
  try {
    for (let block = bio.readPem(); block !== null; block = bio.readPem())
      fields.push(latin1(block.label), latin1(block.header), latin1(block.data), bio.pending);
    return { fields };
  } catch (error) {
    if (error.code !== "BAD_PEM") throw error;
    return { fields, error };
  }
}

const BLOCK = formatPem("A", pattern(100));
test.each([
  `-----END of the notes\n${BLOCK}`,
  `-----END A-----\n${BLOCK}`,
  `See RFC 7468\n-----END A-----\n${BLOCK}`,
  `Note\n-----END A----- ends a block\n${BLOCK}`,
  `-----BEGIN \n${BLOCK}`,
  `-----BEGIN lines open a block, and\n-----END lines close it.\n${BLOCK}`,
  `-----BEGIN A----- and then -----END A----- stand around it:\n${BLOCK}`,
  `${BLOCK}-----BEGIN is how that began.\nThat is all.\n${BLOCK}-----END of the file\n`,
  `${BLOCK.trim()}\0`,
  `${BLOCK.trim()}\0\n${BLOCK}\0`,
])("prose about markers, and a NUL after one, are passed over as in OpenSSL: %j", (input) => {
  const [theirs] = askNative([["readPem", 0, 0, input]]);
  expect(theirs[0]).toBe("A");
  expect(readAll(input)).toEqual({ fields: theirs });
});

test("a block in a zeroed array of C is read", () => {
  expect(readAll(BLOCK.trim().padEnd(4096, "\0")).fields).toEqual(["A", "", latin1(pattern(100)), 0]);
});

test("30,000 pairs of mangled blocks are read as OpenSSL reads them", () => {
  const random = randomSource(2);
  const pieces = ["\n", "\r\n", " ", "-", ":", "=", "\0", "text\n", "-----BEGIN X-----\n", "-----END X-----\n"];
  const inputs = Array.from({ length: 30_000 }, (_, index) => {
    const pair = [generated(random), generated(random)].map(({ label, header, data }) =>
      formatPem(label, data.subarray(0, index % 10 === 0 ? 2000 : 400), { header }),
    );
    return index < 1000 ? Buffer.from(pair.join("")) : mutate(random, pair.join(""), pieces);
  });
  const native = askNative(inputs.map((input) => ["readPem", 0, 0, input]));
  const counts = { same: 0, bothRefuse: 0, stricter: 0 };
  for (const [index, input] of inputs.entries()) {
    const { fields, error } = readAll(input);
    const theirs = native[index];
    // Difference: strict-pem
    if (/^([^\n]{254})+-----BEGIN /m.test(latin1(input))) continue;
    expect(fields, latin1(input)).toEqual(error ? theirs.slice(0, fields.length) : theirs);
    if (error === undefined) counts.same++;
    else if (fields.length === theirs.length) counts.bothRefuse++;
    else {
      // Difference: strict-pem
      counts.stricter++;
      const taken = latin1(input).slice(
        input.length - (fields.at(-1) ?? input.length),
        input.length - theirs[fields.length + 3],
      );
      const [label, header, data] = theirs.slice(fields.length);
      const isWhole =
        !/[^\n -~]/.test(taken) &&
        taken.replace(/[ \n]/g, "") ===
          `-----BEGIN${label}-----${header}${btoa(data)}-----END${label}-----`.replace(/[ \n]/g, "");
      const isPlain =
        isWhole &&
        !/^.{254}/m.test(taken) &&
        (header === "" || header.includes(":")) &&
        !/^-----(BEGIN|END) /m.test(header);
      expect(isPlain, `${error.message}\n${taken}`).toBe(false);
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(1000);
});
