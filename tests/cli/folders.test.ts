import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CLI, folderWith, inDays, named } from "../support/command.js";
import { tar, withAltNames } from "../support/containers.js";
import { certificate, crl, element, fixture, sequence } from "../support/der.js";
import { lockedStore } from "../support/pkcs12.js";

const filesOf = ({ stdout }) => JSON.parse(stdout).map(({ file }) => file);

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
    "store.p12": lockedStore([certificate({})], "secret"),
  });
  symlinkSync("gone.pem", join(cwd, "dangling.pem"));
  const { stdout, stderr, status } = run("dates", ".");
  expect([stdout.match(/^file=.*/gm), status]).toEqual([["file=a.pem", "file=mixed.tar"], 2]);
  expect(stderr).toMatch(
    /^.*cut.pem: .*cut off \(line 1\)\n.*mixed.tar: .*unpack.*\n.*store.p12: .*PKCS#12.*\n.*dangling.pem: no such file.*\n$/,
  );
  expect(folderWith({ "a.pem": named("a", 9), "b.gz": gzipSync(gzipSync("")) }).run("dates", ".")).toMatchObject({
    stderr: "openssl-bio: archives were not searched in 1 file: b.gz\n",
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

test("a path that goes up from a link leads where the system takes it", () => {
  const { cwd, run } = folderWith({
    "releases/2/app": "",
    "releases/certs/a.pem": named("expired", -1),
    "certs/a.pem": named("good", 9),
  });
  symlinkSync("releases/2", join(cwd, "current"));
  for (const path of ["current/../certs", "current/../certs/", "current/../certs/a.pem"]) {
    const result = run("dates", path, "--checkend", "0", "--json");
    expect([filesOf(result), result.status]).toEqual([["current/../certs/a.pem"], 1]);
  }
  expect(filesOf(run("dates", "./releases/../certs//", "--json"))).toEqual(["certs/a.pem"]);
  expect(run("dates", "missing/../certs").status).toBe(2);
});

test("names that are not UTF-8 are read, in a folder and as arguments", () => {
  const { cwd, run } = folderWith({});
  const latin1 = (path) => Buffer.concat([Buffer.from(`${cwd}/é-`), Buffer.from(path, "latin1")]);
  mkdirSync(latin1("\xfc"));
  writeFileSync(latin1("\xfc/caf\xe8.pem"), named("good", 9));
  writeFileSync(latin1("\xfc/caf\xe9.pem"), named("expired", -1));
  const expected = ["é-\udcfc/caf\udce8.pem", "é-\udcfc/caf\udce9.pem"];
  expect(filesOf(run("dates", ".", "--json"))).toEqual(expected);
  expect(run("dates", ".").stdout).toContain("file=é-\\udcfc/caf\\udce9.pem\n");
  for (const glob of ["*", "*/*"]) {
    const script = `"$0" "$1" dates ${glob} --json --checkend 0`;
    const result = spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd, encoding: "utf8" });
    expect([filesOf(result), result.status]).toEqual([expected, 1]);
  }
});

test("archives are counted in one line, also as base64 within a document", () => {
  const release = btoa(gzipSync(named("hidden", -1)).toString("base64"));
  const { run } = folderWith({
    "a.gz": gzipSync(gzipSync("")),
    "b.pem": named("b", 9),
    "helm.yaml": `${"# notes\n".repeat(1000)}data:\n  release: ${release}\n`,
    "with-ca.yaml": `release: ${release}\nca: ${btoa(named("ca", 9))}\n`,
  });
  expect(run("dates", ".")).toMatchObject({
    stderr: "openssl-bio: archives were not searched in 3 files, such as a.gz\n",
    status: 0,
  });
  expect(run("times", "with-ca.yaml").stderr).toContain("not searched in 1 file: with-ca.yaml");
});

const TREE = ["a.pem", "b.crt", "old/a.pem", "x/old/a.pem", "x/y/[c].pem", "x/y/old"];

test.each([
  [["old"], ["a.pem", "b.crt", "x/y/[c].pem"]],
  [["old/"], ["a.pem", "b.crt", "x/y/[c].pem", "x/y/old"]],
  [["/old"], ["a.pem", "b.crt", "x/old/a.pem", "x/y/[c].pem", "x/y/old"]],
  [
    ["./top/old", "x"],
    ["a.pem", "b.crt"],
  ],
  [["*.pem"], ["b.crt", "x/y/old"]],
  [["old/*.pem", "?.crt", "y"], ["a.pem"]],
  [["x/**/old", "[a-b].*"], ["x/y/[c].pem"]],
  [["[!a].???", "\\[c].pem", "ol", "old"], ["a.pem"]],
])("--exclude %j leaves %j", (patterns, left) => {
  const { run } = folderWith(Object.fromEntries(TREE.map((file) => [`top/${file}`, named("a", 9)])));
  const excludes = patterns.flatMap((pattern) => ["--exclude", pattern]);
  expect(filesOf(run("dates", "top", "--json", ...excludes))).toEqual(left.map((file) => `top/${file}`));
});

test("an excluded folder is not entered, and to exclude everything is an error", () => {
  const { cwd, run } = folderWith({ "a.pem": named("a", 9), ".git/cut.pem": named("b", 9).slice(0, 200) });
  symlinkSync("gone", join(cwd, ".git/dangling"));
  for (const args of [
    [".", "--exclude", ".*"],
    ["a.pem", ".git/", "--exclude=.git"],
    [cwd, "--exclude", `${cwd}/.git`],
  ])
    expect(run("dates", ...args)).toMatchObject({ stdout: expect.stringContaining("a.pem"), stderr: "", status: 0 });
  for (const path of [".", "a.pem"]) expect(run("dates", path, "--exclude", "*").status).toBe(2);
});
