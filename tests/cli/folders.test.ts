import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { Asn1Time } from "../../ts/index.js";
import { tar, withAltNames } from "../support/containers.js";
import { certificate, commonName, crl, element, fixture, sequence, toPem } from "../support/der.js";

const CLI = resolve("dist/cli.js");
const inDays = (days, fields) =>
  toPem(certificate({ notAfter: Asn1Time.from(new Date(Date.now() + days * 86_400_000)).toDer(), ...fields }));
const named = (name, days) => inDays(days, { subject: commonName(name) });

function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), "openssl-bio-folder-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });
  /** With streams that claim to be a terminal's, and a clock that runs a second a look. */
  const onTerminal = (env, ...args) => {
    const pretend =
      "process.stdout.isTTY = process.stderr.isTTY = true; let now = 0; performance.now = () => (now += 1000);";
    const options = { cwd, encoding: "utf8", env };
    return spawnSync(process.execPath, ["--import", `data:text/javascript,${pretend}`, CLI, ...args], options);
  };
  return { cwd, run, onTerminal };
}

test("a folder is searched through subfolders and links, each file once, and others are passed over", () => {
  const { cwd, run } = folderWith({
    "in/z.pem": named("z", 9),
    "in/deep/er/a": named("a", 9),
    "in/key.csr": fixture("request.csr"),
    "in/empty": "",
    "out/b.pem": named("b", 9),
  });
  for (const [target, link] of [
    ["..", "in/deep/up"],
    ["z.pem", "in/0123abcd.0"],
    ["../out", "in/linked"],
    ["loop", "in/loop"],
  ])
    symlinkSync(target, join(cwd, link));
  execFileSync("mkfifo", [join(cwd, "in/pipe")]);
  const { stdout, stderr, status } = run("dates", "in", "--json");
  expect([JSON.parse(stdout).map(({ file }) => file), stderr, status]).toEqual([
    ["in/deep/er/a", "in/z.pem", "in/linked/b.pem"],
    "",
    0,
  ]);
});

test("what is damaged, unreadable or encrypted is reported, and an archive is mentioned", () => {
  const { cwd, run } = folderWith({
    "a.pem": named("a", 9),
    "cut.pem": named("b", 9).slice(0, 200),
    "mixed.tar": tar([named("c", 9), gzipSync("")]),
    "store.p12": fixture("no-keys.p12"),
  });
  symlinkSync("gone.pem", join(cwd, "dangling.pem"));
  const { stdout, stderr, status } = run("dates", ".");
  expect([stdout.match(/^file=.*/gm), status]).toEqual([["file=a.pem"], 2]);
  expect(stderr).toMatch(
    /^.*cut.pem: .*cut off\n.*mixed.tar: .*unpack.*\n.*store.p12: .*PKCS#12.*\n.*dangling.pem: no such file.*\n$/,
  );
  expect(folderWith({ "a.pem": named("a", 9), "b.gz": gzipSync("") }).run("dates", ".")).toMatchObject({
    stderr: "openssl-bio: b.gz: an archive, which was not searched\n",
    status: 0,
  });
});

test("finding none is an error", () => {
  expect(folderWith({ "notes.txt": "none" }).run("dates", ".", "--checkend", "0")).toMatchObject({
    stderr: expect.stringContaining("no certificate was found"),
    status: 2,
  });
});

const MIXED = {
  "a.pem": named("later\x1b[2J", 400.5) + named("gone", -1.5),
  "b.pem": inDays(5.5, {
    subject: sequence(),
    extensions: withAltNames(element(0x82, "short.test"), element(0x82, "b.test")),
  }),
  "c.crl": crl({ nextUpdate: [] }),
};

test("--table has the soonest first, and falls back on an alternative name", () => {
  const { stdout, status } = folderWith(MIXED).run("dates", ".", "--table");
  expect([stdout.replace(/\w{3} [ \d]\d [\d:]+ \d+ GMT/g, (date) => "#".repeat(date.length)), status]).toEqual([
    [
      "DAYS LEFT  EXPIRES                   NAME              FILE",
      "       -2  ########################  gone              a.pem",
      "        5  ########################  DNS:short.test    b.pem",
      "      400  ########################  later\\u001b[2J    a.pem",
      "        -  NONE                      CRL of CN=issuer  c.crl\n",
    ].join("\n"),
    0,
  ]);
});

test("a terminal gets colour, unless NO_COLOR is set, and progress that is wiped", () => {
  const { onTerminal } = folderWith(MIXED);
  const { stdout, stderr } = onTerminal({}, "dates", ".", "--table");
  expect(stdout.match(/\[3\dm/g)).toEqual(["[31m", "[33m", "[32m", "[32m"]);
  expect([stderr.includes("Searching: 2 files"), stderr.endsWith("\r\x1b[K")]).toEqual([true, true]);
  expect(onTerminal({ NO_COLOR: "1" }, "dates", ".", "--table").stdout).not.toContain("\x1b");
});

test("altNames is a line only where the subject is empty, and always in JSON", () => {
  const { run } = folderWith({ ...MIXED, "leaf.pem": fixture("leaf.pem") });
  expect(run("dates", ".").stdout.match(/^.*\naltNames=.*/gm)).toEqual([
    "subject=\naltNames=DNS:short.test, DNS:b.test",
  ]);
  expect(JSON.parse(run("dates", "leaf.pem", "--json").stdout)).toMatchObject([
    { commonName: "www.example.com", altNames: ["DNS:www.example.com"] },
  ]);
});

test.each([
  ["5d", 0],
  ["6d", 1],
  ["131h", 0],
  ["133h", 1],
])("with 5.5 days left, --checkend %s exits with %d", (period, status) => {
  expect(folderWith(MIXED).run("dates", "b.pem", "--checkend", period).status).toBe(status);
});
