import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { Asn1Time } from "../../ts/index.js";
import { NOW } from "../support/command.js";
import { ocspResponse } from "../support/containers.js";
import { certificate, commonName, crl, fixture, toPem } from "../support/der.js";

const run = (args, input?) => spawnSync(process.execPath, ["dist/cli.js", ...args], { input, encoding: "utf8" });
const expiringIn = (seconds) => certificate({ notAfter: Asn1Time.from(new Date(NOW + seconds * 1000)).toDer() });

test("time prints each value, and goes on after a bad one", () => {
  expect(run(["time", "150203005552Z", "nope", "2050-01-01T01:00:00+01:00"])).toMatchObject({
    stdout: "Feb  3 00:55:52 2015 GMT\nJan  1 00:00:00 2050 GMT\n",
    stderr: expect.stringContaining('"nope"'),
    status: 2,
  });
  expect(JSON.parse(run(["time", "--json", "--format=iso8601", "150203005552Z"]).stdout)).toEqual([
    {
      input: "150203005552Z",
      type: "UTCTime",
      text: "150203005552Z",
      printed: "2015-02-03 00:55:52Z",
      iso: "2015-02-03T00:55:52Z",
    },
  ]);
});

test("dates lists names, dates and days left", () => {
  const { stdout, status } = run(["dates"], expiringIn(10.5 * 86_400));
  expect(stdout).toMatch(
    /^file=-\nkind=certificate\nsubject=CN=subject\nissuer=CN=issuer\nserialNumber=01\nnotBefore=Jan {2}1 00:00:00 2020 GMT\nnotAfter=.* GMT\ndaysLeft=10\n\n$/,
  );
  expect(status).toBe(0);
  expect(run(["dates", "--checkend", "0"], crl({ nextUpdate: [] }))).toMatchObject({
    stdout: expect.stringContaining("nextUpdate=NONE"),
    status: 0,
  });
});

test("one bad file doesn't hide the others", () => {
  const files = ["request.csr", "missing", "chain.p7b"].map((name) => `tests/fixtures/${name}`);
  const { stdout, stderr, status } = run(["dates", "--json", "--checkend", "99999999999", ...files]);
  expect(JSON.parse(stdout).map((row) => row.kind ?? row.error.code)).toEqual([
    "NO_CERTIFICATE",
    "ENOENT",
    "certificate",
    "certificate",
    "crl",
  ]);
  expect([stderr.trim().split("\n").length, status]).toEqual([2, 2]);
});

test.each([
  [3600, 60, 0],
  [3600, 7200, 1],
  [-60, 0, 1],
])("expiring in %d s, --checkend %d exits with %d", (left, checkend, status) => {
  expect(run(["dates", "-", "--checkend", String(checkend)], expiringIn(left)).status).toBe(status);
});

test("no control character reaches the terminal", () => {
  const name = "\x1b[2J\u009b\u202e\x7f";
  const input = certificate({ subject: commonName(name) });
  for (const args of [["dates"], ["dates", "--json"], ["dates", name], ["time", name], [name], [`--${name}`]]) {
    const { stdout, stderr } = run(args, input);
    expect(stdout + stderr).toMatch(/^[ -~\n]+$/);
  }
  expect(JSON.parse(run(["dates", "--json"], input).stdout)[0].subject).toBe("CN=\\1B[2J\u009b\u202e\\7F");
});

test("a closed pipe is no crash, and --checkend still answers", async () => {
  const child = spawn(process.execPath, ["dist/cli.js", "dates", "--checkend", "0"]);
  child.stdin.end(String(fixture("root.pem")).repeat(3000) + toPem(expiringIn(-60)));
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect([stderr.join(""), status]).toEqual(["", 1]);
});

test.each([
  [[]],
  [["time"]],
  [["nope"]],
  [["dates", "--nope"]],
  [["dates", "--table", "--json"]],
  [["times", "--table"]],
  [["time", "150203005552Z", "--checkend", "1d"]],
  [["dates", "--quiet"]],
  [["dates", "--exclude", ""]],
  [["dates", "--exclude", "[z-a]"]],
  [["dates", "--password-file", "missing"]],
  [["dates", "--checkend", "1m"]],
  [["dates", "--checkend", "soon"]],
  [["time", "x", "--format", "x"]],
])("%j is a usage error", (args) => {
  expect(run(args)).toMatchObject({ stdout: "", stderr: expect.stringContaining("--help"), status: 2 });
});

test("time takes what people paste, quoted or not", () => {
  for (const words of [
    ["notAfter=Feb  3 00:55:52 2028 GMT"],
    "Thu, 03 Feb 2028 00:55:52 GMT".split(" "),
    ["20280203T005552Z"],
  ])
    expect(run(["time", ...words])).toMatchObject({ stdout: "Feb  3 00:55:52 2028 GMT\n", status: 0 });
});

test("times lists every date", () => {
  expect(run(["times"], ocspResponse({})).stdout).toBe(
    "file=-\nocsp.producedAt=Jan  2 00:00:00 2026 GMT\nocsp.thisUpdate=Jan  1 00:00:00 2026 GMT\n\n",
  );
  const { stdout, status } = run(["times", "-", "missing", "--json", "--format=iso8601"], crl({ nextUpdate: [] }));
  expect([JSON.parse(stdout), status]).toMatchObject([
    [{ file: "-", kind: "crl", field: "thisUpdate", time: "2020-01-01 00:00:00Z" }, { error: { code: "ENOENT" } }],
    2,
  ]);
});

test.each([
  ["dates missing.pem", "missing.pem: no such file or folder"],
  ["dates a.test:8443", "openssl s_client -connect a.test:8443 -showcerts </dev/null | openssl-bio dates"],
  ["dates https://a.test/path", "s_client -connect a.test:443 "],
  ["x509 -in f -noout -enddate", "here it is: openssl-bio dates f ("],
  ["x509 -inform DER -in f;g -checkend 60", "here it is: openssl-bio dates 'f;g' --checkend 60 ("],
  ["dates f -checkend 60", "here it is: openssl-bio dates f --checkend 60 ("],
  ["ocsp -respin f -text", "here it is: openssl-bio times f ("],
  ["dates -x", ": there is no option -x ("],
  ["dates -qv", ": there is no option -q ("],
  ["dates --password=secret", ": there is no option --password; a password is taken only from --password-file"],
  ["time 1833152152", "Unix seconds, give 2028-02-03T00:55:52Z"],
  ["time 1833152152000", "Unix milliseconds, give 2028-02-03T00:55:52Z"],
])("%s is answered in plain words", (line, words) => {
  expect(run(line.split(" "))).toMatchObject({ stderr: expect.stringContaining(words), status: 2 });
});

test("--help and --version", () => {
  expect(run(["--help"])).toMatchObject({ stdout: expect.stringContaining("--checkend"), status: 0 });
  expect(run(["--help"]).stdout).not.toMatch(/^.{80}/m);
  expect(run(["--version"]).stdout).toMatch(/^openssl-bio \d+\.\d+\.\d+ \(OpenSSL 3\.5\.\d+\)\n$/);
});
