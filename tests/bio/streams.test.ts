import { describe, expect, test } from "vitest";
import {
  Base64Filter,
  CallbackBio,
  DatagramBio,
  MemoryBio,
  memoryUsage,
  PairBio,
  PrefixFilter,
  toReadableStream,
  toTransformStream,
  toWritableStream,
} from "../../ts/index.js";
import { bytes, detach, expectCode, pattern, pause, text } from "../support/helpers.js";

const encoding = () => toTransformStream(new Base64Filter());
const decoding = () => toTransformStream(new Base64Filter(), { direction: "read" });
const textOf = (stream) => new Response(stream).text();

test("a reader waits for the writer, and ends when that closes", async () => {
  const memory = new MemoryBio();
  using chain = new PrefixFilter({ prefix: ">" }).push(new Base64Filter({ newlines: false })).push(memory);
  const read = textOf(toReadableStream(memory));
  await pause();
  await ReadableStream.from(["h", bytes(""), bytes("i!")]).pipeTo(toWritableStream(chain));
  expect(await read).toBe(btoa(">hi!"));
});

test("a writer waits for room", async () => {
  const [near, far] = PairBio.create({ bufferSize: 4 });
  let written = false;
  const piped = ReadableStream.from(["abcdefghij"])
    .pipeTo(toWritableStream(near, { autoFree: true }))
    .then(() => {
      written = true;
    });
  await pause();
  expect([written, far.pending]).toEqual([false, 4]);
  expect(await textOf(toReadableStream(far, { autoFree: true }))).toBe("abcdefghij");
  await piped;
});

test("a transform that nobody reads stops pulling, and cancelling it cancels the source", async () => {
  let pulled = 0;
  let cancelled = null;
  const source = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(++pulled && 10_000)),
    cancel: (reason) => {
      cancelled = reason;
    },
  });
  const output = source.pipeThrough(encoding());
  await pause(50);
  expect(pulled).toBeLessThan(10);
  await output.cancel("enough");
  await expect.poll(() => cancelled).toBe("enough");
});

test("aborting a blocked write fails the reader too", async () => {
  const { readable, writable } = encoding();
  const writer = writable.getWriter();
  const blocked = writer.write(new Uint8Array(1e6)).catch((reason) => reason);
  await pause();
  await writer.abort("stop").catch(() => {});
  expect(await blocked).toBe("stop");
  await expect(readable.getReader().read()).rejects.toBe("stop");
});

test.each([[["aGk=", "aGk="]], [["aGVs", "bG8"]], [["aG*s"]]])("bad base64 %j fails the stream", async (chunks) => {
  await expect(textOf(ReadableStream.from(chunks).pipeThrough(decoding()))).rejects.toMatchObject({
    code: "BAD_BASE64",
  });
});

test("cancelling a waiting reader leaves a borrowed BIO as it was", async () => {
  using bio = new MemoryBio();
  const reader = toReadableStream(bio).getReader();
  const waiting = reader.read();
  await pause();
  await reader.cancel();
  bio.write("kept");
  await pause();
  expect([(await waiting).done, text(bio.read())]).toEqual([true, "kept"]);
});

test("freeing a BIO fails a stream that waits on it", async () => {
  const bio = new MemoryBio();
  const read = textOf(toReadableStream(bio));
  await pause();
  bio.free();
  await expect(read).rejects.toMatchObject({ code: "FREED" });
});

test("a callback source is asked again until it is ready", async () => {
  const results = [null, null, 2, 0];
  const source = new CallbackBio({ read: (out) => out.fill(0x61) && results.shift() });
  expect(await textOf(toReadableStream(source, { autoFree: true }))).toBe("aa");
});

test("each chunk is one datagram, however long", async () => {
  using bio = new DatagramBio();
  const reader = toReadableStream(bio).getReader();
  const first = reader.read();
  await pause();
  bio.send([{ data: "a" }]);
  await toWritableStream(bio).getWriter().write(pattern(100_000));
  expect([(await first).value.length, (await reader.read()).value.length]).toEqual([1, 100_000]);
});

test("a transform needs filters with no sink", () => {
  using chain = new Base64Filter().push(new MemoryBio());
  expectCode("BAD_CHAIN", () => toTransformStream(chain));
  expect(() => toTransformStream(chain, { direction: "up" })).toThrow(TypeError);
});

const failingAfter = (chunk, reason) =>
  ReadableStream.from(
    (async function* () {
      yield chunk;
      throw reason;
    })(),
  );

describe.each([
  ["a pair", () => PairBio.create({ bufferSize: 8 })],
  ["a datagram pair", () => DatagramBio.pair()],
  ["a MemoryBio", () => Array(2).fill(new MemoryBio())],
])("on %s", (_, make) => {
  test.each([true, false])("an abort rejects the reader (autoFree: %s)", async (autoFree) => {
    const [near, far] = make();
    const read = textOf(toReadableStream(far, { autoFree }));
    await expect(failingAfter("half", "gone").pipeTo(toWritableStream(near, { autoFree }))).rejects.toBe("gone");
    await expect(read).rejects.toBe("gone");
    if (!autoFree) for (const bio of [near, far]) bio.free();
  });

  test("and a reader that comes later", async () => {
    const [near, far] = make();
    await failingAfter("half", "gone")
      .pipeTo(toWritableStream(near))
      .catch(() => {});
    const reader = toReadableStream(far).getReader();
    expect(text((await reader.read()).value)).toBe("half");
    await expect(reader.read()).rejects.toBe("gone");
    for (const bio of [near, far]) bio.free();
  });
});

test("after an abort, no plain read takes the data for whole", async () => {
  const [near, far] = PairBio.create();
  await failingAfter("line\nhalf", "gone")
    .pipeTo(toWritableStream(near, { autoFree: true }))
    .catch(() => {});
  expect(far.readLine()).toBe("line\n");
  expect(expectCode("BROKEN_PIPE", () => far.readLine(), /not whole/).cause).toBe("gone");
  expect(text(far.read())).toBe("half");
  for (const read of [() => far.read(), () => far.readInto(new Uint8Array(1))]) expectCode("BROKEN_PIPE", read);
  far.free();
});

test.each([true, false])("a cancel rejects a blocked writer (autoFree: %s)", async (autoFree) => {
  const [near, far] = PairBio.create({ bufferSize: 4 });
  const readable = toReadableStream(far, { autoFree });
  const blocked = toWritableStream(near, { autoFree }).getWriter().write("too long");
  await pause();
  await readable.cancel("enough");
  await expect(blocked).rejects.toBe("enough");
  if (!autoFree) for (const bio of [near, far]) bio.free();
});

test.each([
  ["transferred", (chunk) => detach(chunk)],
  ["shrunk", (chunk) => chunk.buffer.resize(40_000)],
])("a chunk that is %s after write is DETACHED, whether it waits or is under way", async (_, spoil) => {
  for (const wait of [() => {}, pause]) {
    const [near, far] = PairBio.create();
    const chunk = new Uint8Array(new ArrayBuffer(100_000, { maxByteLength: 100_000 }));
    const written = toWritableStream(near, { autoFree: true })
      .getWriter()
      .write(chunk)
      .catch((error) => error.code);
    await wait();
    spoil(chunk);
    await expect(textOf(toReadableStream(far, { autoFree: true }))).rejects.toMatchObject({ code: "DETACHED" });
    expect(await written).toBe("DETACHED");
  }
});

test("with both adapters on one BIO, it is freed when both have finished", async () => {
  const [client, server] = PairBio.create();
  const reply = textOf(toReadableStream(client));
  await ReadableStream.from(["request"]).pipeTo(toWritableStream(client, { autoFree: true }));
  server.write(`reply to ${text(server.read())}`);
  server.free();
  expect([await reply, memoryUsage().liveHandles]).toEqual(["reply to request", 0]);
});

test.each([
  ["ends a stream that waits", (near) => near.write("last"), "last"],
  ["fails it, if its own stream was never closed", (near) => toWritableStream(near), "BROKEN_PIPE"],
])("a half that is collected %s", async (_, use, expected) => {
  const far = PairBio.create().reduce((near, other) => use(near) && other);
  let outcome = null;
  textOf(toReadableStream(far, { autoFree: true }))
    .catch((error) => error.code)
    .then((result) => {
      outcome = result;
    });
  await expect.poll(() => globalThis.gc() ?? outcome).toBe(expected);
});
