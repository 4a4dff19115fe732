// Digits of any kind behind a prefix, such as a log's.
import { rootCertificates } from "node:tls";
import { describe, expect, test } from "vitest";
import { scan } from "../../ts/index.js";
import { javaKeystore, tar } from "../support/containers.js";
import { certificate, commonName, toDer, toPem } from "../support/der.js";
import { base64, rows } from "../support/forms.js";
import { joined, pattern } from "../support/helpers.js";

const [a, b] = ["a", "b"].map((name, at) => certificate({ subject: commonName(name), signature: pattern(256, at) }));
const listed = (input) => scan(input).map(({ certificate, error }) => certificate?.commonName ?? error.reason);
const hash = (seed) => Buffer.from(pattern(32, seed)).toString("hex");

const FRAMES = {
  "a log": (row) => `2026-05-04T10:00:00Z app[7]: ${row}`,
  "words alone": (row) => `pod INFO ${row}`,
  "a pod's long name": (row) => `api-7D9F8C6B5D-X2K4Q INFO: ${row} (ok)`,
  "a trace that differs on each line": (row, at) => `trace=${hash(at).slice(0, 28)} msg="${row}"`,
  JSON: (row) => JSON.stringify({ log: `${row}\n`, stream: "stdout" }),
  "added lines": (row) => `+${row}`,
  "removed lines": (row) => `-${row}`,
  "added lines, indented": (row) => `+    ${row}`,
  "a diff in a log": (row) => `12:00 ci: +${row}`,
  "a comment": (row) => `//${row}`,
  "a terminal's colours": (row) => `\x1b[36;1m${row}\x1b[0m\x1b[K`,
  "a diff in colours": (row) => `\x1b[32m+\x1b[m\x1b[32m${row}\x1b[m`,
  "colours in JSON": (row) => JSON.stringify({ log: `\x1b[91m${row}\x1b[0m` }),
};
const CONTENTS = {
  "a keystore": base64(javaKeystore([a, b])),
  "a keystore in hex": javaKeystore([a, b]).toString("hex"),
  PEM: base64(toPem(a) + toPem(b)),
  "a kubeconfig": base64(`apiVersion: v1\nca-data: ${base64(toPem(a))}\nclient-data: ${base64(toPem(b))}\n`),
  tar: base64(tar([a, b])),
};
const framed = (frame, digits, width = 76) => `${rows(digits, width).map(frame).join("\n")}\n`;

describe.each(Object.entries(FRAMES))("behind %s", (_, frame) => {
  test.each(Object.entries(CONTENTS))("%s is read, twice over", (_, digits) => {
    for (const width of [32, 64, 76, 200]) {
      const text = framed(frame, digits, width);
      expect(listed(`sha256: ${hash(1)}\n${text}done.\n${text}`), String(width)).toEqual(["a", "b", "a", "b"]);
    }
  });

  test("a cut shows", () => {
    expect(listed(framed(frame, CONTENTS["a keystore"].slice(0, 900)))).toEqual(["a", "damaged"]);
  });

  test("a certificate that happens to begin a row is read with the rest", () => {
    const content = joined(pattern(57 * 4), a, pattern(300, 9));
    const text = framed(frame, base64(content));
    expect(scan(text).map(({ kind, line }) => `${kind} ${line}`)).toEqual(["certificate 5"]);
  });

  test('so is one that follows a "+" near the start of a row', () => {
    const digits = base64(joined(pattern(57 * 4), [0, 5, 0xbe], a, pattern(300, 9)));
    expect(rows(digits, 76)[4]).toMatch(/^AAW\+MI/);
    expect(listed(framed(frame, digits))).toEqual(["a"]);
  });

  test.each(["base64", "hex"])("in %s of PEM, an END or a BEGIN line may fall anywhere in a row", (encoding) => {
    for (let spaces = 0; spaces < 48; spaces++) {
      const pem = toPem(a).replace("\n", `${" ".repeat(spaces)}\n`) + toPem(b);
      expect(listed(framed(frame, Buffer.from(pem).toString(encoding), 64)), String(spaces)).toEqual(["a", "b"]);
    }
  });

  test("the first rows may be alike", () => {
    expect(listed(framed(frame, base64(joined(Buffer.alloc(512), javaKeystore([a, b])))))).toEqual(["a", "b"]);
  });
});

test("what stands between the rows of a column of hashes is still searched", () => {
  const narrow = rows(base64(javaKeystore([certificate({ subject: commonName("c") })])), 40).join("\n");
  const hashes = (from) => [0, 1, 2].map((at) => `id: ${hash(from + at)};\n`).join("");
  expect(listed(`${hashes(0)}store: ${narrow};\n${hashes(3)}x: ${rows(CONTENTS["a keystore"]).join("\n")}`)).toEqual([
    "c",
    "a",
    "b",
  ]);
});

test("behind grep's prefix, a hash that is as wide as the rows is not one of them", () => {
  expect(listed(framed((row, at) => `a.txt-${10 + at}-${row}`, hash(1) + base64(a), 64))).toEqual(["a"]);
});

test("plain rows of uneven widths have no frame", () => {
  const uneven = rows(CONTENTS["a keystore"], 90).flatMap((row) => rows(row, 50));
  expect(listed(uneven.join("\n"))).toEqual(["a", "b"]);
});

test("nor have plain rows of which the first or the last three begin with a sign by chance", () => {
  const digits = CONTENTS["a keystore"];
  const sign = digits.indexOf("+", 200);
  const filler = (first, size) => first + base64(pattern(600, size)).replace(/\W/g, "A").slice(1, size);
  const width = sign + 8;
  const signed = filler("+", width) + filler("+", 8) + digits;
  expect(listed(rows(signed, width).join("\n"))).toEqual(["a", "b"]);
  const short = base64(javaKeystore([certificate({ subject: commonName("c"), signature: Buffer.alloc(64, 0xfb) })]));
  const lastSign = short.lastIndexOf("+", 300);
  const front = filler("A", 2 * 400 - lastSign);
  const back = `${short.slice(lastSign).replaceAll("=", "")}${filler("A", 400)}`.slice(0, 400);
  expect(
    listed(
      [...rows(front + short.slice(0, lastSign), 400), back, filler("+", 400), filler("+", 401).slice(0, 400)].join(
        "\n",
      ),
    ),
  ).toEqual(["c"]);
});

test("the short last row of a plain value does not begin a column", () => {
  const content = joined(pattern(1 + ((48 + 23 - (a.length % 48)) % 48)), pattern(48, 3), a);
  const ids = [1, 2, 3].map((seed) => `id: ${hash(seed).slice(0, 32)}`);
  expect(rows(base64(content)).at(-1).length).toBe(32);
  expect(listed([...rows(base64(content)), ...ids].join(";\n").replace(/;\n(?!id)/g, "\n"))).toEqual(["a"]);
});

test.each([34, 46, 49, 85])("values that are each shortened to %d digits are not rows of one", (width) => {
  const shortened = `tls.crt: ${CONTENTS.PEM.slice(0, width)}...\n`;
  expect(scan(shortened.repeat(5)).map(({ line, error }) => `${error.reason} ${line}`)).toEqual(
    [1, 2, 3, 4, 5].map((line) => `placeholder ${line}`),
  );
});

const TOUCHING = {
  "grep -n -A": (row, at) => `${8 + at}${at === 0 ? ":" : "-"}${row}`,
  "grep -rn -B": (row, at) => `my CA-2.txt-${95 + at}-${row}`,
  "grep -r -A": (row, at) => `etc/my-a.txt${at === 0 ? ":" : "-"}${row}`,
  "grep in a log": (row, at) => `10:00:${10 + (at % 50)} ${995 + at}-${row}`,
  rsyslog: (row) => `app[7]: #033[32m${row}#033[0m`,
  "cat -v": (row) => `^[[1;32m${row}^[[0m`,
  "a shell script": (row) => `\\e[32m${row}\\e[0m`,
};
const UNKNOWN = {
  less: (row) => `ESC[32m${row}ESC[0m`,
  "a file with no ending": (row) => `README-${row}`,
  "a counter": (row, at) => `${90 + at}_${row}`,
};

describe.each([
  ["PEM", (der) => toPem(der).trim().split("\n")],
  ["DER", (der) => ["cert:", ...rows(base64(der), 64)]],
  ["a keystore", (der) => ["store:", ...rows(base64(javaKeystore([der])), 64)]],
])("a prefix that touches the rows of %s", (_, linesOf) => {
  const outcomes = (frame) =>
    rootCertificates
      .slice(0, 40)
      .map(toDer)
      .map((der) => {
        const findings = scan(`${linesOf(der).map(frame).join("\n")}\n`, { der: true });
        if (findings.some(({ certificate }) => certificate && !der.equals(certificate.der))) return "wrong";
        return findings.length === 0 ? "missed" : findings.some(({ error }) => error) ? "problem" : "read";
      });

  test.each(Object.entries(TOUCHING))("is read behind %s", (_, frame) =>
    expect([...new Set(outcomes(frame))]).toEqual(["read"]),
  );

  test.each(Object.entries(UNKNOWN))("is read or is a problem behind %s", (_, frame) =>
    expect(outcomes(frame).filter((outcome) => outcome === "wrong" || outcome === "missed")).toEqual([]),
  );
});

test("the dashes of base64url are not grep's, even on lines that are alike", () => {
  const lines = rootCertificates.slice(0, 40).map((pem) => `${toDer(pem).toString("base64url")}\n`.repeat(2));
  expect(scan(lines.join("")).filter(({ kind }) => kind === "certificate").length).toBe(80);
});
