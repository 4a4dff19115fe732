import { execFileSync } from "node:child_process";
// Each deliberate difference, shown on both sides. The list must be the manual's.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inspectCertificate, isIssuedBy, matchesHost, matchesPrivateKey, verifyChain } from "../../ts/details.js";
import { BIO_C_FILE_SEEK, BIO_CTRL_FLUSH } from "../../ts/generated/abi.js";
import {
  Asn1Time,
  Base64Filter,
  BufferFilter,
  CallbackFilter,
  DatagramBio,
  formatTime,
  LineBufferFilter,
  MemoryBio,
  NullBio,
  PairBio,
  ReadBufferFilter,
  readCertificates,
} from "../../ts/index.js";
import { attribute, certificate, element, oid, sequence, set, utf8 } from "../support/der.js";
import { withExtensions } from "../support/extensions.js";
import { expectCode, text } from "../support/helpers.js";
import { issue, KEYS } from "../support/issuing.js";
import { askNative } from "./support/oracle.js";

const lastAnswer = (...questions) => askNative(questions).at(-1);
const over = (filter, sink, size = 0, data = "") => [
  [filter, 0],
  [sink, 1, size, data],
  ["push", 0, 1],
];

const DIFFERENCES = {
  "bad-times"() {
    expect(lastAnswer(["time", 0, 0, "99991231235959-0100"])[0]).toBe("Bad time value");
    expectCode("BAD_TIME", () => formatTime("99991231235959-0100"));
  },
  "before-1900"() {
    expect(lastAnswer(["adjust", Date.UTC(1900, 0) / 1000, -1])).toEqual([]);
    expect(Asn1Time.from("19000101000000Z").add({ seconds: -1 }).text).toBe("18991231235959Z");
  },
  "lost-retry"() {
    expect(lastAnswer(["memory", 0], ["gets", 0, 10])[0]).toBe(0);
    using bio = new MemoryBio();
    expect([bio.gets(), bio.shouldRetry]).toEqual([null, true]);
  },
  "whole-characters"() {
    expect(lastAnswer(["readOnly", 0, 0, Buffer.from("a€")], ["gets", 0, 2])[1]).toBe("a\xe2");
    using bio = MemoryBio.from("a€");
    expect(bio.gets(2)).toBe("a");
  },
  "gets-size"() {
    expect(lastAnswer(["readOnly", 0, 0, "abcdef"], ["getsInto", 0, 4])[3]).toBe("abc\0");
    using bio = MemoryBio.from("abcdef");
    expect(bio.gets(4)).toBe("abcd");
  },
  "always-nul"() {
    expect(lastAnswer(["null", 0], ["getsInto", 0, 2])[3]).toBe("\xee\xee");
    using bio = new NullBio();
    const out = Uint8Array.of(0xee, 0xee);
    expect([bio.getsInto(out), ...out]).toEqual([0, 0, 0xee]);
    expectCode("BUFFER_TOO_SMALL", () => bio.getsInto(new Uint8Array(0)));
  },
  "strict-base64"() {
    const long = `${"AAAA".repeat(300)}\n`;
    for (const encoded of ["aGVs*G8=\n", long])
      expect(lastAnswer(...over("base64", "readOnly", 0, encoded), ["read", 0, 2000])).toEqual([0, "", 0]);
    using bad = new Base64Filter().push(MemoryBio.from("aGVs*G8=\n"));
    using good = new Base64Filter().push(MemoryBio.from(long));
    expectCode("BAD_BASE64", () => bad.read());
    expect(good.read().length).toBe(900);
  },
  "half-pem"() {
    const half = "-----BEGIN X-----\nAAAA\n";
    expect(lastAnswer(["readPem", 0, 0, half])).toEqual([]);
    using bio = new MemoryBio();
    bio.write(half);
    expect([bio.readPem(), bio.pending]).toEqual([null, half.length]);
  },
  "strict-pem"() {
    for (const flaw of ["-\nBBBB", "\0BBBB", "\nAAAA", "-----BEGIN X-----\nBBBB"]) {
      const block = `-----BEGIN X-----\nAAAA\n${flaw}\n-----END X-----\n`;
      expect(lastAnswer(["readPem", 0, 0, block])[2]).toBe("\0\0\0");
      using bio = MemoryBio.from(block);
      expectCode("BAD_PEM", () => bio.readPem());
    }
  },
  "base64-leftovers"() {
    expect(lastAnswer(...over("base64", "memory"), ["write", 0, 0, "hi"], ["read", 0, 10])[1]).toBe("");
    using chain = new Base64Filter().push(new MemoryBio());
    chain.write("hi");
    expect(text(chain.read())).toBe("hi");
  },
  "full-sink"() {
    const written = [
      ...over("lines", "pair", 1),
      ["write", 1, 0, "."],
      ["write", 0, 0, "a"],
      ["write", 0, 0, "b\nc\n"],
    ];
    const drained = Array(6)
      .fill([
        ["read", 2, 1],
        ["ctrl", 0, BIO_CTRL_FLUSH, "0"],
      ])
      .flat();
    const answers = askNative([...written, ...drained]);
    const arrived = answers
      .slice(written.length)
      .map(([, data]) => data)
      .join("");
    expect(arrived.length).toBeLessThan(2 + answers[written.length - 1][0]);

    const [near, far] = PairBio.create({ bufferSize: 1 });
    near.write(".");
    const chain = new LineBufferFilter().push(near);
    const taken = chain.write("a") + chain.write("b\nc\n");
    expect(chain.writePending).toBe(taken);
    expectCode("WOULD_BLOCK", () => chain.free());
    far.free();
  },
  "flush-on-free"() {
    expect(
      lastAnswer(...over("base64", "memory"), ["write", 0, 0, "hi"], ["pop", 0], ["free", 0], ["read", 1, 10])[1],
    ).toBe("");
    using filter = new Base64Filter().push(new MemoryBio());
    filter.write("hi");
    using sink = filter.pop();
    expect(text(sink.read())).toBe("aGk=\n");
  },
  "freed-pair"() {
    expect(lastAnswer(["pair", 0, 10], ["write", 0, 0, "hi"], ["free", 0], ["read", 1, 10])[1]).toBe("");
    const [near, far] = PairBio.create();
    near.write("hi");
    near.free();
    expect(text(far.read())).toBe("hi");
    far.free();
  },
  "read-ahead"() {
    const afterOneByte = [...over("buffer", "readOnly", 0, "abc"), ["read", 0, 1]];
    expect(lastAnswer(...afterOneByte, ["ctrl", 0, BIO_C_FILE_SEEK, "0"], ["read", 0, 9])[1]).toBe("bcabc");
    expect(lastAnswer(...afterOneByte, ["pop", 0], ["read", 1, 9])[1]).toBe("");
    using chain = new BufferFilter().push(MemoryBio.from("abc"));
    chain.read(1);
    chain.seek(0);
    expect(text(chain.read(2))).toBe("ab");
    using source = chain.pop();
    expect(text(source.read())).toBe("c");
  },
  "filter-eof"() {
    expect(lastAnswer(...over("callbackFilter", "readOnly"), ["state", 0])[2]).toBe(1);
    using chain = new CallbackFilter({ read: (out, next) => next.readInto(out) }).push(MemoryBio.from(""));
    expect([chain.eof, chain.read().length, chain.eof]).toEqual([false, 0, true]);
  },
  "hopeless-write"() {
    const [, , [, , , retryFlags]] = askNative([
      ["datagramPair", 0, 1024],
      ["writeOnce", 0, 0, "x".repeat(2000)],
      ["state", 0],
    ]);
    expect(retryFlags).toBe(10);
    expect(lastAnswer(...over("readBuffer", "null"), ["writeOnce", 0, 0, "x"])).toEqual([0, "", 0]);
    using datagrams = new DatagramBio({ bufferSize: 1024 });
    using chain = new ReadBufferFilter().push(new NullBio());
    expectCode("BUFFER_TOO_SMALL", () => datagrams.write("x".repeat(2000)));
    expectCode("READ_ONLY", () => chain.write("x"));
  },
  "rare-attributes"() {
    const der = certificate({ subject: sequence(set(attribute("2.5.29.17", utf8("a")))) });
    expect(lastAnswer(["certificate", 0, 0, der])[0]).toBe("subjectAltName=a");
    expect(readCertificates(der)[0].subject).toBe("2.5.29.17=#0C0161");
  },
  "odd-other-name"() {
    const name = element(0xa0, oid("1.3.6.1.4.1.311.20.2.3"), element(0xa0, element(22, "a@a.test")));
    const der = withExtensions([["2.5.29.17", sequence(name, element(0x82, "a.test"))]]);
    const printed = execFileSync("build/native/openssl", ["x509", "-noout", "-ext", "subjectAltName"], { input: der });
    expect(String(printed)).not.toContain("DNS:");
    expect(inspectCertificate(der).altNames).toEqual(["othername: UPN:<unsupported>", "DNS:a.test"]);
  },
  async "key-proof"() {
    const der = issue({ key: KEYS.p256 });
    const point = (pair) => pair.publicKey.export({ type: "spki", format: "der" }).subarray(-65);
    const forged = KEYS.otherP256.privateKey.export({ type: "sec1", format: "der" });
    forged.set(point(KEYS.p256), forged.length - 65);
    expect(lastAnswer(["key", der.length, 0, Buffer.concat([der, forged])])).toEqual([1]);
    await expect(matchesPrivateKey(inspectCertificate(der), forged)).rejects.toMatchObject({ code: "BAD_KEY" });
  },
  "invalid-names"() {
    const der = withExtensions([["2.5.29.17", sequence(element(0x82, "a\0.test"))]]);
    expect(lastAnswer(["names", 0, 0, der])).toEqual(["subject"]);
    expect(readCertificates(der)[0].altNames).toEqual(["<invalid>"]);
  },
  "browser-hosts"() {
    const der = withExtensions([["2.5.29.17", sequence(element(0x82, "www.bank.test"))]]);
    expect(lastAnswer(["host", 0, 0, Buffer.concat([der, Buffer.from(".test")])])).toEqual([1]);
    expect(matchesHost(inspectCertificate(der), ".test")).toBe(false);
  },
  async "ocsp-purpose"() {
    const der = issue();
    expect(lastAnswer(["path", 1, 1_800_000_000, Buffer.concat([Buffer.from("ocsphelper\0"), der])])).toEqual([0]);
    const leaf = inspectCertificate(der);
    await expect(verifyChain(leaf, [], { anchors: [leaf], purpose: "OCSPSigning" })).rejects.toMatchObject({
      reason: "purpose",
    });
  },
  "cut-datagram"() {
    // The twins in bios.test.ts show that `noTruncate: false` is OpenSSL's default.
    const shortRead = (options?) => {
      using bio = new DatagramBio(options);
      bio.write("whole");
      return bio.read(2).length;
    };
    expect(shortRead({ noTruncate: false })).toBe(2);
    expectCode("BUFFER_TOO_SMALL", shortRead);
  },
  "issuer-shape"() {
    const key = KEYS.p256.publicKey.export({ type: "spki", format: "der" }).fill(1, 80);
    const der = issue({ key });
    expect(lastAnswer(["issuer", der.length, 0, Buffer.concat([der, der])])[0]).not.toBe(0);
    expect(isIssuedBy(inspectCertificate(der), inspectCertificate(der))).toBe(true);
  },
  "strict-extensions"() {
    const url = sequence(sequence(oid("1.3.6.1.5.5.7.48.1"), element(0x86, "a\0b")));
    const der = withExtensions([["1.3.6.1.5.5.7.1.1", url]]);
    expect(lastAnswer(["details", 0, 0, der]).slice(-2)).toEqual(["ocspUrls", "a\0b"]);
    expectCode("BAD_CERTIFICATE", () => inspectCertificate(der), /authorityInfoAccess/);
  },
  "shape-only"() {
    const der = certificate({ key: sequence(sequence(oid("1.2.3"), element(5, [1])), element(3, [0])) });
    expect(lastAnswer(["certificate", 0, 0, der])).toEqual([]);
    expect(readCertificates(der)[0].subject).toBe("CN=subject");
  },
};

for (const [name, show] of Object.entries(DIFFERENCES)) test(name, show);

test("the manual lists the same differences, and the other suites excuse no others", () => {
  const names = Object.keys(DIFFERENCES);
  expect(readFileSync("docs/differences.md", "utf8").match(/(?<=^\| )[a-z\d]+(-[a-z\d]+)+(?= \|)/gm)).toEqual(names);
  const suites = readdirSync("tests/proof").filter((file) => file.endsWith(".test.ts"));
  const excused = suites.flatMap(
    (file) => readFileSync(`tests/proof/${file}`, "utf8").match(/(?<=Difference: )[a-z][\w-]+/g) ?? [],
  );
  expect(excused.length).toBeGreaterThan(5);
  expect(names).toEqual(expect.arrayContaining(excused));
});
