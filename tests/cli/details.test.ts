import { expect, test } from "vitest";
import { inspectCertificate } from "../../ts/details.js";
import { folderWith } from "../support/command.js";
import { fixture, toPem } from "../support/der.js";
import { withExtensions } from "../support/extensions.js";

const leaf = inspectCertificate(fixture("leaf.pem"));
const files = {
  "leaf.pem": fixture("leaf.pem"),
  "list.crl": fixture("list.crl"),
  "odd.pem": toPem(withExtensions([["2.5.29.19", "junk"]])),
  "holder.der": withExtensions([["1.2.3", `\n${fixture("root.pem")}`]]),
};

test("--details adds lines to a certificate, and none to a CRL", () => {
  const { run } = folderWith(files);
  const { stdout, status } = run("dates", "--details", "leaf.pem");
  expect(stdout).toContain(run("dates", "leaf.pem").stdout.trim());
  expect(stdout).toMatch(/^isCa=false\nkeyAlgorithm=rsaEncryption\nkeyBits=2048\n/m);
  expect(stdout).toContain(`\nsha256Fingerprint=${leaf.sha256Fingerprint}\n`);
  expect(status).toBe(0);
  expect(run("dates", "--details", "list.crl").stdout).toBe(run("dates", "list.crl").stdout);
});

test("with --json it adds every field that is not bytes", () => {
  const [row, holder] = JSON.parse(
    folderWith(files).run("dates", "--details", "--json", "leaf.pem", "holder.der").stdout,
  );
  expect(Object.keys(leaf).filter((field) => !(field in row))).toEqual(["der"]);
  expect(row.publicKey).toEqual({ algorithm: "rsaEncryption", bits: 2048, curve: null });
  expect(row.extensions).toEqual(leaf.extensions.map(({ oid, critical }) => ({ oid, critical })));
  expect(holder.subjectAttributes).toEqual([{ name: "CN", value: "subject" }]);
});

test("where the details can't be read, the dates are listed beside the error", () => {
  expect(folderWith(files).run("dates", "--details", "odd.pem")).toMatchObject({
    stdout: expect.stringContaining("notAfter=Jan  1 00:00:00 2030 GMT"),
    stderr: expect.stringMatching(/odd\.pem.*basicConstraints extension is corrupt/),
    status: 2,
  });
});
