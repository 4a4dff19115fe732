// Parcel 2 ignores the package's `exports` unless it is told to read them.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inConsumer, run, tool } from "./support/consumer.js";

const [, LINE_OF_THE_MANUAL] = /`("@parcel\/resolver-default".*?)`/.exec(readFileSync("docs/runtimes.md", "utf8"));

function bundle(name, program, settings) {
  const project = inConsumer(name);
  cpSync(inConsumer("node_modules/openssl-bio"), join(project, "node_modules/openssl-bio"), { recursive: true });
  // Parcel takes the folder of the lock file for the project's root.
  writeFileSync(join(project, "package-lock.json"), "{}");
  writeFileSync(join(project, "package.json"), JSON.stringify({ browserslist: "chrome 120", ...settings }));
  writeFileSync(join(project, "app.js"), program);
  run(tool("parcel"), ["build", "app.js", "--no-source-maps", "--no-cache", "--no-autoinstall"], "", project);
  const app = readFileSync(join(project, "dist/app.js"));
  return { size: gzipSync(app).length, output: run(process.execPath, ["--input-type=module"], app) };
}

test("with no setting, Parcel takes only what is used from the root", () => {
  const program = 'import { formatTime } from "openssl-bio"; console.log(formatTime("150203005552Z"));';
  const { size, output } = bundle("parcel-root", program, {});
  expect(output).toBe("Feb  3 00:55:52 2015 GMT\n");
  expect(size).toBeLessThan(12_000);
});

test("with the manual's line, Parcel finds the other entry points", () => {
  const program = `import { formatTime } from "openssl-bio/time";
    import { parseCertificate } from "openssl-bio/x509";
    import { readCertificates } from "openssl-bio/certificates";
    import { inspectCertificate } from "openssl-bio/details";
    import { openPkcs12 } from "openssl-bio/pkcs12";
    const pem = ${JSON.stringify(readFileSync("tests/fixtures/leaf.pem", "utf8"))};
    console.log(formatTime(parseCertificate(pem).notAfter), String(readCertificates(pem).length), typeof openPkcs12);
    console.log(inspectCertificate(pem).publicKey.algorithm);`;
  const { output } = bundle("parcel-subpaths", program, JSON.parse(`{ ${LINE_OF_THE_MANUAL} }`));
  expect(output).toBe("Feb  3 00:55:52 2028 GMT 1 function\nrsaEncryption\n");
});
