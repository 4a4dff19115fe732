// Does the same to our BIOs and to native OpenSSL's, and puts both outcomes in one form.
import { expect } from "vitest";
import {
  BIO_C_FILE_SEEK,
  BIO_C_FILE_TELL,
  BIO_C_GET_BUFF_NUM_LINES,
  BIO_C_GET_READ_REQUEST,
  BIO_C_GET_WRITE_GUARANTEE,
  BIO_C_SET_BUF_MEM_EOF_RETURN,
  BIO_C_SHUTDOWN_WR,
  BIO_CTRL_DGRAM_SET_MTU,
  BIO_CTRL_FLUSH,
  BIO_CTRL_RESET,
} from "../../../ts/generated/abi.js";
import * as library from "../../../ts/index.js";
import { askNative } from "./oracle.js";

const NONCLEAR_RST = 0x400;
const BASE64_NO_NL = 0x100;
/** What oracle/bio.c fills a buffer with, to show which bytes were written. */
const UNTOUCHED = 0xee;
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

/** BIO_dgram_set_caps with all four, then BIO_dgram_set_local_addr_enable. */
const withAddresses = (...slots) =>
  [
    [87, "15"],
    [84, "1"],
  ].flatMap(([command, value]) => slots.map((slot) => ["ctrl", slot, command, value]));

/** The twins of oracle/callback.c. */
function stuttering(isFilter) {
  let calls = 0;
  const nextCount = (size) => Math.min((calls++ % 9) * 100, size) || null;
  const passOn = (bytes, pass) => {
    const most = nextCount(bytes.length);
    return most && pass(bytes.subarray(0, most));
  };
  if (isFilter) {
    return new library.CallbackFilter({
      write: (bytes, next) => passOn(bytes, next.write),
      read: (out, next) => passOn(out, next.readInto),
    });
  }
  return new library.CallbackBio({
    write: (bytes) => nextCount(bytes.length),
    read: (out) => nextCount(out.fill(calls).length),
  });
}

/** Each kind: how we make it, and the questions that make it natively in a slot. A pair fills two. */
export const KINDS = {
  memory: [() => new library.MemoryBio(), (slot) => [["memory", slot]]],
  secure: [() => new library.MemoryBio({ secure: true }), (slot) => [["secure", slot]]],
  keeping: [
    () => new library.MemoryBio({ keepOnReset: true }),
    (slot) => [
      ["memory", slot],
      ["flags", slot, NONCLEAR_RST],
    ],
  ],
  readOnly: [(data) => library.MemoryBio.from(data), (slot, data) => [["readOnly", slot, 0, data]]],
  null: [() => new library.NullBio(), (slot) => [["null", slot]]],
  pair: [(bufferSize) => library.PairBio.create({ bufferSize }), (slot, size) => [["pair", slot, size]]],
  datagram: [
    () => new library.DatagramBio({ noTruncate: false }),
    (slot) => [["datagram", slot], ...withAddresses(slot)],
  ],
  callback: [() => stuttering(false), (slot) => [["callback", slot]]],
  callbackFilter: [() => stuttering(true), (slot) => [["callbackFilter", slot]]],
  datagramPair: [
    (bufferSize) => library.DatagramBio.pair({ bufferSize, noTruncate: false }),
    (slot, size) => [["datagramPair", slot, size], ...withAddresses(slot, slot + 1)],
  ],
  base64: [() => new library.Base64Filter(), (slot) => [["base64", slot]]],
  base64OneLine: [
    () => new library.Base64Filter({ newlines: false }),
    (slot) => [
      ["base64", slot],
      ["flags", slot, BASE64_NO_NL],
    ],
  ],
  buffer: [() => new library.BufferFilter(), (slot) => [["buffer", slot]]],
  lines: [() => new library.LineBufferFilter(), (slot) => [["lines", slot]]],
  readBuffer: [() => new library.ReadBufferFilter(), (slot) => [["readBuffer", slot]]],
  prefix: [
    () => new library.PrefixFilter({ prefix: "> ", indent: 3 }),
    (slot) => [
      ["prefix", slot],
      ["setPrefix", slot, 3, "> "],
    ],
  ],
  passOn: [() => new library.NullFilter(), (slot) => [["passOn", slot]]],
};

const count = ([result]) => result;
const done = () => undefined;
const data = ([result, bytes]) => (result < 0 ? null : bytes);
const control = (command, ours, fromNative) => [
  ours,
  (slot, number = 0) => ["ctrl", slot, command, String(number)],
  fromNative,
];

/** Each operation: ours, the native question, and what ours should return given the native answer. */
const OPERATIONS = {
  write: [(bio, bytes) => bio.write(bytes), (slot, bytes) => ["write", slot, 0, bytes], count],
  read: [(bio, max) => ((bytes) => bytes && latin1(bytes))(bio.read(max)), (slot, max) => ["read", slot, max], data],
  readInto: [
    (bio, size) => {
      const out = new Uint8Array(size);
      const filled = bio.readInto(out);
      return filled === null ? null : latin1(out.subarray(0, filled));
    },
    (slot, size) => ["read", slot, size],
    data,
  ],
  gets: [(bio, max) => bio.gets(max), (slot, max) => ["gets", slot, max], data],
  getsInto: [
    (bio, size) => {
      const out = new Uint8Array(size).fill(UNTOUCHED);
      return [bio.getsInto(out), latin1(out)];
    },
    (slot, size) => ["getsInto", slot, size],
    // Difference: always-nul.
    ([result, , , out]) => [result < 0 ? null : result, result > 0 ? out : `\0${out.slice(1)}`],
  ],
  readLine: [(bio) => bio.readLine(), (slot) => ["getLine", slot], data],
  setPrefix: [
    (bio, settings) => void Object.assign(bio, settings),
    (slot, { prefix, indent }) => ["setPrefix", slot, indent, prefix],
    done,
  ],
  peek: [(bio) => latin1(bio.peek()), (slot) => ["peek", slot], data],
  send: [
    (bio, [bytes, port]) =>
      bio.send([
        { data: bytes, local: { address: "192.0.2.1", port }, peer: { address: "192.0.2.1", port: port + 1 } },
      ]),
    (slot, [bytes, port]) => ["send", slot, port, bytes],
    ([result]) => Number(result > 0),
  ],
  receive: [
    (bio) => bio.receive(1).map((each) => [latin1(each.data), each.local?.port ?? 0, each.peer?.port ?? 0]),
    (slot) => ["receive", slot],
    ([result, bytes, , ...ports]) => (result < 0 ? [] : [[bytes, ...ports]]),
  ],
  flush: control(
    BIO_CTRL_FLUSH,
    (bio) => bio.flush(),
    ([result]) => (result > 0 ? undefined : "WOULD_BLOCK"),
  ),
  reset: control(BIO_CTRL_RESET, (bio) => bio.reset(), done),
  seek: control(
    BIO_C_FILE_SEEK,
    (bio, position) => bio.seek(position),
    ([result]) => (result < 0 ? "INVALID_ARGUMENT" : undefined),
  ),
  rewind: control(
    BIO_C_FILE_SEEK,
    (bio, position) => bio.seek(position),
    ([result]) => (result > 0 ? undefined : "INVALID_ARGUMENT"),
  ),
  tell: control(BIO_C_FILE_TELL, (bio) => bio.tell(), count),
  setEofReturn: control(BIO_C_SET_BUF_MEM_EOF_RETURN, (bio, value) => bio.setEofReturn(value), done),
  end: control(BIO_C_SHUTDOWN_WR, (bio) => bio.end(), done),
  setMtu: control(BIO_CTRL_DGRAM_SET_MTU, (bio, mtu) => void Object.assign(bio, { mtu }), done),
  writeGuarantee: control(BIO_C_GET_WRITE_GUARANTEE, (bio) => bio.writeGuarantee, count),
  readRequest: control(BIO_C_GET_READ_REQUEST, (bio) => bio.readRequest, count),
  bufferedLines: control(BIO_C_GET_BUFF_NUM_LINES, (bio) => bio.bufferedLines, count),
};

const STATE = ["pending", "writePending", "eof", "flags", "bytesRead", "bytesWritten", "methodType"];

function stateOf(bio) {
  const flags = (bio.shouldRead ? 1 : 0) | (bio.shouldWrite ? 2 : 0) | (bio.shouldRetry ? 8 : 0);
  return Object.fromEntries(STATE.map((name) => [name, name === "flags" ? flags : Number(bio[name])]));
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.openssl ? `reason ${error.openssl.reason}` : error.code;
  }
}

/** A datagram BIO raises this reason to mean "retry". */
const NON_FATAL = 112;

/**
 * Builds the chain `parts` ([kind, argument] each) on both sides and runs `steps` ([slot,
 * operation, argument] each). After each, the result and every BIO's state must be the same, less
 * the fields that `ignored` names, given the last operation on slot 0.
 */
export function expectTwins(parts, steps, ignored = (_slot, _field, _lastAtTop) => false) {
  const bios = parts.flatMap(([kind, argument]) => KINDS[kind][0](argument));
  const building = parts.flatMap(([kind, argument], slot) => [
    ...KINDS[kind][1](slot, argument),
    ...(slot > 0 ? [["push", 0, slot]] : []),
  ]);
  const running = steps.flatMap(([slot, name, argument]) => [
    OPERATIONS[name][1](slot, argument),
    ...bios.map((_, each) => ["state", each]),
  ]);
  const answers = askNative([...building, ...running]).slice(building.length);
  let lastAtTop = "";
  const compared = (state, slot) =>
    Object.fromEntries(Object.entries(state).filter(([field]) => !ignored(slot, field, lastAtTop)));
  try {
    for (const bio of bios.slice(1, parts.length)) bios[0].push(bio);
    for (const [index, [slot, name, argument]] of steps.entries()) {
      if (slot === 0) lastAtTop = name;
      const [ours, , fromNative] = OPERATIONS[name];
      const [answer, ...states] = answers.splice(0, 1 + bios.length);
      const reason = answer[2];
      const expected = reason === 0 || reason === NON_FATAL ? fromNative(answer) : `reason ${reason}`;
      const nativeStates = states.map((state) =>
        Object.fromEntries(STATE.map((field, at) => [field, Math.max(state[at], 0)])),
      );
      expect(
        [attempt(() => ours(bios[slot], argument)), bios.map(stateOf).map(compared)],
        `step ${index}, ${name}`,
      ).toEqual([expected, nativeStates.map(compared)]);
    }
  } finally {
    for (const bio of bios) attempt(() => bio.free());
  }
}
