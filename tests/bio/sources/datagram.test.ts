import { expect, test } from "vitest";
import { DatagramBio, NullFilter } from "../../../ts/index.js";
import { bytes, expectCode, expectSameBytes, pattern, text } from "../../support/helpers.js";

test("keeps boundaries, even where a short read drops the rest", () => {
  using bio = new DatagramBio({ noTruncate: false });
  for (const word of ["one", "three", "seven", "last"]) bio.write(word);
  const out = new Uint8Array(2);
  expect([bio.pending, text(bio.read(100)), text(bio.read(2)), bio.readInto(out), text(out)]).toEqual([
    3,
    "one",
    "th",
    2,
    "se",
  ]);
  expect([bio.readInto(new Uint8Array(0)), text(bio.read())]).toEqual([0, "last"]);
});

test("has no empty datagram and is never at its end", () => {
  using bio = new DatagramBio();
  expect(bio.write("")).toBe(0);
  expectCode("INVALID_ARGUMENT", () => bio.send([{ data: "a" }, { data: "" }]));
  expect([bio.read(), bio.shouldRetry, bio.eof, bio.receive()]).toEqual([null, true, false, []]);
});

test("has no gets, no puts and none of the BUF_MEM functions", () => {
  using bio = new DatagramBio();
  expect(expectCode("UNSUPPORTED", () => bio.gets()).openssl).toEqual({ library: 32, reason: 121 });
  expectCode("UNSUPPORTED", () => bio.puts("a"));
  expect(["end", "setEofReturn", "peek", "detach"].filter((name) => name in bio)).toEqual([]);
});

test("grows around the turn of its ring, and reads long datagrams whole through a filter", () => {
  using chain = new NullFilter().push(new DatagramBio());
  for (let round = 1; round < 40; round++) {
    chain.write(pattern(round * 3001, round));
    if (round % 2 === 0) expectSameBytes(chain.read(), pattern((round / 2) * 3001, round / 2));
  }
  chain.reset();
  expect(chain.read()).toBe(null);
});

test("a fixed buffer asks for a retry when full, and refuses what can never fit", () => {
  using bio = new DatagramBio({ bufferSize: 1024 });
  expect([bio.bufferSize, bio.write(pattern(796)), bio.write("x"), bio.shouldWrite]).toEqual([1024, 796, 0, true]);
  bio.read();
  expect(expectCode("BUFFER_TOO_SMALL", () => bio.write(pattern(797))).required).toBe(1025);
  expect([bio.send(Array(5).fill({ data: "x" })), bio.shouldRetry]).toEqual([4, true]);
  expectCode("INVALID_ARGUMENT", () => new DatagramBio({ bufferSize: 1023 }));
});

test("a short read leaves the datagram, and drops its rest only with noTruncate: false", () => {
  const queue = new DatagramBio();
  for (const [writer, reader] of [[queue, queue], DatagramBio.pair()]) {
    writer.write("whole");
    expect(expectCode("BUFFER_TOO_SMALL", () => reader.read(2)).required).toBe(5);
    expect(text(reader.read())).toBe("whole");
    for (const bio of [writer, reader]) bio.free();
  }
  using lossy = new DatagramBio({ noTruncate: false });
  lossy.write("whole");
  expect([text(lossy.read(2)), lossy.read()]).toEqual(["wh", null]);
});

test("the MTU governs the write guarantee", () => {
  using bio = new DatagramBio({ bufferSize: 1024 });
  expect([bio.mtu, bio.writeGuarantee]).toEqual([1472, 0]);
  bio.mtu = 500;
  expect([bio.mtu, bio.writeGuarantee]).toEqual([500, 796]);
});

test("send and receive carry addresses, swapped for the receiver", () => {
  using bio = new DatagramBio();
  const v4 = { address: "192.0.2.1", port: 53 };
  expect(
    bio.send([
      { data: "a", local: v4, peer: { address: "2001:DB8:0::0001", port: 65_535 } },
      { data: "b", peer: v4 },
      { data: "c" },
    ]),
  ).toBe(3);
  expect(bio.receive(1)).toEqual([{ data: bytes("a"), peer: v4, local: { address: "2001:db8::1", port: 65_535 } }]);
  expect(bio.receive()).toStrictEqual([{ data: bytes("b"), local: v4 }, { data: bytes("c") }]);
});

test.each(["example.com", "256.0.0.1", "1.2.3", "01.2.3.4", ":::", "::1]/x"])("%s is no address", (address) => {
  using bio = new DatagramBio();
  expectCode("INVALID_ARGUMENT", () => bio.send([{ data: "a", peer: { address, port: 1 } }]));
});

test("a pair carries datagrams both ways, keeps what a freed half sent, and then reports it", () => {
  const [a, b] = DatagramBio.pair({ bufferSize: [2048, 4096] });
  a.mtu = 900;
  a.send([{ data: "ping", local: { address: "::", port: 7 } }]);
  b.write("pong");
  expect([b.mtu, a.bufferSize, b.bufferSize, text(a.read())]).toEqual([900, 2048, 4096, "pong"]);
  expect(b.receive()).toEqual([{ data: bytes("ping"), peer: { address: "::", port: 7 } }]);
  a.write("last");
  a.write("words");
  a.free();
  expectCode("BROKEN_PIPE", () => b.write("x"));
  expect([text(b.read()), b.receive()]).toEqual(["last", [{ data: bytes("words") }]]);
  for (const use of [() => b.write("x"), () => b.read(), () => b.receive(), () => b.send([{ data: "x" }])])
    expectCode("BROKEN_PIPE", use);
  b.free();
});
