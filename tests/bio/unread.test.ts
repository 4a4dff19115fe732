// Input that has been fetched but not handed over, through each call that could forget it.
import { expect, test } from "vitest";
import { BufferFilter, CallbackFilter, MemoryBio, NullFilter, PairBio, toReadableStream } from "../../ts/index.js";
import { expectCode, pause, text } from "../support/helpers.js";

const reading = () => new CallbackFilter({ read: (out, next) => next.readInto(out) });

test.each([
  ["a pair", (half) => half],
  ["a filter that holds nothing", (half) => new NullFilter().push(half)],
])("reset on %s clears only what was written", (_, wrap) => {
  const [near, far] = PairBio.create();
  using chain = wrap(near);
  far.write("one\ntwo\n");
  chain.write("unsent");
  chain.readLine();
  chain.reset();
  expect([text(chain.read()), far.read()]).toEqual(["two\n", null]);
  far.free();
});

test.each([
  ["its own seek", (chain) => chain.seek(0)],
  ["a seek below it", (chain) => chain.next.seek(0)],
  ["a reset below it", (chain) => chain.next.reset()],
  ["a new source", (chain) => chain.next.pop() ?? chain.push(MemoryBio.from("ab"))],
])("after %s, a CallbackFilter is no longer at its end", (_, move) => {
  using source = MemoryBio.from("ab");
  using chain = reading().push(source);
  expect([text(chain.read()), chain.eof]).toEqual(["ab", true]);
  move(chain);
  expect([chain.eof, chain.pending, text(chain.read())]).toEqual([false, 2, "ab"]);
});

test("a popped CallbackFilter gives what it has decoded, and then leads nowhere", () => {
  let own = "!";
  const read = (out, next) => {
    const count = next.readInto(out);
    if (count !== null || own === "") return count;
    [out[0], own] = [own.charCodeAt(0), ""];
    return 1;
  };
  using filter = new CallbackFilter({ read }).push(MemoryBio.from("one\ntwo"));
  filter.readLine();
  filter.pop().free();
  expect([text(filter.read(9)), text(filter.read())]).toEqual(["two", "!"]);
  expectCode("BAD_CHAIN", () => filter.read(), /leads nowhere/);
});

test("what a pop offers can be peeked at from both sides, and is gone from both once the source moves", () => {
  using filter = new BufferFilter().push(MemoryBio.from("abc"));
  filter.read(1);
  using source = filter.pop();
  expect([text(filter.peek(1)), text(source.peek())]).toEqual(["b", "bc"]);
  source.seek(0);
  expect(text(filter.push(source).read())).toBe("abc");
});

test("an empty write after a short one does not end a flush", () => {
  let trailer = "trailer";
  const flush = (next) => {
    trailer = trailer.slice(next.write(trailer));
    next.write("");
  };
  const [near, far] = PairBio.create({ bufferSize: 4 });
  using chain = new CallbackFilter({ flush }).push(near);
  expectCode("WOULD_BLOCK", () => chain.flush());
  expect([text(far.read()), chain.flush(), text(far.read())]).toEqual(["trai", undefined, "ler"]);
  far.free();
});

test.each([0, 1, 2, 3, 4, 5])("a chunk that is cancelled after %d turns reaches the reader or stays", async (turns) => {
  for (const hasStarted of [false, true]) {
    using bio = MemoryBio.from("chunk");
    const reader = toReadableStream(bio).getReader();
    if (hasStarted) await pause(1);
    const read = reader.read();
    for (let turn = 0; turn < turns; turn++) await null;
    await reader.cancel();
    expect(text((await read).value ?? []) + text(bio.read())).toBe("chunk");
  }
});

test("nor is a chunk taken for a reader that has let go", async () => {
  using bio = new MemoryBio();
  const stream = toReadableStream(bio);
  const reader = stream.getReader();
  const read = reader.read();
  await pause(1);
  reader.releaseLock();
  await expect(read).rejects.toThrow(TypeError);
  bio.write("chunk");
  await pause(1);
  await stream.cancel();
  expect(text(bio.read())).toBe("chunk");
});

test("a popped filter that is pushed back counts what it had read ahead once", () => {
  using filter = new BufferFilter().push(MemoryBio.from("abc"));
  filter.read(1);
  filter.push(filter.pop());
  expect([filter.pending, filter.tell(), text(filter.read())]).toEqual([2, 1, "bc"]);
});
