// Packs the package and installs it outside the checkout, beside a copy of app/ and of the examples.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function install({ provide }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "openssl-bio-consumer-")));
  const packed = JSON.parse(execFileSync("npm", ["pack", "--json", "--silent", "--pack-destination", folder]));
  // npm 11 prints an array, and npm 12 an object.
  const [{ filename }] = Object.values(packed);
  cpSync("tests/runtimes/app", folder, { recursive: true });
  cpSync("examples", join(folder, "examples"), { recursive: true });
  writeFileSync(
    join(folder, "chain.js"),
    `export default ${JSON.stringify(readFileSync("examples/chain.pem", "utf8"))};`,
  );
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  execFileSync("npm", ["install", "--offline", "--no-audit", "--no-fund", "--loglevel=error", `./${filename}`], {
    cwd: folder,
  });
  provide("consumer", folder);
  provide("tarball", join(folder, filename));
  return () => rmSync(folder, { recursive: true, force: true });
}
