// What is an error, what a notice, and what is left out.
import { spawnSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CLI, folderWith, inDays, named } from "../support/command.js";
import { javaKeystore, ocspResponse } from "../support/containers.js";
import { certificate, commonName, crl, element, fixture, oid, sequence, time, toPem } from "../support/der.js";
import { joined, pattern } from "../support/helpers.js";
import { aesSafe, bmp, certificateBag, lockedStore, store } from "../support/pkcs12.js";

const rowsOf = ({ stdout }) => JSON.parse(stdout);
const failedFiles = (result) => rowsOf(result).flatMap(({ file, error }) => (error ? [file] : []));
const namesOf = (result) => rowsOf(result).map(({ commonName }) => commonName);
const KEY = toPem(pattern(48), "PRIVATE KEY");
const SHORTENED = "-----BEGIN CERTIFICATE-----\nMIIC...\n-----END CERTIFICATE-----\n";

test.each(["dates", "times"])(
  "for %s, a certificate file that gives none is an error, unless it is known",
  (command) => {
    const encrypted = sequence(sequence(oid("1.2.840.113549.1.5.13"), sequence()), element(4, pattern(300)));
    const broken = {
      "a.crt": "",
      "b.PEM": "<html><title>502 Bad Gateway</title>",
      "c.p12": "version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 2411\n",
      "d.bcfks": sequence(encrypted, sequence(element(4, pattern(64)))),
      "e.ubr": Buffer.concat([Buffer.of(0, 0, 0, 1, 0, 0, 0, 20), pattern(400)]),
      "f.cer": gzipSync(""),
      "g.cert": SHORTENED,
      "h.pem": `${KEY}<html>Not found</html>`,
      ...Object.fromEntries(["i.jks", "j.keystore", "k.pfx", "l.truststore"].map((name) => [name, "\n"])),
    };
    const harmless = {
      "key.pem": KEY,
      "request.pem": fixture("request.csr"),
      "dh.pem": toPem(pattern(48), "DH PARAMETERS"),
      "empty.jks": javaKeystore([]),
      "empty.p12": lockedStore([], ""),
      "empty.txt": "",
    };
    const { cwd, run } = folderWith({ ...broken, ...harmless, "good.pem": named("good", 9) });
    symlinkSync("empty.txt", join(cwd, "link.crt"));
    const result = run(command, ".", "--json");
    expect([failedFiles(result), result.status]).toEqual([[...Object.keys(broken), "link.crt"], 2]);
  },
);

test.each(["dates", "times"])("for %s, placeholders in a folder are one notice, and hide nothing", (command) => {
  const { run } = folderWith({ "README.md": SHORTENED + SHORTENED, "docs/a.md": SHORTENED + named("old", -1) });
  expect(run(command, ".")).toMatchObject({
    stderr: "openssl-bio: shortened certificates or placeholders were passed over in 2 files, such as README.md\n",
    status: 0,
  });
  expect(run(command, ".", "--checkend", "0", "--quiet")).toMatchObject({ stderr: "", status: 1 });
  expect(run(command, "README.md")).toMatchObject({ stderr: expect.stringMatching(/placeholder.*line 4/), status: 2 });
});

test("--ignore leaves out certificates by their whole name or serial number", () => {
  const bundle = ["Old Root / G1", "Old Root 2", "a.test"].map((name) => named(name, -1)).join("");
  const { run } = folderWith({ "a.pem": bundle + inDays(-1, { subject: commonName("b"), serial: [0x1f, 0x3a] }) });
  const ignoring = (...patterns) =>
    run("dates", ".", "--json", "--checkend=0", ...patterns.map((each) => `--ignore=${each}`));
  expect(namesOf(ignoring("Old Root*", "1f:3a"))).toEqual(["a.test"]);
  expect(namesOf(ignoring("Old Root", "a", "1F", "Old...G1"))).toEqual(["Old Root 2", "a.test", "b"]);
  expect([ignoring("01", "1F3A").status, ignoring("").status]).toEqual([0, 2]);
});

test("--exclude gives the same answer however the folder is spelt", () => {
  const files = ["live.crt", "ab.pem", "a/b.pem", "sub/x.crt", "old/x.pem", "gone/x.pem", "certs/x.pem", ".git/x.pem"];
  const { cwd, run } = folderWith(Object.fromEntries(files.map((file) => [`.top/${file}`, named(file, -1)])));
  symlinkSync(".top", join(cwd, "link"));
  const patterns = ["/*/*.crt", "*/live.crt", ".*/**", "a**/b.pem", ".top/old", `${cwd}/.top/gone`, "/certs"];
  for (const folder of [
    ".top",
    "./.top/",
    ".top/sub/..",
    join(cwd, ".top"),
    "link",
    `../${cwd.split("/").at(-1)}/.top`,
  ]) {
    const result = run("dates", folder, "--json", ...patterns.map((pattern) => `--exclude=${pattern}`));
    expect(namesOf(result), folder).toEqual(["ab.pem", "live.crt"]);
  }
});

test("a pattern for the top of a folder does not drop a folder of that name", () => {
  const { run } = folderWith({ "certs/a.pem": named("a", -1), "other/b.pem": named("b", 9) });
  const left = (pattern) => namesOf(run("dates", "certs", "other", "--json", "--exclude", pattern));
  expect([left("/certs"), left("certs"), left("./certs")]).toEqual([["a", "b"], ["b"], ["b"]]);
});

test("a file behind more links than the system follows is read", () => {
  const { cwd, run } = folderWith({ "in/a.pem": named("a", 9), "far/0": named("b", -1), "d0/c.pem": named("c", -1) });
  for (let step = 1; step <= 50; step++) {
    symlinkSync(`${step - 1}`, join(cwd, `far/${step}`));
    mkdirSync(join(cwd, `d${step}`));
    symlinkSync(`../d${step - 1}`, join(cwd, `d${step}/next`));
  }
  symlinkSync("../far/50", join(cwd, "in/file"));
  symlinkSync("../d50", join(cwd, "in/folder"));
  const result = run("dates", "in", "--json", "--checkend", "0");
  expect([namesOf(result), result.status]).toEqual([["a", "b", "c"], 1]);
});

test("the stores of one file share a limit on rounds", () => {
  // Each is over the limit of one store, so no work is done, but two are over the file's too.
  const costly = (index) => store([aesSafe([certificateBag(certificate())], "x", { rounds: 5_000_001 + index })]);
  const cheap = store([aesSafe([certificateBag(certificate())], "")], bmp(""));
  const { run } = folderWith({ "a.txt": [costly(0), costly(1), cheap].map((der) => toPem(der, "PKCS12")).join("") });
  const outcomes = rowsOf(run("dates", "a.txt", "--json")).map(
    (row) => row.error?.message.match(/[\d,]{9,}/)[0] ?? row.kind,
  );
  expect(outcomes).toEqual(["certificate", "5,000,000", "10,000,000"]);
});

describe.each(["dates", "times"])("%s", (command) => {
  const good = { "good.pem": named("good", 9) };

  test("a wildcard reaches a serial number only with four hex digits in a row, and no pattern hides a CRL", () => {
    const expired = inDays(-1, { serial: [0, 0xdb, 0xca, 0x12, 0x34] });
    const { run } = folderWith({ "a.pem": expired, "b.crl": crl({ nextUpdate: time("210101000000Z") }) });
    const statusWith = (file) => (pattern) => run(command, file, "--checkend=0", `--ignore=${pattern}`).status;
    expect(["db*", "*CA*", "DBC?1?34", "[abcd]*", "dbca*", "*12:34", "sub*"].map(statusWith("a.pem"))).toEqual([
      1, 1, 1, 1, 0, 0, 0,
    ]);
    expect(["*issuer*", "*"].map(statusWith("b.crl"))).toEqual([1, 1]);
  });

  test("a locked store is an error, whatever else its file holds", () => {
    const locked = toPem(lockedStore([certificate()], "x"), "PKCS12");
    const files = {
      "a.html": `<title>a</title>\n${locked}`,
      "b.txt": `${named("old", 9).replace(/^/gm, "# ")}\n${locked}`,
    };
    expect(failedFiles(folderWith({ ...good, ...files }).run(command, ".", "--json"))).toEqual(Object.keys(files));
  });

  test("a link that can't be followed is an error", () => {
    const { cwd, run } = folderWith(good);
    const links = { "a.pem": "a.pem", b: "c", c: "b", d: "good.pem/x", e: "a.pem/x", f: "gone" };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
    expect(failedFiles(run(command, ".", "--json"))).toEqual(Object.keys(links));
  });

  test("a certificate file that gives none is excused only if all of it is known", () => {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    const der = privateKey.export({ type: "pkcs8", format: "der" });
    const key = toPem(der, "PRIVATE KEY");
    const attributes = "Bag Attributes\n    localKeyID: 01 00\n    friendlyName: é\nKey Attributes: <No Attributes>\n";
    const known = [
      `# Made by hand\n\n${key}# The end`,
      `${attributes}${key}`.replaceAll("\n", "\r\n"),
      `Private-Key: (256 bit)\npriv:\n    0a:1b:\n    2c\npub:\n    04:5d\nASN1 OID: prime256v1\nNIST CURVE: P-256\n${key}`,
      `Public-Key: (16 bit)\nModulus:\n    00:c7:fb\nExponent: 65537 (0x10001)\n${toPem(pattern(48), "PUBLIC KEY")}`,
      toPem(pattern(8), "EC PARAMETERS") + key + fixture("request.csr"),
      privateKey.export({ type: "sec1", format: "pem", cipher: "aes-128-cbc", passphrase: "x" }),
      Buffer.from(`\ufeff${key}`, "utf16le"),
      key.replaceAll("\n", "\\n"),
      ...[der, der.toString("base64"), btoa(key), ocspResponse({})],
    ];
    const unknown = [
      `${key}{"type":"urn:ietf:params:acme:error:rateLimited","status":429}`,
      `${key}Error: too many requests\n`,
      `${key}null`,
      `curl: (6) Could not resolve host\n${key}`,
      `${attributes}${key}  {\n  "error": 1\n  }`,
      `${key}error:\n  code: 500\n`,
      `${key}subject=CN = a\n`,
      key.replace("-----END", "Error: disk full!\n-----END"),
      `${key}${attributes}`,
      joined(key, Buffer.alloc(900)),
      joined(der, "Not Found"),
      btoa(`${key}Not Found`),
      `${toPem(ocspResponse({}), "OCSP RESPONSE")}Not Found`,
    ];
    const filesOf = (name, list) => Object.fromEntries(list.map((content, at) => [`${name}${at + 10}.pem`, content]));
    const { run } = folderWith({ ...good, ...filesOf("known", known), ...filesOf("unknown", unknown) });
    expect(failedFiles(run(command, ".", "--json"))).toEqual(Object.keys(filesOf("unknown", unknown)));
  });

  test.each(["--json", "-n"])("output with %s that a file can't take is an error", (option) => {
    const { cwd } = folderWith({ "a.pem": named("a", 9).repeat(40) });
    const script = `ulimit -f $0; "${process.execPath}" "${CLI}" ${command} a.pem ${option} >out`;
    const within = (blocks) => spawnSync("sh", ["-c", script, blocks], { cwd, encoding: "utf8" });
    expect(within("1")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^[^\n]*can't write the output.*\n$/),
    });
    expect(within("999").status).toBe(0);
    expect(readFileSync(join(cwd, "out"), "utf8").match(/notAfter/g).length).toBe(40);
  });
});
