// Runs the recipes of docs/monitoring.md on the installed command. Only their folders are replaced.
import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inConsumer } from "../runtimes/support/consumer.js";
import { folderWith, named } from "../support/command.js";
import { fixture } from "../support/der.js";

const recipe = (pattern) => pattern.exec(readFileSync("docs/monitoring.md", "utf8"))[1];

function runAmong(files, script) {
  const { cwd } = folderWith({ "package.json": "{}", ...files });
  symlinkSync(inConsumer("node_modules"), join(cwd, "node_modules"));
  const env = { ...process.env, PATH: inConsumer("node_modules/.bin") + delimiter + process.env.PATH };
  const local = script.replaceAll("/etc/myapp", "etc").replace("/var/lib/node_exporter", ".");
  return { cwd, ...spawnSync("sh", ["-c", local], { cwd, env, encoding: "utf8" }) };
}

const GOOD = { "etc/good.pem": named("good", 90) };

test("cron gets output only when something is wrong", () => {
  const job = recipe(/^17 6 \* \* \* (.*)$/m);
  expect(runAmong(GOOD, job)).toMatchObject({ stdout: "", stderr: "", status: 0 });
  expect(runAmong({ ...GOOD, "etc/soon.pem": named("soon", 9) }, job).stdout).toMatch(/^DAYS.*\n.*EXPIRING +soon.*\n$/);
});

test("cron hears of an archive, and of an expired certificate in the one that it unpacks", () => {
  const [folderJob, jarJob] = [/^17 6 \* \* \* (.*)$/m, /^18 6 \* \* \* (.*)$/m].map(recipe);
  expect(runAmong({ ...GOOD, "etc/a.gz": gzipSync("") }, folderJob).stderr).toContain("a.gz");
  const zipping = "python3 -m zipfile -c etc/app.jar old.pem";
  const { stdout, stderr } = runAmong({ ...GOOD, "old.pem": named("old", -1) }, `${zipping}; ${folderJob}; ${jarJob}`);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^DAYS.*\n.*EXPIRED +old.*\n$/), ""]);
});

test("the CI step fails for the project's own certificates alone", () => {
  const step = recipe(/^ {2}run: (.*)$/m);
  expect(runAmong({ ...GOOD, ".git/old.pem": named("old", -1) }, step).status).toBe(0);
  const readme = "-----BEGIN CERTIFICATE-----\nMIIC...\n-----END CERTIFICATE-----\n";
  expect(runAmong({ ...GOOD, "README.md": readme }, step).status).toBe(0);
  expect(runAmong({ ...GOOD, "old.pem": named("old", -1) }, step).status).toBe(1);
});

test("the Prometheus file has one series for each name, and tells of a file that can't be read", () => {
  const script = recipe(/^```sh\n(.*?)^```/ms);
  const metricsOf = (files) => readFileSync(join(runAmong(files, script).cwd, "certificates.prom"), "utf8");
  const files = { 'etc/a"\t.pem': String(fixture("leaf.pem")).repeat(2) };
  const series = String.raw`certificate_expiry_seconds{file="etc/a\"?.pem",name="CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH"} 1833152152`;
  expect(metricsOf(files)).toBe(`${series}\ncertificate_check_status 0\n`);
  expect(metricsOf({ ...files, "etc/cut.pem": named("a", 9).slice(0, 200) })).toBe(
    `${series}\ncertificate_check_status 2\n`,
  );
});
