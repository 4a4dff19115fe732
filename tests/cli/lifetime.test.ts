// --checkend with a share of the lifetime.
import { describe, expect, test } from "vitest";
import { Asn1Time } from "../../ts/index.js";
import { folderWith, NOW } from "../support/command.js";
import { ocspEntry, ocspResponse } from "../support/containers.js";
import { certificate, commonName, crl } from "../support/der.js";

const day = (days) => Asn1Time.from(new Date(NOW + days * 86_400_000));
const living = (name, from, to) =>
  certificate({ subject: commonName(name), notBefore: day(from).toDer(), notAfter: day(to).toDer() });
const expiringIn = ({ stdout }) => JSON.parse(stdout).flatMap(({ file, expiring }) => (expiring ? [file] : []));

const FILES = {
  "fresh-6": living("fresh", -1, 5),
  "old-6": living("old", -5, 1),
  "old-365": living("yearly", -300, 65),
  "young-365": living("young", -100, 265),
};

describe.each(["dates", "times"])("%s --checkend 33%%", (command) => {
  test("judges each by its own lifetime", () => {
    const { run } = folderWith({
      ...FILES,
      "old-list": crl({ nextUpdate: day(100).toDer() }),
      "open-list": crl({ nextUpdate: [] }),
    });
    const result = run(command, ".", "--checkend", "33%", "--json");
    expect([expiringIn(result), result.status]).toEqual([["old-365", "old-6", "old-list"], 1]);
    expect(["16.6%", "16.7%"].map((share) => run(command, "old-6", "--checkend", share).status)).toEqual([0, 1]);
  });

  test("fails what has expired or has no lifetime, even at 0%", () => {
    const files = { backwards: living("a", 9, 5), expired: living("a", -9, -1), instant: living("a", 5, 5) };
    const result = folderWith({ ...FILES, ...files }).run(command, ".", "--checkend", "0%", "--json");
    expect(expiringIn(result)).toEqual(Object.keys(files));
  });
});

test("each entry of an OCSP response has its own lifetime", () => {
  const generalized = (days) => `20${day(days).text}`;
  const entry = (from, to) => ocspEntry({ thisUpdate: generalized(from), nextUpdate: generalized(to) });
  const { run } = folderWith({ a: ocspResponse({ entries: [entry(-6, 1), entry(-0.1, 1)] }) });
  expect(run("times", "a", "--checkend", "33%").stdout.match(/expiring=.*/g)).toEqual([
    "expiring=true",
    "expiring=false",
  ]);
});

test("the table's colours follow it, and JSON has the start", () => {
  const { run, onTerminal } = folderWith(FILES);
  const { stdout } = onTerminal({ COLUMNS: 99 }, "dates", ".", "--table", "--checkend", "33%");
  expect(Array.from(stdout.matchAll(/\[(3\d)m.* (\S+)$/gm), ([, colour, file]) => `${file} ${colour}`).join()).toBe(
    "old-6 33,fresh-6 32,old-365 33,young-365 32",
  );
  expect(JSON.parse(run("dates", "fresh-6", "--json").stdout)[0].startsUnix).toBe(NOW / 1000 - 86_400);
});

test.each(["101%", "%", "33%%", "1e1%", "33 %", "33,5%"])("%s is refused", (share) =>
  expect(folderWith(FILES).run("dates", ".", "--checkend", share)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/0% to 100%/),
  }),
);

test.each(["dates", "times"])("%s --at-most caps the share, and passes nothing that has expired", (command) => {
  const { run } = folderWith({ ...FILES, expired: living("a", -9, -1), root: living("root", -7000, 400) });
  const expiring = (...cap) => expiringIn(run(command, ".", "--checkend", "33%", "--json", ...cap));
  expect(expiring()).toEqual(["expired", "old-365", "old-6", "root"]);
  expect(expiring("--at-most", "30d")).toEqual(["expired", "old-6"]);
  expect(expiring("--at-most", "0")).toEqual(["expired"]);
});

test.each([
  ["--at-most 30d", /goes with a share/],
  ["--checkend 9d --at-most 30d", /goes with a share/],
  ["--checkend 9% --at-most 30%", /--at-most takes/],
  ["--checkend 90d --checkend 33%", /--checkend may be given only once/],
  ["--checkend 9% --at-most=1d --at-most=1d", /only once/],
  ["--format rfc822 --format=iso8601", /only once/],
  ["--password-file a --password-file b", /only once/],
])("%s is a usage error", (options, message) =>
  expect(folderWith(FILES).run("dates", ".", ...options.split(" "))).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  }),
);
