import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { Asn1Time } from "../../ts/index.js";
import { withAltNames } from "./containers.js";
import { certificate, commonName, element, toPem } from "./der.js";

/** The command's clock stands still here, so no test depends on today's date. Other programs keep theirs: Yarn would wait for ever. */
export const NOW = Date.UTC(2027, 0, 1);
const IS_COMMAND = "/(cli.js|openssl-bio)$/.test(process.argv[1])";
process.env.NODE_OPTIONS = `--import=data:text/javascript,if(${IS_COMMAND})Date.now=()=>${NOW}+1`;

export const CLI = resolve("dist/cli.js");
export const inDays = (days, fields) =>
  toPem(certificate({ notAfter: Asn1Time.from(new Date(NOW + days * 86_400_000)).toDer(), ...fields }));
export const named = (name, days) => inDays(days, { subject: commonName(name) });

export const forHost = (name, days) =>
  inDays(days, { subject: commonName(name), extensions: withAltNames(element(0x82, name)) });

export function folderWith(files) {
  const cwd = mkdtempSync(join(tmpdir(), "openssl-bio-folder-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  const run = (...args) => spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });
  /** With streams that claim to be a terminal's, and a clock that runs a second a look. */
  const onTerminal = (env, ...args) => {
    const pretend = `process.stdout.isTTY = process.stderr.isTTY = true; process.stdout.columns = ${env.COLUMNS};
      let now = 0; performance.now = () => (now += 1000);`;
    const options = { cwd, encoding: "utf8", env: { ...env, NODE_OPTIONS: process.env.NODE_OPTIONS } };
    return spawnSync(process.execPath, ["--import", `data:text/javascript,${pretend}`, CLI, ...args], options);
  };
  return { cwd, run, onTerminal };
}
