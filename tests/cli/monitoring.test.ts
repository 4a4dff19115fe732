import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderWith, inDays, named } from "../support/command.js";
import { ocspEntry, ocspResponse } from "../support/containers.js";
import { commonName, crl, fixture, time, toDer } from "../support/der.js";

const early = inDays(40_000, { subject: commonName("early"), notBefore: time("21000101000000Z") });

test.each([["dates"], ["dates", "--table"], ["dates", "--json"], ["times"], ["times", "--json"]].map((args) => [args]))(
  "%j with --quiet prints only what is expiring, and errors",
  (args) => {
    const { run } = folderWith({ "good.pem": named("a", 90), "soon.pem": named("b", 9), "a.gz": gzipSync("") });
    const quietly = (period, ...paths) => run(...args, "--quiet", "--checkend", period, ".", ...paths);
    expect(quietly("1d")).toMatchObject({ stdout: "", stderr: "", status: 0 });
    const { stdout, stderr, status } = quietly("30d");
    expect([stdout.match(/\w+\.pem/g), stderr, status]).toEqual([["soon.pem"], "", 1]);
    expect(quietly("1d", "gone")).toMatchObject({ stderr: "openssl-bio: gone: no such file or folder\n", status: 2 });
  },
);

test("a piped table marks the rows that fail, and those that are not valid yet", () => {
  const { run } = folderWith({ a: named("gone", -1), b: named("soon", 9), c: named("fine", 90), d: early });
  const { stdout, stderr } = run("dates", ".", "--table", "--checkend", "30d");
  expect(stdout.split("\n").map((line) => line.slice(37))).toEqual([
    "STATUS         NAME   FILE",
    "EXPIRED        gone   a",
    "EXPIRING       soon   b",
    "               fine   c",
    "NOT YET VALID  early  d",
    "",
  ]);
  expect(stderr).toBe("openssl-bio: d: early is not valid yet: it starts on Jan  1 00:00:00 2100 GMT (line 1)\n");
  expect([run("dates", "d").status, run("dates", "d", "--checkend", "30d").status]).toEqual([0, 2]);
});

test("long and wide names keep the table's columns", () => {
  const { run } = folderWith({
    a: named(`start${"-".repeat(90)}end`, 1),
    b: named("証".repeat(50), 2),
    c: named("e\u0301", 3),
  });
  expect(
    run("dates", ".", "--table")
      .stdout.split("\n")
      .slice(1, 4)
      .map((line) => line.slice(37)),
  ).toEqual([
    `start${"-".repeat(33)}...${"-".repeat(36)}end  a`,
    `${"証".repeat(19)}...${"証".repeat(19)}   b`,
    `e\u0301${" ".repeat(79)}  c`,
  ]);
});

test("--json has the expiry in Unix seconds", () => {
  const { run } = folderWith({ leaf: fixture("leaf.pem"), list: crl(), open: crl({ nextUpdate: [] }) });
  const expiries = (command) => JSON.parse(run(command, ".", "--json").stdout).map((row) => row.expiresUnix);
  expect(expiries("dates")).toEqual([1_833_152_152, 1_893_456_000, null]);
  expect(expiries("times")).toEqual([undefined, 1_833_152_152, undefined, 1_893_456_000, undefined]);
});

test("times --checkend catches a stale OCSP response whose signer is good", () => {
  const response = (nextUpdate) =>
    ocspResponse({ certificates: [toDer(named("signer", 900))], entries: [ocspEntry({ nextUpdate })] });
  const { run } = folderWith({ stale: response("20200101000000Z"), fresh: response("22000101000000Z") });
  expect(run("times", "fresh", "--checkend", "0").status).toBe(0);
  expect(run("times", ".", "--checkend", "0", "--quiet")).toMatchObject({
    stdout: "file=stale\nocsp.nextUpdate=Jan  1 00:00:00 2020 GMT\nocsp.expiring=true\n\n",
    status: 1,
  });
  expect(run("times", "fresh", "--checkend", "901d", "--quiet").stdout).toContain("certificate.expiring=true");
});
