// Cuts that what follows them could disguise.
import { expect, test } from "vitest";
import { parseCertificate, scan } from "../../ts/index.js";
import { allocate } from "../../ts/runtime/memory/room.js";
import { SCRATCH } from "../../ts/search/reader.js";
import { certificate, commonName, element, sequence, toDer, toPem } from "../support/der.js";
import { base64, DECOYS, FORMS } from "../support/forms.js";
import { joined, pattern } from "../support/helpers.js";
import { LISTS } from "../support/lists.js";
import { lockedStore } from "../support/pkcs12.js";

const big = certificate({ subject: commonName("big"), signature: pattern(512) });
const small = certificate({ subject: commonName("small"), signature: pattern(64, 2) });
const listed = (input) => scan(input).map(({ certificate, error }) => certificate?.commonName ?? error.reason);

test.each([
  ...["base64 of PEM", "base64 twice", "hex of PEM", "JKS in base64", "UTF-16"].map((name) => [name, FORMS[name]]),
  ...["Go's %v", "percent escapes"].map((name) => [name, LISTS[name]]),
])("DER that is cut within its signature does not swallow %s", (_, write) => {
  const next = joined(write(small, "CERTIFICATE"), "\n", "more: settings\n".repeat(40));
  for (const missing of [120, 300, 500])
    expect(listed(joined(big.subarray(0, -missing), next))).toEqual(["damaged", "small"]);
  expect(listed(joined(big, next))).toEqual(["big", "small"]);
});

test("a signature that is text, or ends as the next object begins, is no cut", () => {
  const next = toPem(small);
  for (const signature of [Buffer.alloc(64, "Z"), joined(pattern(50), "some text --")])
    expect(listed(joined(certificate({ signature }), next))).toEqual(["subject", "small"]);
});

test("a block of PEM whose certificate was cut, and filled up with another, gives the other", () => {
  expect(listed(toPem(joined(big.subarray(0, -small.length), small)))).toEqual(["damaged", "small"]);
});

test("a value that is cut within or just after its BEGIN line is a problem, whatever follows it", () => {
  for (const after of ["", '"', "\n  ca.crt: x", "\nand then some more words"]) {
    for (let size = "-----BEGIN CER".length; size < 36; size++) {
      const value = base64(toPem(big).slice(0, size)).replaceAll("=", "");
      expect(listed(`a.crt: ${base64(toPem(small))}\nb.crt: ${value}${after}`), `${size}${after}`).toEqual([
        "small",
        "damaged",
      ]);
    }
  }
  for (const front of ["- ", "a ", "an ", "the "])
    expect(listed(front + base64("-----BEGIN CERTIFICATE-----")), front).toEqual(["damaged"]);
  for (const label of ["TRUSTED CERTIFICATE", "X509 CERTIFICATE", "X509 CRL"])
    expect(listed(`a.crt: ${base64(`-----BEGIN ${label}-----\n`)}\nkind: Secret\nmetadata:`), label).toEqual([
      "damaged",
    ]);
  expect(listed(`<a>${Buffer.from("-----BEGIN CERTIFICATE-----").toString("hex")}</a>`)).toEqual(["damaged"]);
  expect(listed(`key: ${base64("-----BEGIN PRIVATE KEY-----")}\nnext: x`)).toEqual([]);
  expect(listed(`code: ${base64('"-----BEGIN CERTIFICATE-----" begins a certificate.')}\nnext: x`)).toEqual([]);
});

test("a cut is said to be one only where nothing follows the digits", () => {
  const cut = base64(big).slice(0, 400);
  const causes = [cut, `${cut}\n  ca.crt: |`, `${cut}!${base64(big).slice(400)}`].map((text) =>
    scan(text)[0].error.message.replace(/.*damaged: | \(line.*/g, ""),
  );
  const either = "either a character that is not base64 does not belong in it, or it is cut off";
  expect(causes).toEqual(["it is cut off", either, either]);
});

test("heads that each claim all the digits after them use up an allowance", () => {
  const head = base64(certificate({ extensions: element(0xa3, sequence(Buffer.alloc(900_000))) }).subarray(0, 60));
  const words = ` ${base64(pattern(3000))} a `;
  expect(scan(`${head}${words}`.repeat(100)).at(-1).error.message).toMatch(/linear time/);
});

test("nothing of a key stays in the search's own room", () => {
  const isClear = () => !new Uint8Array(allocate(0).buffer).some(Boolean);
  const key = toDer(DECOYS.find((decoy) => String(decoy).includes("PRIVATE KEY")));
  for (const input of [base64(key), toPem(key), base64(toPem(key, "PRIVATE KEY"))]) {
    scan(input);
    expect([RegExp.input, SCRATCH.some(Boolean), isClear()]).toEqual(["", false, true]);
    expect(() => parseCertificate(input)).toThrow();
    expect([RegExp.input, isClear()]).toEqual(["", true]);
  }
});

test("a BEGIN line among a program's strings, or in a long text of another script, is no cut", () => {
  const line = "-----BEGIN CERTIFICATE-----";
  expect(listed(joined(line, [1, 2, 0x90, 3]))).toEqual([]);
  expect(listed(base64(`${line}${"で始まる".repeat(20)} See the manual.`))).toEqual([]);
});

test("text with a control character in it is not taken for a form's binary value", () => {
  expect(base64(big)).toContain("+");
  expect(listed(`cert=${base64(big).replaceAll("=", "")}%00`)).toEqual(["big"]);
});

test("a search within a pkcs12 function leaves the outer search's bytes alone", () => {
  const pkcs12 = () => scan(toPem(big).repeat(99) + base64(small)).slice(0, 0);
  const input = `${toPem(small)}store: ${base64(lockedStore([big], "x"))}\n${toPem(big)}`;
  for (const inner of [pkcs12, () => scan(toPem(big)).slice(0, 0)]) {
    const found = scan(input, { der: true, pkcs12: inner }).map(({ certificate }) => Buffer.from(certificate.der));
    expect(found).toEqual([small, big]);
  }
});

test("a block of YAML that is cut within or just after a BEGIN line is one problem, wherever it stands", () => {
  const block = (text) => `  a.crt: |\n${text.replace(/^(?=.)/gm, "    ")}\n`;
  const whole = block(toPem(small));
  for (let size = "-----B".length; size < 36; size++) {
    const cut = toPem(big).slice(0, size);
    expect(listed(block(cut) + whole), cut).toEqual(["damaged", "small"]);
    expect(listed(whole + block(cut)), cut).toEqual(["small", "damaged"]);
    expect(listed(`${block(toPem(small) + cut)}kind: Secret\n`), cut).toEqual(["small", "damaged"]);
  }
  for (const text of ["-----BEGIN PRIVATE KEY-----", "-----BEGIN CERTIFICATE----- is how one begins"])
    expect(listed(block(text) + whole)).toEqual(["small"]);
});

test.each(["\n", "\r\n"])("each line may have a prefix of 400 characters (line end %j)", (lineEnd) => {
  const prefix = `${"log entry: ".repeat(40).slice(0, 398)}: `;
  expect(listed(toPem(big).replace(/(.+)\n/g, `${prefix}$1${lineEnd}`))).toEqual(["big"]);
});

test.each(["subject", "issuer"])("a %s over the limit is not called corrupt", (field) =>
  expect(scan(certificate({ [field]: commonName("a".repeat(2 ** 20)) }))[0].error.message).toMatch(
    /over the limit of 1 MiB/,
  ),
);
