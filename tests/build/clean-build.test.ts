import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "./scratch.js";

const env = { ...process.env, MAKEFLAGS: "" };
const hashes = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(`${folder}/${name}`).isFile())
    .sort()
    .map(
      (name) =>
        `${name} ${createHash("sha256")
          .update(readFileSync(`${folder}/${name}`))
          .digest("hex")}`,
    );
const demo = (...settings) => spawnSync("make", ["demo", ...settings], { env, encoding: "utf8" });

test("an install from git builds from nothing, to the same bytes, and runs", () => {
  const at = scratchFolder();
  const run = (folder, command, ...args) =>
    execFileSync(command, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
  const files = run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard")
    .split("\n")
    .filter(existsSync);
  for (const file of files) cpSync(file, at("repository", file));
  run(
    at("repository"),
    "sh",
    "-c",
    "git init && git add . && git -c user.name=test -c user.email=test@example.com commit -m copy",
  );
  writeFileSync(at("package.json"), "{}");
  writeFileSync(at(".npmrc"), "allow-git=root\n");
  run(at(), "npm", "install", "--no-audit", "--no-fund", `git+file://${at("repository")}`);
  expect(hashes(at("node_modules/openssl-bio/dist"))).toEqual(hashes("dist"));
  expect(run(at(), "node", "-p", 'require("openssl-bio").formatTime("150203005552Z")')).toBe(
    "Feb  3 00:55:52 2015 GMT\n",
  );
});

test("make demo rebuilds nothing, and shows a UTCTime, a BIO, a time after 2049 and a fraction", () => {
  expect(spawnSync("make", ["--question", "dist"], { env }).status).toBe(0);
  expect(demo()).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(
      /CN=.*UTCTime.*\(24 bytes\).*BIO: "notAfter=.*\(33 bytes\).* 9999 GMT.*26\.625 2008 GMT" \(28 bytes\)/s,
    ),
  });
});

test("make demo takes TIME and FILE, and explains a bad one", () => {
  expect(demo("TIME=491231235959Z").stdout).toContain('"Dec 31 23:59:59 2049 GMT" (24 bytes)');
  expect(demo("FILE=tests/fixtures/chain.p7b").stdout).toContain("Jan  1 00:00:00 2055 GMT");
  expect(demo("TIME=4912312359Z")).toMatchObject({ status: 2, stdout: expect.stringContaining("no seconds") });
});
