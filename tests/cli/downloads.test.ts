// What a failed download leaves in a folder, and what only looks like that.
import { execFileSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { folderWith, inDays, named } from "../support/command.js";
import { withAltNames } from "../support/containers.js";
import { element, oid, sequence, toDer, toPem } from "../support/der.js";
import { dnsName } from "../support/extensions.js";
import { joined, pattern } from "../support/helpers.js";

const GOOD = named("good", 90);
const PAGE = "<html>\n<head><title>502 Bad Gateway</title></head>\n</html>\n";
const KEY = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "der" });
/** As `openssl x509 -text` prints it. The bytes of an unknown extension may hold a line end. */
const PRINTED = `Certificate:
    Data:
        Version: 3 (0x2)
        Signature Algorithm: ED25519
            1.2.3:
                0/.'+
..7 raw
    Signature Algorithm: ED25519
    Signature Value:
        5a:5a
`;
const numbered = (ending, list) => Object.fromEntries(list.map((content, at) => [`${at + 10}.${ending}`, content]));

/** Python has xz and bzip2. A zstd frame may hold its data as it is (RFC 8878 3.1.1). */
function compressed(data) {
  const by = (name) =>
    execFileSync(
      "python3",
      ["-c", `import sys,${name}; sys.stdout.buffer.write(${name}.compress(sys.stdin.buffer.read()))`],
      { input: data },
    );
  const block = 8 * data.length + 1;
  return {
    xz: by("lzma"),
    bzip2: by("bz2"),
    zstd: joined([0x28, 0xb5, 0x2f, 0xfd, 0, 0, block & 255, block >> 8, 0], data),
  };
}

describe.each([
  ["dates", "--checkend=30d"],
  ["times", "--checkend=30d"],
  ["dates", "--strict"],
])("%s %s", (command, check) => {
  function expectFailures(failing, passing = {}) {
    const { run } = folderWith({ ...failing, ...passing, good: GOOD });
    const { stdout, status } = run(command, ".", check, "--json");
    const errors = JSON.parse(stdout).filter(({ error }) => error);
    expect([errors.map(({ file }) => file), status]).toEqual([Object.keys(failing).sort(), errors.length > 0 ? 2 : 0]);
    return { run, errors };
  }

  test("an empty file or a page is an error under each usual ending, and a key in a .der file is not", () => {
    const endings = ["crl", "p7b", "p7c", "der", "DER", "ca-bundle", "jceks", "ocsp"];
    const failing = endings.flatMap((ending) => [
      [`empty.${ending}`, ""],
      [`page.${ending}`, PAGE],
    ]);
    const others = numbered("der", [
      KEY,
      oid("1.2.840.10045.3.1.7"),
      sequence(element(2, pattern(256)), element(2, [2])),
    ]);
    expectFailures({ ...Object.fromEntries(failing), "cut.der": KEY.subarray(0, 50) }, { ...others, der: "" });
  });

  test("a chain that goes on with an error is one, and a tool's output around a chain is not", () => {
    const failing = [
      GOOD + PAGE,
      GOOD.trim() + PAGE,
      GOOD + PAGE + GOOD,
      `${GOOD}404: Not Found`,
      `# Leaf\n${GOOD}{"status":429}`,
      Buffer.from(`\ufeff${GOOD}no healthy upstream`, "utf16le"),
      ...["404: Not Found", "404: Not Found\n", "Forbidden\n"].flatMap((error) => [GOOD + error + GOOD, error + GOOD]),
      ...[GOOD, toDer(GOOD)].flatMap((good) => [
        joined(Buffer.alloc(600), good),
        joined(good, Buffer.alloc(600)),
        joined(good, "<html>"),
        joined("<html>", good),
        joined(good, gzipSync(GOOD)),
      ]),
      `${toDer(GOOD).toString("base64")}\n${PAGE}`,
      `${GOOD}Bag Attributes\n    friendlyName: lost\n`,
      `${GOOD}${PRINTED}404: Not Found`,
      gzipSync(GOOD + PAGE),
    ];
    const passing = [
      `${GOOD}\n# The end\n`,
      `##\n## Bundle of CA Root Certificates\n##\n\nRoot CA\n=======\n${GOOD}\nAnother\n=======\n${GOOD}`,
      `good\n${GOOD}`,
      GOOD + PRINTED,
      PRINTED + GOOD + PRINTED + GOOD,
      `${GOOD}sha256 Fingerprint=8B:33\nsubject=CN = good\nnotAfter=Feb  3 00:55:52 2028 GMT\n`,
      `Bag Attributes\n    localKeyID: 01\nsubject=CN = good\nissuer=CN = issuer\n${GOOD}`.repeat(2),
      `\ufeff${GOOD}`.replaceAll("\n", "\r\n").repeat(2),
      toDer(GOOD).toString("base64"),
      JSON.stringify({ certificate: GOOD }),
      joined(KEY, toDer(GOOD), "\n"),
      `CONNECTED(00000003)\n${GOOD}---\nVerification error: unable to get local issuer certificate\n`,
      `${GOOD}${toPem(KEY, "PRIVATE KEY")}Private-Key: (256 bit)\npriv:\n    0a\n`,
      joined(GOOD, toDer(GOOD)),
    ];
    const { run, errors } = expectFailures(numbered("pem", failing), {
      ...numbered("crt", passing),
      "a.html": GOOD + PAGE,
    });
    expect(errors[0].error.message).toMatch(/download may have failed \(line 8\)$/);
    expect(run(command, "10.pem")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/failed download.*10\.pem/),
    });
  });

  test("xz, bzip2 and zstd are reported, alone and in a tar file", () => {
    for (const [name, data] of Object.entries(compressed(named("old", -1)))) {
      const { run, errors } = expectFailures({ a: data, b: joined(Buffer.alloc(1024), data) });
      expect(errors[0].error.message).toContain(`${name} data: unpack it first`);
      expect(run(command, ".", "--exclude=b")).toMatchObject({
        status: 0,
        stderr: expect.stringMatching(/archives .* 1 file: a\n$/),
      });
    }
  });

  test("a long line takes no longer than its length asks for", () => {
    const lines = ["A:", "Private-Key:\nA:", "", "    Data:\n"].map((start) => `${start}${" ".repeat(1_000_000)}a b`);
    expectFailures(
      numbered(
        "pem",
        lines.map((line) => `${GOOD}${line}\nNot Found`),
      ),
    );
  });

  test("an AppleDouble file is known by its content, and not by its name", () => {
    const double = joined([0, 5, 0x16, 7, 0, 2, 0, 0], "Mac OS X        ", Buffer.alloc(139));
    expectFailures({ "._empty.crt": "" }, { "._site.crt": double });
  });
});

test("--ignore matches a certificate with no common name by either form of its first name", () => {
  const { run } = folderWith({
    a: inDays(-1, { subject: sequence(), extensions: withAltNames(dnsName("a.test")) }),
    b: named("DNS:b.test", -1),
  });
  const statusOf = ([file, pattern]) => run("dates", file, "--checkend=0", "--ignore", pattern).status;
  expect(
    [
      ["a", "a.test"],
      ["a", "DNS:a.test"],
      ["a", "a.*"],
      ["a", "test"],
      ["b", "b.test"],
    ].map(statusOf),
  ).toEqual([0, 0, 0, 1, 1]);
});
