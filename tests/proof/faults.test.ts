// Fails each allocation in turn. A step that ran out of memory is repeated, and the end result must
// be that of a run with no failure: so nothing was lost, doubled or damaged.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import * as library from "../../ts/index.js";
import { modules, running } from "../../ts/runtime/module/module.js";
import { attribute, certificate, fixture, sequence, set, toDer, utf8 } from "../support/der.js";
import { pattern, text } from "../support/helpers.js";

const { Base64Filter, BufferFilter, DatagramBio, MemoryBio, PairBio, WasmBuffer, memoryUsage } = library;
const planFailures = (successes, failures) =>
  modules.reduce((made, { instance }) => made + instance.wasm.plan_failures(successes, failures), 0);
const hex = (bytes) => Buffer.from(bytes ?? []).toString("hex");
const LINES = "a line of text\n".repeat(3000);

beforeAll(() => {
  const compiled = new WebAssembly.Module(readFileSync("build/proof/faults.wasm"));
  for (const module of modules) {
    // It holds the BIOs, and so needs their import even where it stands in for another module.
    Object.assign(module, { compiled, imports: module.imports ?? { host_call: () => 0 } });
    running(module);
  }
  library.setSecureHeapSize(1 << 20);
});

/** Writes all of `data`, going on from where a failed write says that it stopped. */
function writeAll(step, bio, data) {
  let rest = Buffer.from(data);
  while (rest.length > 0) {
    step(() => {
      try {
        const taken = bio.write(rest);
        rest = rest.subarray(taken);
      } catch (error) {
        rest = rest.subarray(error.written ?? 0);
        throw error;
      }
    });
  }
}

function readAll(step, read) {
  let all = "";
  for (let piece = step(read); piece?.length > 0; piece = step(read))
    all += typeof piece === "string" ? piece : hex(piece);
  return all;
}

const FILTERS = {
  base64: () => new Base64Filter(),
  buffer: () => new BufferFilter({ bufferSize: 5000 }),
  "line buffer": () => new library.LineBufferFilter({ bufferSize: 11_000 }),
  prefix: () => new library.PrefixFilter({ prefix: "p".repeat(3000), indent: 1024 }),
  null: () => new library.NullFilter(),
  callback: () => new library.CallbackFilter({ write: (data, next) => next.write(data) }),
};

/** Each takes `step`, which runs one call, and `own`, which also frees its result afterwards. */
const SCENARIOS = {
  "WasmBuffer, and BIOs over it"(step, own) {
    const buffer = own(() => new WasmBuffer(24));
    const fixed = own(() => new library.FixedBio(buffer));
    step(() => fixed.printTime("150203005552Z"));
    return [
      own(() => MemoryBio.from(buffer)).gets(),
      own(() => MemoryBio.from("text")).gets(),
      own(() => new library.NullBio()).eof,
    ];
  },
  "detach and adopt"(step, own) {
    const bio = own(() => new MemoryBio());
    writeAll(step, bio, "abc");
    const buffer = own(() => bio.detach());
    const heir = own(() => MemoryBio.adopt(buffer));
    writeAll(step, heir, LINES);
    return readAll(step, () => heir.gets());
  },
  "a new secure heap"(step, own) {
    step(() => library.setSecureHeapSize(1 << 20));
    const bio = own(() => new MemoryBio({ secure: true }));
    writeAll(step, bio, "secret");
    return [bio.methodName, text(bio.read())];
  },
  "a pair"(step, own) {
    const [near, far] = own(() => PairBio.create({ bufferSize: 50_000 }));
    writeAll(step, near, LINES);
    return readAll(step, () => far.read());
  },
  "a growing datagram BIO"(step, own) {
    const bio = own(() => new DatagramBio());
    const received = [];
    for (let round = 1; round < 9; round++) {
      step(() => bio.write(pattern(round * 5000)));
      step(() => bio.send([{ data: pattern(round * 4999), peer: { address: "::1", port: round } }]));
      received.push(hex(step(() => bio.read())));
    }
    while (bio.pending > 0) received.push(...step(() => bio.receive()).map(({ data, local }) => [hex(data), local]));
    return received;
  },
  "a datagram pair"(step, own) {
    const [near, far] = own(() => DatagramBio.pair({ bufferSize: 50_000 }));
    step(() => near.write(LINES));
    return text(step(() => far.read()));
  },
  "a callback BIO"(step, own) {
    let received = "";
    const write = (data) => {
      received += text(data);
      return data.length;
    };
    writeAll(
      step,
      own(() => new library.CallbackBio({ write })),
      LINES,
    );
    return received;
  },
  "decoding base64"(step, own) {
    const chain = own(() => new Base64Filter()).push(own(() => MemoryBio.from(btoa(LINES))));
    return readAll(step, () => chain.read());
  },
  "a new prefix"(step, own) {
    const chain = own(() => new library.PrefixFilter({ prefix: "old" })).push(own(() => new MemoryBio()));
    for (const settings of [{ prefix: "new" }, { indent: 3 }]) {
      step(() => Object.assign(chain, settings));
      writeAll(step, chain, "line\n");
    }
    step(() => chain.flush());
    return text(chain.next.read());
  },
  "lines, a pop, and a filter over what was handed back"(step, own) {
    const filter = own(() => new BufferFilter()).push(own(() => MemoryBio.from(`header\n${btoa(LINES)}`)));
    const header = step(() => filter.readLine());
    const read = (out, next) => next.readInto(out);
    const decoder = own(() => new library.CallbackFilter({ read })).push(own(() => new Base64Filter()));
    decoder.push(step(() => filter.pop()));
    return header + readAll(step, () => decoder.readLine());
  },
  "writing and reading PEM"(step, own) {
    const pem = step(() => library.formatPem("KEY", pattern(40_000), { header: "A: b" }));
    const bio = own(() => MemoryBio.from(pem + pem));
    const chain = own(() => new library.NullFilter()).push(bio);
    const blocks = [step(() => bio.readPem()), step(() => chain.readPem())];
    return [pem, ...blocks.map(({ label, header, data }) => [label, header, hex(data)])];
  },
  hexDump: (step) => step(() => library.hexDump(LINES)),
  certificates(step) {
    const longName = sequence(...Array(40).fill(set(attribute("1.2.3", utf8("é".repeat(500))))));
    const inputs = [
      fixture("chain.p7b"),
      fixture("trusted.pem"),
      Buffer.concat(Array(60).fill(toDer(fixture("leaf.pem")))),
      certificate({ subject: longName }),
      `key: ${btoa(fixture("leaf.pem"))}\nhex: ${toDer(fixture("root.pem")).toString("hex")}`,
    ];
    return [
      inputs.map((input) => step(() => library.readCertificates(input))),
      step(() => library.readCrls(fixture("list.crl"))),
      step(() => library.readTimes(fixture("chain.p7b"))),
    ];
  },
};
for (const secure of [false, true]) {
  SCENARIOS[`a memory BIO (secure: ${secure})`] = (step, own) => {
    const bio = own(() => new MemoryBio({ secure }));
    let received = "";
    for (const size of [10, 100, 1000, 5000, 70_000]) {
      writeAll(step, bio, pattern(size));
      received += hex(step(() => bio.read(size / 2)));
    }
    return received + readAll(step, () => bio.read());
  };
}
for (const [name, make] of Object.entries(FILTERS)) {
  SCENARIOS[`writing through the ${name} filter`] = (step, own) => {
    const chain = own(make).push(own(() => new MemoryBio()));
    writeAll(step, chain, name === "prefix" ? "a\nb\nc\n" : LINES);
    step(() => chain.flush());
    return readAll(step, () => chain.next.read());
  };
}
for (const method of ["read", "gets", "readLine"]) {
  SCENARIOS[`${method} through the read buffer`] = (step, own) => {
    const chain = own(() => new library.ReadBufferFilter()).push(own(() => MemoryBio.from(LINES)));
    return readAll(step, () => chain[method](5000));
  };
}

/** Runs a scenario with `failures` failures after `successes` allocations. Says whether any was reached. */
function run(scenario, successes, failures) {
  const owned = [];
  let reached = false;
  const step = (call) => {
    try {
      return call();
    } catch (error) {
      expect(error, error.stack).toMatchObject({ name: "BioError", code: "OUT_OF_MEMORY" });
      expect(planFailures(0, 0), "an error with no failed allocation").toBeGreaterThan(0);
      reached = true;
      return call();
    }
  };
  const own = (make) => owned[owned.push(step(make)) - 1];
  planFailures(successes, failures);
  try {
    const result = scenario(step, own);
    return { result, reached: planFailures(0, 0) > 0 || reached };
  } finally {
    for (const resource of owned.flat()) resource.free();
  }
}

describe.each([
  ["once", 1],
  ["from then on", 1e9],
])("malloc fails %s", (_, failures) => {
  test.each(Object.keys(SCENARIOS))("in %s", (name) => {
    const expected = JSON.stringify(run(SCENARIOS[name], 0, 0).result);
    const { usedBytes } = memoryUsage();
    let successes = 0;
    for (let reached = true; reached; successes++) {
      const outcome = run(SCENARIOS[name], successes, failures);
      expect(JSON.stringify(outcome.result) === expected, `the result after allocation ${successes} failed`).toBe(true);
      expect(memoryUsage(), `after allocation ${successes} failed`).toMatchObject({ usedBytes, liveHandles: 0 });
      reached = outcome.reached;
    }
    expect(successes).toBeGreaterThan(1);
  });
});
