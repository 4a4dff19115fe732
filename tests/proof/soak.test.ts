import { expect, test } from "vitest";
import * as library from "../../ts/index.js";
import { fixture } from "../support/der.js";
import { pattern } from "../support/helpers.js";

const { Asn1Time, Base64Filter, MemoryBio, WasmBuffer, memoryUsage } = library;
const data = pattern(2000);
const pem = String(fixture("leaf.pem"));
const out = new Uint8Array(2000);

const MAKERS = [
  () => new MemoryBio({ maxSize: 6000 }),
  () => new MemoryBio({ secure: true, maxSize: 3000 }),
  () => MemoryBio.from(pem),
  () => MemoryBio.adopt(new WasmBuffer(100), { maxSize: 6000 }),
  () => new library.DatagramBio({ bufferSize: 4096 }),
  () => new library.FixedBio(out),
  () => new library.CallbackBio({ read: () => null, write: (bytes) => bytes.length >> 1 }),
  () => library.PairBio.create({ bufferSize: 500 }).reduce((near, far) => far.free() ?? near),
];
const FILTERS = [
  Base64Filter,
  library.BufferFilter,
  library.LineBufferFilter,
  library.ReadBufferFilter,
  library.PrefixFilter,
  library.NullFilter,
  library.CallbackFilter,
];

/** Many of these fail on many chains, which is part of the point. */
const OPERATIONS = [
  (bio, n) => bio.write(data.subarray(0, n * 7)),
  (bio, n) => bio.write(pem.slice(30, 30 + n)),
  (bio, n) => bio.read(n * 7),
  (bio, n) => bio.readInto(out.subarray(0, n)),
  (bio, n) => bio.gets(n + 1),
  (bio, n) => bio.readLine(n + 1),
  (bio, n) => bio.seek?.(n),
  (bio) => bio.flush(),
  (bio) => bio.reset(),
  (bio, n) => bio.printTime(new Date(n * 1e11)),
  (bio) => bio.detach?.().free(),
  (_, n) => library.printTime(`${100 + n}229120000Z`, out),
  (_, n) => Asn1Time.from("150203005552Z").add({ days: n }).toDate(),
  (_, n) => library.readCertificates(n > 200 ? pem.replace("MII", "MIJ") : pem),
];

test("a million mixed operations leave memoryUsage() flat", () => {
  const choices = pattern(4 * 10_000);
  let failed = 0;
  const attempt = (action) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof library.BioError)) throw error;
      failed++;
    }
  };
  /** 10,000 operations, on a new chain every 50. */
  const round = (offset) => {
    const choose = (list, at) => list[choices[(at + offset) % choices.length] % list.length];
    for (let start = 0; start < choices.length; start += 200) {
      let bio = choose(MAKERS, start)();
      for (let depth = choose([0, 1, 2], start + 1); depth > 0; depth--)
        bio = new (choose(FILTERS, start + 1 + depth))().push(bio);
      for (let at = start; at < start + 200; at += 4) attempt(() => choose(OPERATIONS, at + 1)(bio, choices[at]));
      attempt(() => bio.free());
    }
    return memoryUsage();
  };
  const settled = round(0);
  for (let offset = 1; offset <= 100; offset++) {
    const { heapBytes, usedBytes, liveHandles } = round(offset);
    expect([usedBytes, liveHandles]).toEqual([settled.usedBytes, 0]);
    // Rounds differ, so one may need memory to grow once more at its peak.
    expect(heapBytes).toBeLessThanOrEqual(settled.heapBytes + 2 * 65_536);
  }
  expect(failed).toBeGreaterThan(50_000);
  expect(failed).toBeLessThan(500_000);
});
