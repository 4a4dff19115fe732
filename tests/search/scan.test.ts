import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { BioError, readCertificates, readCrls, readTimes, scan } from "../../ts/index.js";
import { openPkcs12 } from "../../ts/pkcs12.js";
import { javaKeystore, ocspEntry, ocspResponse, signedData, tar } from "../support/containers.js";
import { certificate, commonName, crl, fixture, time, toDer, toPem } from "../support/der.js";
import { FORMS, rows as inRows } from "../support/forms.js";
import { expectCode, joined, pattern, thrownBy } from "../support/helpers.js";
import { LISTS } from "../support/lists.js";
import { bmp, lockedStore, store } from "../support/pkcs12.js";

const named = (name, fields?) =>
  certificate({
    subject: commonName(name),
    issuer: commonName("issuer".repeat(5)),
    signature: pattern(256),
    ...fields,
  });
const [a, b, c] = ["a", "b", "c"].map((name) => named(name));
const what = (finding) => finding.certificate?.commonName ?? finding.error?.reason ?? finding.kind;
const listed = (input, options?) => scan(input, options).map(what);
const located = (input) => scan(input).map((finding) => `${what(finding)} ${finding.line}`);
const block = (body) => `-----BEGIN CERTIFICATE-----\n${body}\n-----END CERTIFICATE-----\n`;
const LINES = toPem(a).split("\n").length - 1;

test("gives certificates, CRLs and problems in order, and goes on after a problem", () => {
  const badTime = named("x", { notAfter: time("300229000000Z") });
  const input = toPem(a) + toPem(b.subarray(0, 200)) + toPem(crl(), "X509 CRL") + toPem(badTime) + toPem(c);
  const [first, cut, list, ...rest] = scan(input, { der: true });
  expect(first).toEqual({
    kind: "certificate",
    line: 1,
    offset: 0,
    certificate: readCertificates(a, { der: true })[0],
  });
  expect(cut).toMatchObject({ kind: "problem", line: LINES + 1, offset: toPem(a).length });
  expect({ ...cut.error }).toEqual({ name: "BioError", code: "BAD_CERTIFICATE", position: 2, reason: "damaged" });
  expect(cut.error.message).toBe(`Certificate 2 is damaged: it is cut off (line ${LINES + 1})`);
  expect([list.crl, rest.map(what), rest[0].error.position]).toEqual([readCrls(crl())[0], ["damaged", "c"], 3]);
  for (const read of [readCertificates, readTimes]) expect(thrownBy(() => read(input)).message).toBe(cut.error.message);
});

test("input that holds nothing gives nothing, and a wrong argument throws", () => {
  expect(["", "words", fixture("request.csr")].flatMap(scan)).toEqual([]);
  expect(() => scan(5)).toThrow(TypeError);
  expectCode("INPUT_TOO_LARGE", () => scan(new Uint8Array(2 ** 28 + 1)));
});

describe("line and offset", () => {
  test.each(
    Object.keys(FORMS).filter((form) => /BEGIN/i.test(FORMS[form](a, "CERTIFICATE")) && !form.includes("signed")),
  )("are the BEGIN line of %s, whole or cut", (form) => {
    for (const der of [a, a.subarray(0, 150)]) {
      const text = `é\n\n${FORMS[form](der, "CERTIFICATE")}`;
      const [{ line, offset }] = scan(text);
      expect(Buffer.from(text).subarray(offset).toString()).toMatch(/^[-—–]*BEGIN/i);
      expect(line).toBe(Buffer.from(text).toString("latin1", 0, offset).split("\n").length);
    }
  });

  test("follow each member of a bundle through base64 in rows, and through escapes", () => {
    const bundle = `# ${"a long comment ".repeat(40)}\n${toPem(a)}${toPem(b)}`;
    const rows = inRows(btoa(bundle), 4);
    const expected = [...bundle.matchAll(/-----BEGIN/g)].map(({ index }) => 2 + Math.floor(index / 3));
    expect(scan(`data:\n${rows.join("\n")}`).map(({ line }) => line)).toEqual(expected);
    const escaped = JSON.stringify([...encodeURIComponent(bundle)].join("").replaceAll("%0A", "%0A\n"));
    expect(scan(escaped).map(({ offset }) => offset)).toEqual(
      [...escaped.matchAll(/-----BEGIN/g)].map(({ index }) => index),
    );
  });

  test.each(Object.entries({ ...LISTS, "bare rows": FORMS["bare rows"], hex: FORMS.hex }))(
    "follow the second of two in %s",
    (_, write) => {
      const [, second] = scan(write(joined(a, b)));
      expect(Math.abs(second.offset - Buffer.byteLength(write(a)))).toBeLessThan(30);
    },
  );

  test("count lines in UTF-16 and UTF-32, where other characters hold the byte of LF", () => {
    const text = `\ufeff上\u0a05\n\n${toPem(a)}`;
    const wide = Buffer.from(text, "utf16le");
    const wider = Buffer.from(Uint32Array.from(text, (character) => character.charCodeAt(0)).buffer);
    for (const input of [wide, Buffer.from(wide).swap16(), wider, Buffer.from(wider).swap32()])
      expect(located(input)).toEqual(["a 3"]);
    expect(scan(wide)[0].offset).toBe(10);
  });

  test("have no line for binary, and are a container's own for its members", () => {
    const input = joined("one\n", a, signedData({ certificates: [b, c] }));
    expect(scan(input).map(({ line, offset }) => [line, offset])).toEqual([
      [null, 4],
      [null, 4 + a.length],
      [null, 4 + a.length],
    ]);
    expect(located(`\n${toPem(signedData({ certificates: [b, c] }), "PKCS7")}`)).toEqual(["b 2", "c 2"]);
  });

  test("are not those of a BEGIN line that is only mentioned, or that opened an earlier object", () => {
    const bare = `cert: ${b.toString("base64")}`;
    expect(located(`It starts with -----BEGIN CERTIFICATE----- as a rule.\n${bare}`)).toEqual(["b 2"]);
    expect(located(toPem(a).replace(/-----END.*/, "") + bare)).toEqual(["a 1", `b ${LINES + 1}`]);
  });
});

describe("one damaged object is one problem", () => {
  const text = b.toString("base64");
  const DAMAGE = {
    "a bad character before the dates": inRows(text.replace(/(.{70})./, "$1*"), 64).join("\n"),
    "a bad character after them": inRows(text.replace(/(.{300})./, "$1*"), 64).join("\n"),
    "a lost first row": inRows(text, 64).slice(1).join("\n"),
    "a lost row in the middle": inRows(text, 64).toSpliced(3, 1).join("\n"),
    "a corrupt name": inRows(Buffer.from(b.with(b.indexOf("issuer") - 2, 0xff)).toString("base64"), 64).join("\n"),
  };

  test.each(Object.entries(DAMAGE))("with %s, and two are two", (_, body) => {
    const framed = block(body).replace(/^./gm, "web-1 | $&");
    for (const damaged of [block(body), framed, `${btoa(block(body))}\n`, `cert: ${body};\n`])
      expect(listed(damaged + damaged + toPem(a) + damaged)).toEqual(["damaged", "damaged", "a", "damaged"]);
  });

  test("also a container that is cut off, and DER that is cut within its signature", () => {
    const cut = signedData({ certificates: [a, b, c] }).subarray(0, 2 * a.length - 200);
    for (const input of [cut, toPem(cut, "PKCS7"), b.subarray(0, -9)])
      expect(listed(input).filter((each) => each === "damaged")).toEqual(["damaged"]);
    expect(listed(signedData({ certificates: [b.with(8, 0), a, c.with(8, 0)] }))).toEqual(["damaged", "a", "damaged"]);
  });

  test("and so is one that is too deep", () => {
    const deep = Array.from({ length: 7 }).reduce((inner) => btoa(inner), toPem(b));
    expect(listed(`${deep};${toPem(a)}`)).toEqual(["too deep", "a"]);
  });
});

test("it stops after 1,000 problems, with a last one that says so", () => {
  for (const damaged of [toPem(a.subarray(0, 60)), toPem(named("x", { notAfter: time("300229000000Z") }))]) {
    expect(listed(damaged.repeat(1000) + toPem(b)).slice(-2)).toEqual(["damaged", "b"]);
    const findings = scan(damaged.repeat(1001) + toPem(b));
    expect([findings.length, findings.at(-1).error.code]).toEqual([1001, "INPUT_TOO_LARGE"]);
    expect(findings.at(-1).error.message).toMatch(/stopped after 1,000 problems/);
  }
});

test("a BioError from pkcs12 is a problem, and any other exception reaches the caller", () => {
  const input = joined(lockedStore([b], "x"), toPem(a));
  const [locked, found] = scan(input, { pkcs12: (bytes) => openPkcs12(bytes, "y") });
  expect([locked.error instanceof BioError, locked.error.code, what(locked), what(found)]).toEqual([
    true,
    "BAD_PASSWORD",
    "locked",
    "a",
  ]);
  expect([listed(input), listed(input, { pkcs12: (bytes) => openPkcs12(bytes, "x") })]).toEqual([
    ["locked", "a"],
    ["b", "a"],
  ]);
  expect(() => scan(input, { pkcs12: () => JSON.parse("{") })).toThrow(SyntaxError);
});

test("an archive is a problem, and has a position if it could be read in part", () => {
  const release = `release: ${btoa(gzipSync(toPem(b)).toString("base64"))}\n${toPem(a)}`;
  expect([located(release), scan(release)[0].error.position]).toEqual([["archive 1", "a 2"], undefined]);
  expect(scan(tar([toPem(a), gzipSync(toPem(b))]))).toMatchObject([
    { kind: "certificate" },
    { error: { position: 2 } },
  ]);
  expect(located(gzipSync(toPem(a)))).toEqual(["archive null"]);
});

describe("placeholders", () => {
  const [first, second] = inRows(toDer(fixture("leaf.pem")).toString("base64"), 64);

  test.each([
    ...[
      "MIIC...",
      "...",
      "<your certificate>",
      "YYYY",
      "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
      "PASTE YOUR CERTIFICATE HERE",
      "[REDACTED]",
    ].map(block),
    ...[`${first}\n<snip>`, `${first}\n...\n9Q==`, `${first.slice(0, 20)}…Xw==`, `${first}\n(lines left out)`].map(
      block,
    ),
    JSON.stringify({ ca: block("MIIDXTCCAkWgAwIBAgIJ...") }),
    `-----BEGIN CERTIFICATE-----\n${first}...`,
    "Example: -----BEGIN CERTIFICATE----- -----END CERTIFICATE-----",
    ...[`${first}\n.\n.\n9Q==`, `${first.slice(0, 12)}<snip>9Q==`, "MIIxxx", `${first.slice(0, 20)}_REPLACE_ME`].map(
      block,
    ),
    inspect(toDer(fixture("leaf.pem"))),
    `x5c: ["${first}..."]`,
    `tls.crt: ${btoa(block(first)).slice(0, 80)}...`,
  ])("%j is one", (text) => {
    expect(listed(`${text}\n\n${toPem(a)}`)).toEqual(["placeholder", "a"]);
    expect(expectCode("BAD_CERTIFICATE", () => readCertificates(text), /placeholder/).reason).toBe("placeholder");
  });

  test.each([
    ...["", "MIIC", first, `${first}\n${second}`, "9Q==", btoa("something else, in a row of base64 that is long")].map(
      block,
    ),
    block(`${inRows(a.toString("base64"), 64).slice(0, 3).join("\n")}\n...`),
    block(first).replace(/^./gm, "[INFO] $&"),
    block(first).replace(/^./gm, "../etc/example.pem:$&"),
    block(first).replace(/^.+/gm, "<p>$&</p>"),
    `${first}\nConnecting to the server...`,
  ])("%j is damaged", (text) => expect(listed(text)).toEqual(["damaged"]));

  test("a certificate that has lost its beginning is no part of a placeholder in front of it", () => {
    for (const rest of [b.subarray(4), b.subarray(20)])
      expect(listed(`x5c: ["${first}...", "${rest.toString("base64")}"]`)).toEqual(["placeholder", "damaged"]);
  });

  test("a program's marker strings are no block", () => {
    expect([block("\x02\x1a"), `another string${block("")}`].flatMap(scan)).toEqual([]);
    const other = "SomeOtherStringOfTheProgram".repeat(3);
    for (const strings of [
      `${other}\0-----END CERTIFICATE-----`,
      `-----BEGIN PKCS7${other}`,
      `-----BEGIN CMS-----\0${other}`,
    ])
      expect(scan(strings)).toEqual([]);
    const [begin, end] = ["BEGIN", "END"].map((word) => `-----${word} CERTIFICATE-----`);
    for (const strings of [`${begin}\0${end}\0`, `${begin}\n\0${end}\n\0`, `${begin}\0\0no such file\0${end}\0`])
      expect([scan(`\x7fELF\0${strings}`), scan(Buffer.from(strings, "utf16le"))]).toEqual([[], []]);
  });
});

test.each([
  ["something else", toPem(pattern(48), "PRIVATE KEY")],
  ["something else", fixture("request.csr")],
  ["something else", toPem(pattern(48), "DH PARAMETERS")],
  ["something else", store([], bmp("x"))],
  ["something else", javaKeystore([])],
  ["unknown", javaKeystore([a]).subarray(0, 20)],
  ["unknown", `${toPem(pattern(48), "PRIVATE KEY")}<html>Not found</html>`],
  ["unknown", toPem(a).replace(/^./gm, "# $&")],
  ["unknown", ""],
  ["archive", gzipSync("").toString("base64")],
  ["locked", lockedStore([a], "x")],
])("the reason for finding none is %s", (reason, input) => {
  expect(expectCode("NO_CERTIFICATE", () => readCertificates(input)).reason).toBe(reason);
});

test("with bytes each object has its own, and an OCSP response says what it knows of each certificate", () => {
  const unknown = ocspEntry().map((byte, at, entry) => (byte === 0x80 && entry[at + 1] === 0 ? 0x82 : byte));
  const response = ocspResponse({ entries: [ocspEntry(), ocspEntry({ revocationTime: "20250101000000Z" }), unknown] });
  const findings = scan([a, crl(), response].map((der) => `x: ${der.toString("base64")}\n`).join(""), {
    bytes: true,
    times: true,
  });
  expect(findings.slice(0, 2).map(({ bytes }) => Buffer.from(bytes))).toEqual([a, crl()]);
  expect([response.includes(findings[2].bytes), findings[2].statuses]).toEqual([true, ["good", "revoked", "unknown"]]);
});
