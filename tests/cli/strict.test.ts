import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folderWith, inDays, named } from "../support/command.js";
import { commonName, time, toDer, toPem } from "../support/der.js";
import { base64, FORMS } from "../support/forms.js";
import { joined, pattern, runs } from "../support/helpers.js";
import { lockedStore } from "../support/pkcs12.js";

const ZIP = Buffer.from("PK\x03\x04 deflated");
const early = (name) => inDays(40_000, { subject: commonName(name), notBefore: time("21000101000000Z") });
const shortened = (pem) => `${pem.slice(0, 48)}...\n-----END CERTIFICATE-----\n`;

describe.each(["dates", "times"])("%s --strict", (command) => {
  const files = {
    "a.zip": ZIP,
    "b.md": `# Title\n${shortened(named("old", -1))}`,
    "c.pem": `\n\n${early("early")}`,
    "d.yaml": `a: ${base64(named("good", 9))}\nb: ${base64(gzipSync(pattern(99)))}\n`,
  };

  test("makes an error of each notice, with its file and line, even with --quiet", () => {
    const { run } = folderWith(files);
    expect(run(command, ".").status).toBe(0);
    const checked = JSON.parse(run(command, ".", "--checkend=0", "--quiet", "--json").stdout);
    expect(checked.map(({ file }) => file)).toEqual(["a.zip", "c.pem", "d.yaml"]);
    const { stdout, stderr, status } = run(command, ".", "--strict", "--checkend=0", "--quiet", "--json");
    expect(JSON.parse(stdout).map(({ file, line, error }) => `${file} ${line} ${error.code}`)).toEqual([
      "a.zip null NO_CERTIFICATE",
      "b.md 2 BAD_CERTIFICATE",
      "c.pem 3 NOT_YET_VALID",
      "d.yaml 2 NO_CERTIFICATE",
    ]);
    expect(stderr).toMatch(
      /^.*a.zip: .*\n.*b.md: .*line 2\)\n.*c.pem: early is not valid yet.*line 3\)\n.*line 2\); .*\n$/,
    );
    expect(status).toBe(2);
  });

  test("is silenced by --exclude and --ignore", () => {
    expect(folderWith(files).run(command, ".", "--strict", "--exclude=[abd].*", "--ignore=early")).toMatchObject({
      stderr: "",
      status: 0,
    });
  });

  test("with no --checkend, fails for what has expired, and prints the same rows", () => {
    const { run } = folderWith({ "old.pem": named("old", -1), "soon.pem": named("soon", 0.5) });
    const { stdout } = run(command, ".");
    expect(run(command, ".", "--strict")).toMatchObject({
      stdout,
      stderr: expect.stringMatching(/^.*old.pem: .*\n$/),
      status: 1,
    });
    expect(run(command, "soon.pem", "--strict", "--quiet")).toMatchObject({ stdout: "", status: 0 });
  });
});

/** Each writes a file's content around a certificate. Those that are `hidden` leave it unreadable. */
const READABLE = {
  PEM: (pem) => pem,
  DER: toDer,
  gzip: gzipSync,
  "a Secret": (pem) => FORMS["base64 of PEM"](toDer(pem), "CERTIFICATE"),
  "beside a key": (pem) => toPem(pattern(48), "PRIVATE KEY") + pem,
  "an open store": (pem) => lockedStore([toDer(pem)], ""),
};
const HIDDEN = {
  cut: (pem) => pem.slice(0, 150),
  shortened,
  locked: (pem) => lockedStore([toDer(pem)], "x"),
  "locked, in a page": (pem) => `<title>a</title>${base64(lockedStore([toDer(pem)], "x"))}`,
  zip: () => ZIP,
  "cut gzip": (pem) => gzipSync(pem).subarray(0, 99),
  "gzip in base64": (pem) => joined(named("beside", 99), "release: ", base64(gzipSync(pem))),
};
/** What may stand where a certificate should be. Only a certificate file's name shows that one is missing. */
const MISSING = { empty: () => "", "a failed renewal": () => `${toPem(pattern(48), "PRIVATE KEY")}{"error":429}` };
const WRITERS = { ...READABLE, ...HIDDEN, ...MISSING };
const AGES = { sound: (name) => named(name, 99), expired: (name) => named(name, -1), early };

const mostly = (usual, others) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 4 }, fc.constantFrom(...others));
const plant = fc.record({
  age: mostly(["sound", "sound", "expired"], ["expired", "early"]),
  form: mostly(Object.keys(READABLE), Object.keys({ ...HIDDEN, ...MISSING })),
  ending: fc.constantFrom("pem", "txt"),
  link: mostly(["none", "none", "to it"], ["dangling", "circular"]),
  leftOut: mostly(["no"], ["ignored", "excluded"]),
});
const CHECKS = [["--strict"], ["--checkend=0"], ["--checkend=9d", "--quiet"], ["--checkend=1%", "--at-most=9d"]];
const OPTIONS = [["--json"], ["-n"], ["--ignore=0*"], ["--ignore=*1"]];

test("in a check, exit 0 means that each planted certificate was read, and is in date or was left out by name", () => {
  const statuses = new Set();
  const property = fc.property(
    fc.array(plant, { minLength: 1, maxLength: 4 }),
    fc.tuple(fc.constantFrom(...CHECKS), fc.subarray(OPTIONS)).map(([check, others]) => [check, ...others]),
    (plants, options) => {
      const planted = plants.map((each, at) => {
        const name = `name${"wxyz"[at]}`;
        return { ...each, name, file: `${name}.${each.form in MISSING ? "pem" : each.ending}` };
      });
      const files = planted.map(({ age, form, name, file, link }) => [
        `${link === "none" ? "in" : "out"}/${file}`,
        WRITERS[form](AGES[age](name)),
      ]);
      const { cwd, run } = folderWith({ "in/good.pem": named("good", 99), ...Object.fromEntries(files) });
      for (const { file, link } of planted) {
        const target = { "to it": `../out/${file}`, dangling: "gone", circular: file }[link];
        if (target !== undefined) symlinkSync(target, join(cwd, "in", file));
      }
      const leaving = planted.flatMap(
        ({ name, file, leftOut }) => ({ ignored: `--ignore=${name}`, excluded: `--exclude=${file}` })[leftOut] ?? [],
      );
      const counted = planted.filter(({ leftOut }) => leftOut !== "excluded");
      const isRead = ({ form, link }) => form in READABLE && link !== "dangling" && link !== "circular";
      const judged = counted.filter((each) => isRead(each) && each.leftOut === "no");
      const isNotice = ({ form, ending, link }) =>
        form === "shortened" && ending === "txt" && !/dangling|circular/.test(link) && options[0][0] !== "--strict";
      const hasError =
        !counted.every((each) => isRead(each) || isNotice(each)) || judged.some(({ age }) => age === "early");
      const expected = hasError ? 2 : Number(judged.some(({ age }) => age === "expired"));
      for (const command of ["dates", "times"]) {
        const { status, stdout } = run(command, "in", ...options.flat(), ...leaving);
        expect(status, command).toBe(expected);
        if (!options.flat().includes("--quiet")) for (const { file } of judged) expect(stdout).toContain(file);
      }
      statuses.add(expected);
    },
  );
  fc.assert(property, runs(300));
  expect([...statuses].sort()).toEqual([0, 1, 2]);
}, 300_000);
