import { describe, expect, test, vi } from "vitest";
import {
  Base64Filter,
  CallbackBio,
  CallbackFilter,
  DatagramBio,
  MemoryBio,
  NullBio,
  PairBio,
  toWritableStream,
} from "../../../ts/index.js";
import { EVERY_CHAIN, FILTERS, SOURCES } from "../../support/chains.js";
import { toPem } from "../../support/der.js";
import { bytes, expectCode, expectSameBytes, joined, pattern, text } from "../../support/helpers.js";

const HEADER = "Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00FF\n";
const KEY = toPem(pattern(200), "RSA PRIVATE KEY").replace("\n", `\n${HEADER}\n`);
const SOUND = toPem(pattern(100, 2), "X509 CRL");
const keyBlock = { label: "RSA PRIVATE KEY", header: HEADER, data: pattern(200) };
const soundBlock = { label: "X509 CRL", header: "", data: pattern(100, 2) };

const rows = SOUND.split(/(?<=\n)/);
const withRow = (row) => [...rows.slice(0, 2), row, ...rows.slice(2)].join("");
const DAMAGED = [
  [/cut off by the next BEGIN line/, rows.slice(0, 2).join("")],
  [/indented/, ` ${SOUND}`],
  ...["  ", "\t", "> "].map((indent) => [/indented or quoted/, SOUND.replace(/^(?=.)/gm, indent)]),
  [/indented/, toPem(pattern(3)).replace(/^(?=.)/gm, " ")],
  [/indented/, `  ${rows[0]}  ${rows[1]}`],
  [/BEGIN line is mangled/, SOUND.replace("CRL-----", "CRL----")],
  [/END line does not match/, SOUND.replace("END X509 CRL", "END CERTIFICATE")],
  [/not base64/, withRow("AA*A\n")],
  [/not base64/, withRow("-AAA\n")],
  [/cut short/, withRow("A\n")],
  [/NUL/, withRow("AAAA\0AAA\n")],
  [/a blank line stands/, withRow("\n")],
  [/blank or short line/, KEY.replace("\n\n", "\n\nAAAA\n")],
  [/header must be followed by a blank line/, KEY.replace("\n\n", "\n")],
  [/it is empty/, toPem([]).replace("\n\n", "\n")],
  [/BEGIN line is lost/, rows.slice(-2).join("")],
  [/BEGIN line is lost/, `KEY=${toPem(pattern(3))}`],
  [/BEGIN line is mangled/, toPem(pattern(3), "A").replace("A-----", "A")],
  [/cut off by the next BEGIN line/, `-----BEGIN X509\n${rows[1]}`],
  [/CR alone/, `${SOUND.replaceAll("\n", "\r")}\n`],
  [/spaces stand for its line ends/, `${SOUND.replaceAll("\n", " ")}\n`],
  [/spaces stand for its line ends/, SOUND.replace(/(?<!-)\n/g, " ")],
  [/the two characters \\n/, `${SOUND.replaceAll("\n", "\\n")}\n`],
  [/the two characters \\n/, `${toPem(pattern(3)).replaceAll("\n", "\\r\\n")}\n`],
  [/END marker does not begin a line/, `${SOUND.replaceAll("\n", "")}\n`],
  [/END line does not match/, SOUND.replace(/\n$/, "\0more\n")],
  [/not base64/, toPem(pattern(2000)).replace("\n-----END", "\nAAAA\n-----END")],
  [/: a blank line stands/, SOUND.replace("\n-----END", "\n\n-----END")],
  [/not UTF-8/, Buffer.from(KEY.replace("4,", "\xe9,"), "latin1")],
];

describe.each(EVERY_CHAIN)("readPem through %s from %s", (filter, kind) => {
  function open() {
    const { source, feed, end } = SOURCES[kind]();
    return { chain: FILTERS[filter]()?.push(source) ?? source, feed, end };
  }

  test.each([1, 7, 1000])("gives whole blocks that arrive in pieces of %d, and leaves what follows", (step) => {
    const { chain, feed, end } = open();
    using bio = chain;
    const [data, blocks] = [bytes(`\ufeff${KEY}a remark\n${SOUND.replaceAll("\n", "\r\n")}the rest\n---`), []];
    for (let at = 0; at < data.length; at += step) {
      feed(data.subarray(at, at + step));
      for (let block = bio.readPem(); block !== null; block = bio.readPem()) {
        blocks.push(block);
        expect(bio.shouldRetry).toBe(false);
      }
      expect(bio.shouldRead).toBe(true);
    }
    end();
    expect([blocks, bio.readPem(), bio.shouldRetry]).toEqual([[keyBlock, soundBlock], null, false]);
    expect(text(bio.read())).toBe("the rest\n---");
  });

  test("loses nothing of half a block, and starts afresh after other reads", () => {
    const { chain, feed, end } = open();
    using bio = chain;
    feed(`in front\n${KEY.slice(0, 150)}`);
    expect([bio.readPem(), bio.readLine(), bio.readPem()]).toEqual([null, "in front\n", null]);
    expect(text(bio.read())).toBe(KEY.slice(0, 150));
    feed(SOUND.trim());
    expect(bio.readPem()).toBe(null);
    end();
    expect(bio.readPem()).toEqual(soundBlock);
  });

  test("names each flaw, and goes on after the block", () => {
    const { chain, feed, end } = open();
    using bio = chain;
    for (const [cause, damaged] of DAMAGED) {
      feed(joined(damaged, SOUND));
      expectCode("BAD_PEM", () => bio.readPem(), cause);
      expect(bio.readPem()).toEqual(soundBlock);
    }
    feed(rows[0]);
    end();
    expectCode("BAD_PEM", () => bio.readPem(), /cut off by the end/);
    expect([bio.readPem(), bio.eof]).toEqual([null, true]);
  });
});

test.each([
  ["CR alone", "\r"],
  ["spaces", " "],
  ["two characters", "\\n"],
])("a whole key whose line ends are %s is not called cut off", (cause, lineEnd) => {
  using bio = MemoryBio.from(KEY.replaceAll("\n", lineEnd));
  expectCode("BAD_PEM", () => bio.readPem(), new RegExp(`^(?!.*cut off).*${cause}`));
});

test("what a filter has changed stays in it when it is popped, and what it has only passed on goes back", () => {
  const restOf = (callbacks) => {
    using filter = new CallbackFilter(callbacks)
      .push(new CallbackFilter({ read }))
      .push(MemoryBio.from(`${SOUND}rest`));
    expect(filter.readPem()).toEqual(soundBlock);
    using source = filter.pop();
    return { source: text(source.read()), filter: filter.pending > 0 ? text(filter.read()) : "" };
  };
  const read = (out, next) => next.readInto(out);
  expect(restOf({ read })).toEqual({ source: "", filter: "rest" });
  expect(restOf({})).toEqual({ source: "rest", filter: "" });
});

test("every cut from the B of BEGIN on is reported", () => {
  for (let size = "-----B".length; size < KEY.length - 1; size++) {
    using bio = MemoryBio.from(SOUND + KEY.slice(0, size));
    expect(bio.readPem()).toEqual(soundBlock);
    expectCode("BAD_PEM", () => bio.readPem());
  }
});

test("half a block stays in a MemoryBio, which can also be rewound", () => {
  using bio = new MemoryBio();
  bio.write(KEY.slice(0, 99));
  expect([bio.readPem(), bio.tell()]).toEqual([null, 0]);
  using half = bio.detach();
  bio.write(SOUND);
  expect([half.size, bio.readPem(), bio.bytesRead]).toEqual([99, soundBlock, SOUND.length]);
  bio.seek(0);
  expect(bio.readPem()).toEqual(soundBlock);
});

test("a filter's error comes after the blocks in front of it, and leaves the bytes", () => {
  using bio = new Base64Filter().push(MemoryBio.from(`${btoa(`${SOUND}${rows[0]}`.padEnd(300))}*`));
  expect(bio.readPem()).toEqual(soundBlock);
  expectCode("BAD_BASE64", () => bio.readPem());
  expect(text(bio.read()).trim()).toBe(rows[0].trim());
});

test.each(["memory", "pair"])("the end of a failed stream is no end: %s", async (kind) => {
  const [near, far] = kind === "pair" ? PairBio.create() : Array(2).fill(new MemoryBio());
  await toWritableStream(near).getWriter().abort("gone");
  near.end();
  expectCode("BROKEN_PIPE", () => far.readPem());
  for (const bio of [near, far]) bio.free();
});

test.each(["memory", "callback"])("a block that arrives in pieces is looked through once: %s", (kind) => {
  const { source, feed } = SOURCES[kind]();
  using bio = source;
  const data = bytes(toPem(pattern(30_000)) + toPem(pattern(30_000), "ONE ROW", 1e5));
  const { indexOf } = Uint8Array.prototype;
  let looked = 0;
  const spy = vi.spyOn(Uint8Array.prototype, "indexOf").mockImplementation(function (byte, from = 0) {
    const found = indexOf.call(this, byte, from);
    looked += (found < 0 ? this.length : found) - from;
    return found;
  });
  let count = 0;
  for (let at = 0; at < data.length; at += 20) {
    feed(data.subarray(at, at + 20));
    count += Number(bio.readPem() !== null);
  }
  spy.mockRestore();
  expect([count, looked > data.length / 2, looked < 5 * data.length]).toEqual([2, true, true]);
});

test("a block may have 64 MiB, and a longer one stays unread", () => {
  using large = MemoryBio.from(toPem(pattern(3e6), "LARGE"));
  expectSameBytes(large.readPem().data, pattern(3e6));
  using endless = new CallbackBio({ read: (out) => out.fill(65).length });
  expectCode("INPUT_TOO_LARGE", () => endless.readPem(), /64 MiB/);
  expect(endless.pending).toBeGreaterThan(2 ** 26);
});

test("a null BIO is at its end, and datagrams have no blocks", () => {
  using nothing = new NullBio();
  using datagrams = new DatagramBio();
  expect([nothing.readPem(), nothing.shouldRetry]).toEqual([null, false]);
  expectCode("UNSUPPORTED", () => datagrams.readPem());
});

test("text that stands far along an END line is not dropped in silence", () => {
  using bio = MemoryBio.from(`-----BEGIN A-----\nAAAA\n-----END A-----${" ".repeat(300)}text\n`);
  expectCode("BAD_PEM", () => bio.readPem(), /END line is too long/);
});
