// Runs the recipes of docs/monitoring.md on the installed command. Only their folders are replaced.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inConsumer } from "../runtimes/support/consumer.js";
import { folderWith, inDays, NOW, named } from "../support/command.js";
import { withAltNames } from "../support/containers.js";
import { crl, fixture, sequence } from "../support/der.js";
import { dnsName } from "../support/extensions.js";

const recipe = (pattern) => pattern.exec(readFileSync("docs/monitoring.md", "utf8"))[1];

function runAmong(files, script) {
  const { cwd } = folderWith({ "package.json": "{}", ...files });
  symlinkSync(inConsumer("node_modules"), join(cwd, "node_modules"));
  const env = { ...process.env, PATH: inConsumer("node_modules/.bin") + delimiter + process.env.PATH };
  const local = script.replace(/\/etc\/(myapp|letsencrypt)/g, "etc").replace("/var/lib/node_exporter", ".");
  return { cwd, ...spawnSync("sh", ["-c", local], { cwd, env, encoding: "utf8" }) };
}

/** cron ends a command at a "%" that has no backslash. */
const cronJob = (minute) =>
  recipe(new RegExp(`^${minute} 6 \\* \\* \\* (.*)$`, "m"))
    .split(/(?<!\\)%/)[0]
    .replaceAll("\\%", "%");
const GOOD = { "etc/good.pem": named("good", 9000) };

test("cron gets output only when something is wrong", () => {
  const job = cronJob(17);
  expect(runAmong(GOOD, job)).toMatchObject({ stdout: "", stderr: "", status: 0 });
  expect(runAmong({ ...GOOD, "etc/soon.pem": named("soon", 9) }, job).stdout).toMatch(/^DAYS.*\n.*EXPIRING +soon.*\n$/);
});

test("cron hears of an archive, and of an expired certificate in the one that it unpacks", () => {
  const [folderJob, jarJob] = [17, 18].map(cronJob);
  expect(runAmong({ ...GOOD, "etc/a.zip": "PK\x03\x04" }, folderJob).stderr).toContain("a.zip");
  const zipping = "python3 -m zipfile -c etc/app.jar old.pem";
  const { stdout, stderr } = runAmong({ ...GOOD, "old.pem": named("old", -1) }, `${zipping}; ${folderJob}; ${jarJob}`);
  expect([stdout, stderr]).toEqual([expect.stringMatching(/^DAYS.*\n.*EXPIRED +old.*\n$/), ""]);
});

test("certbot's job follows the links in live/, and passes what archive/ keeps", () => {
  const files = {
    "etc/archive/1.pem": named("old", -1),
    "etc/archive/2.pem": named("new", 60),
    "etc/live/README": "words",
  };
  const outcomeWith = (current) => runAmong(files, `ln -s ../archive/${current} etc/live/cert.pem; ${cronJob(19)}`);
  expect(outcomeWith("2.pem")).toMatchObject({ stdout: "", stderr: "", status: 0 });
  expect(outcomeWith("1.pem").status).toBe(1);
});

test("the CI step fails for the project's own certificates alone", () => {
  const step = recipe(/^ {2}run: (.*)$/m);
  expect(runAmong({ ...GOOD, ".git/old.pem": named("old", -1) }, step).status).toBe(0);
  const readme = "-----BEGIN CERTIFICATE-----\nMIIC...\n-----END CERTIFICATE-----\n";
  expect(runAmong({ ...GOOD, "README.md": readme }, step).status).toBe(0);
  expect(runAmong({ ...GOOD, "old.pem": named("old", -1) }, step).status).toBe(1);
});

test("the other CI step passes a repository with no certificate, and nothing else", () => {
  const step = recipe(/^ {2}run: >\n(.*?)^```/ms).replace(/\n +/g, " ");
  const statusAmong = (files, script = step) =>
    runAmong(files, `bash -eo pipefail -c '${script.replaceAll("'", "'\\''")}'`).status;
  expect([{}, GOOD].map((files) => statusAmong(files))).toEqual([0, 0]);
  for (const files of [{ "old.pem": named("old", -1) }, { "site.crt": "" }])
    expect(statusAmong(files)).toBeGreaterThan(0);
  expect(statusAmong(GOOD, step.replace("dates", "date"))).toBeGreaterThan(0);
});

test("a Helm release's Secret fails the check until it is left out", () => {
  const release = `data:\n  release: ${btoa(gzipSync(named("old", -1)).toString("base64"))}\n`;
  const files = { ...GOOD, "etc/sh.helm.release.v1.app.v1.yaml": release };
  const leftOut = `${cronJob(17)} ${recipe(/`(--exclude 'sh.helm.*?)`/)}`;
  expect([cronJob(17), leftOut].map((job) => runAmong(files, job).status)).toEqual([2, 0]);
  const kubectl = `kubectl() { cat etc/good.pem; case "$*" in *type!=helm.sh/release.v1) ;; *) cat etc/sh.*;; esac; }`;
  expect(runAmong(files, `${kubectl}; ${recipe(/^(kubectl .*)/m)}`).status).toBe(0);
});

const PROMTOOL = execFileSync("scripts/promtool.sh", { encoding: "utf8" }).trim();

function metricsOf(files) {
  const metrics = readFileSync(
    join(runAmong(files, recipe(/^(#!\/bin\/sh\n.*?)^```/ms)).cwd, "certificates.prom"),
    "utf8",
  );
  execFileSync(PROMTOOL, ["check", "metrics"], { input: metrics });
  return metrics.match(/^\w.*/gm);
}

test("the Prometheus file has one series for each name, and tells of a file that can't be read", () => {
  const files = { 'etc/a"\t.pem': String(fixture("leaf.pem")).repeat(2) };
  const series = String.raw`certificate_expiry_seconds{file="etc/a\"?.pem",name="CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH"} 1833152152`;
  const time = expect.stringMatching(/^certificate_check_time_seconds \d+$/);
  expect(metricsOf(files)).toEqual([series, "certificate_check_status 0", time]);
  expect(metricsOf({ ...files, "etc/cut.pem": named("a", 9).slice(0, 200) })).toEqual([
    series,
    "certificate_check_status 2",
    time,
  ]);
});

test("certificates with no subject stay apart", () => {
  const nameless = (name) => inDays(9, { subject: sequence(), extensions: withAltNames(dnsName(name)) });
  const files = {
    "etc/a.pem": nameless("a.test") + nameless("b.test") + inDays(9, { subject: sequence() }),
    "etc/b.crl": crl(),
  };
  expect(
    metricsOf(files)
      .join()
      .match(/(?<=name=")[^"]*/g),
  ).toEqual(["01", "DNS:a.test", "DNS:b.test", "CN=issuer"]);
});

test("the rules fire for an expiry, a failure, a stale file and a missing one", () => {
  const { cwd } = folderWith({ "rules.yaml": recipe(/^(groups:\n.*?)^```/ms) });
  const scenario = (values, firing) => ({
    interval: "1m",
    input_series: Object.entries(values).map(([name, value]) => ({
      series: `certificate_${name}`,
      values: `${value}x300`,
    })),
    alert_rule_test: ["Expiring", "CheckFailed", "CheckStopped"].map((name) => ({
      eval_time: "4h",
      alertname: `Certificate${name}`,
      exp_alerts: name === firing ? [{}] : [],
    })),
  });
  const well = { expiry_seconds: NOW / 1000, check_status: 0, check_time_seconds: 3.5 * 3600 };
  const tests = [
    scenario(well, undefined),
    scenario({ ...well, expiry_seconds: 29 * 86_400 }, "Expiring"),
    scenario({ ...well, check_status: 2 }, "CheckFailed"),
    scenario({ ...well, check_time_seconds: 0 }, "CheckStopped"),
    scenario({}, "CheckStopped"),
  ];
  writeFileSync(join(cwd, "test.json"), JSON.stringify({ rule_files: ["rules.yaml"], tests }));
  expect(spawnSync(PROMTOOL, ["test", "rules", "test.json"], { cwd, encoding: "utf8" })).toMatchObject({
    stderr: "",
    status: 0,
  });
});
