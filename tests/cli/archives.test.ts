// gzip is opened. In a check, whatever else may hide a certificate is an error.
import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { CLI, folderWith, named } from "../support/command.js";
import { encryptedMail, tar } from "../support/containers.js";
import { joined } from "../support/helpers.js";

const [GOOD, OLD] = [named("good", 90), named("old", -1)];
const ZIP = "PK\x03\x04 deflated";

describe.each(["dates", "times"])("%s --checkend", (command) => {
  const check = (files) => folderWith({ "good.pem": GOOD, ...files }).run(command, ".", "--checkend=30d", "--quiet");

  test.each([
    ["site.pem.gz", gzipSync],
    ["all.tar.gz", (pem) => gzipSync(tar([GOOD, pem]))],
    ["two-members", (pem) => joined(gzipSync(GOOD), gzipSync(pem))],
    ["text-after-padding", (pem) => joined(gzipSync(GOOD), "\0\0\n", pem)],
  ])("judges the certificates in %s", (file, pack) => {
    expect(check({ [file]: pack(GOOD) })).toMatchObject({ stdout: "", stderr: "", status: 0 });
    expect(check({ [file]: pack(OLD) })).toMatchObject({ stdout: expect.stringContaining(file), status: 1 });
  });

  test.each([
    [/cut off or corrupt/, "a.gz", () => gzipSync(GOOD).subarray(0, -5)],
    [/cut off or corrupt/, "a.gz", () => joined(gzipSync(GOOD), gzipSync(OLD).subarray(0, 30))],
    [/it is empty/, "site.pem.gz", () => gzipSync("")],
    [/gzip data: unpack it first/, "a.gz.gz", () => gzipSync(gzipSync(OLD))],
    [/more than 256 MiB/, "a.gz", () => joined(...Array(257).fill(gzipSync(Buffer.alloc(2 ** 20))))],
    [/encrypted mail.*--exclude \/a.eml/, "a.eml", encryptedMail],
  ])("says %s of %s", (message, file, content) =>
    expect(check({ [file]: content() })).toMatchObject({ stderr: expect.stringMatching(message), status: 2 }),
  );

  test.each(["app.jar", "sub/app.jar", "it's [1]/a*\n.zip"])(
    "gives the --exclude that passes %j, and no other file",
    (file) => {
      const { cwd } = folderWith({ "in/good.pem": GOOD, [`in/${file}`]: ZIP, "in/other/app.jar": OLD });
      const inShell = (more) =>
        spawnSync("sh", ["-c", `"$0" "$1" ${command} in --checkend 0 ${more}`, process.execPath, CLI], {
          cwd,
          encoding: "utf8",
        });
      const { stderr, status } = inShell("");
      expect([status, inShell(/--exclude .*/.exec(stderr)[0]).status]).toEqual([2, 1]);
    },
  );
});
