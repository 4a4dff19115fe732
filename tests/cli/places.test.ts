// The command says where each certificate and each problem stands.
import { expect, test } from "vitest";
import { folderWith, named } from "../support/command.js";
import { ocspResponse } from "../support/containers.js";
import { certificate, crl, toDer, toPem } from "../support/der.js";
import { lockedStore } from "../support/pkcs12.js";

const secret = (pem) => `  tls.crt: ${Buffer.from(pem).toString("base64")}\n`;
const YAML = `data:\n${secret(named("good", 9))}${secret(named("cut", 9).slice(0, 150))}${secret(named("old", -1))}`;

test("a problem is reported with its line, and the file's other certificates are still listed", () => {
  const { run } = folderWith({ "all.yaml": YAML + secret(lockedStore([certificate()], "x")) });
  const { stdout, stderr, status } = run("dates", "all.yaml", "--json", "--checkend", "0");
  const rows = JSON.parse(stdout);
  expect(rows.map(({ line, commonName, error }) => [line, commonName ?? error.code])).toEqual([
    [2, "good"],
    [4, "old"],
    [3, "BAD_CERTIFICATE"],
    [5, "NO_CERTIFICATE"],
  ]);
  expect([rows[0].offset, status]).toEqual([YAML.indexOf("LS0t"), 2]);
  expect(stderr).toMatch(/^.*all.yaml: Certificate 2 .*cut off \(line 3\)\n.*--password-file FILE \(line 5\)\n$/);
  expect(run("times", "all.yaml").stdout.match(/notAfter/g).length).toBe(2);
});

test("-n adds the line to the table's FILE and to the plain output", () => {
  const { run } = folderWith({ "a.pem": toPem(crl(), "X509 CRL") + named("a", 9), "b.der": toDer(named("b", 19)) });
  expect(run("dates", ".", "-n", "--table").stdout.match(/\S+$/gm)).toEqual(["FILE", "a.pem:6", "b.der", "a.pem:1"]);
  expect(run("dates", ".", "--line-number").stdout.match(/^line=.*/gm)).toEqual(["line=6", "line=1", "line=NONE"]);
  expect(run("dates", ".").stdout).not.toContain("line=");
  expect(run("times", ".", "-n").stdout.match(/^line=.*\n\w+/gm)).toEqual([
    "line=1\ncrl",
    "line=6\ncertificate",
    "line=NONE\ncertificate",
  ]);
  expect(run("times", ".").stdout).not.toContain("line=");
});

test("times lists every object's dates with its place, even beside a cut certificate", () => {
  const staple = `staple: ${ocspResponse({}).toString("base64")}\n`;
  const { run } = folderWith({ "a.yaml": staple + staple + secret(named("cut", 9).slice(0, 150)) });
  const rows = JSON.parse(run("times", "a.yaml", "--json").stdout);
  expect(rows.map(({ line, field, error }) => `${line} ${field ?? error.code}`).join()).toBe(
    "1 producedAt,1 thisUpdate,2 producedAt,2 thisUpdate,3 BAD_CERTIFICATE",
  );
  expect(rows[2].offset).toBeGreaterThan(staple.length);
});

test.each([40, 60, 80, 100])("on a terminal of %d columns the table fits, and keeps the line", (columns) => {
  const { onTerminal } = folderWith({ "deploy/clusters/production/europe/all.yaml": `\n${named("n".repeat(60), -1)}` });
  const args = ["dates", ".", "--table", "-n", "--checkend", "0"];
  const [head, row] = onTerminal({ COLUMNS: columns, NO_COLOR: "1" }, ...args).stdout.split("\n");
  expect([row.length, head.includes("EXPIRES")]).toEqual([columns, columns >= 80]);
  expect(row).toMatch(/-2 .*EXPIRED +n+\.\.\.n+ +dep.*l:2$/);
});
