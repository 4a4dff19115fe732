import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, named } from "../support/command.js";
import { toDer } from "../support/der.js";
import { lockedStore } from "../support/pkcs12.js";

const storeOf = (name, password) => lockedStore([toDer(named(name, -1))], password);
const secret = `ca.crt: ${btoa(named("ca", 900))}\nkeystore.p12: ${storeOf("leaf", " pä ss").toString("base64")}\n`;
const outcome = ({ stdout, status }) => [JSON.parse(stdout).map((row) => row.commonName ?? row.error.code), status];

test("the empty password is tried, and then each line of the password file", () => {
  const { run } = folderWith({
    "in/a.p12": storeOf("open", ""),
    "in/b.p12": storeOf("java", "changeit"),
    "in/secret.yaml": secret,
    passwords: "\ufeffchangeit\r\nwrong\n pä ss",
  });
  expect(outcome(run("dates", "in/a.p12", "--json", "--checkend", "0"))).toEqual([["open"], 1]);
  expect(outcome(run("dates", "in", "--json", "--password-file", "passwords"))).toEqual([
    ["open", "java", "ca", "leaf"],
    0,
  ]);
  expect(run("times", "in/b.p12", "--password-file", "passwords", "--checkend", "0").status).toBe(1);
});

test("a password file may be saved in other ways, but its encoding is never guessed", () => {
  const { run } = folderWith({
    "a.p12": storeOf("a", "pä"),
    utf16: Buffer.from("\ufeffwrong\r\npä\r\n", "utf16le"),
    spaces: "wrong\rpä \r",
    latin1: Buffer.from("pä\n", "latin1"),
  });
  const [utf16, spaces, latin1] = ["utf16", "spaces", "latin1"].map((file) =>
    run("dates", "a.p12", "--password-file", file),
  );
  expect([utf16.status, spaces.status, latin1.status]).toEqual([0, 0, 2]);
  expect(latin1.stderr).toContain("not in UTF-8");
});

test("a store that stays shut is an error that says what to do, and the other certificates are listed", () => {
  const { run } = folderWith({ "secret.yaml": secret, "b.p12": storeOf("java", "changeit"), wrong: "hunter2\n" });
  const without = run("dates", ".", "--json", "--checkend", "0");
  expect(outcome(without)).toEqual([["NO_CERTIFICATE", "ca", "NO_CERTIFICATE"], 2]);
  expect(without.stderr).toContain("give --password-file FILE");
  const wrong = run("dates", "b.p12", "secret.yaml", "--json", "--password-file", "wrong");
  expect(outcome(wrong)).toEqual([["BAD_PASSWORD", "ca", "BAD_PASSWORD"], 2]);
  expect(wrong.stdout + wrong.stderr).not.toContain("hunter2");
});

test("the ciphers are loaded only when a store is met", () => {
  const { cwd } = folderWith({
    "a.pem": named("a", 9),
    "b.p12": storeOf("b", ""),
    "package.json": '{"type":"module"}',
  });
  cpSync("dist", join(cwd, "dist"), { recursive: true });
  rmSync(join(cwd, "dist/esm/pkcs12.js"));
  const statusFor = (file) => spawnSync(process.execPath, ["dist/cli.js", "dates", file], { cwd }).status;
  expect(["a.pem", "b.p12"].map(statusFor)).toEqual([0, 2]);
});
