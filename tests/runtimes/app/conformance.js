// The checks that every runtime must pass. Plain JavaScript with no imports, so that it runs anywhere as it is.

function same(actual, expected) {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`got ${got}, expected ${wanted}`);
}

function codeOf(action) {
  try {
    action();
  } catch (error) {
    return error.code ?? String(error);
  }
  return "no error";
}

// Not TextDecoder, which Jest's jsdom lacks.
const text = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
const TIME = "150203005552Z";
const PRINTED = "Feb  3 00:55:52 2015 GMT";
/** One certificate, from `openssl pkcs12 -export -nokeys -passout pass:sésame`. */
const STORE = `
MIICTwIBAzCCAgUGCSqGSIb3DQEHAaCCAfYEggHyMIIB7jCCAeoGCSqGSIb3DQEHBqCCAdswggHXAgEAMIIB0AYJKoZIhvcNAQcB
MF8GCSqGSIb3DQEFDTBSMDEGCSqGSIb3DQEFDDAkBBBP20djXJjrGbhXJkzUjGRFAgIIADAMBggqhkiG9w0CCQUAMB0GCWCGSAFl
AwQBKgQQlzds8zWyCFX+FXxy/bja/YCCAWCy8zKH5eOC+qk0CMVuMSaT9aTl2QpDCq0oXmW2F0IQlYQhRjy3vlt+JsUtKJ+2GSsa
gyl7dT91fcCIQ3ZN7d61Tbde4pZ2iKhlUtUIZmBoGqsCB0+GStJsrZM71osMacgbCQEVp6EiDkkuFqrk/dLSE267d3bLynDcjsZn
0DxA6b7QtSJFeT3tGh3y1Je0HUcLuSbsPMRlQsYzp/MCdIUB1uU5yOHXCO0qPHXEUY2CD3x3MkD7tIJkQkKL+uJnbM7B7detoY2g
MTsbnSMqnVlHx4MwWSNwPXGLSvYNmr9iWK977GjdFRcNzzPwoUskbyQIgOQLJd4gIabYgI9WMIz3gKPlxlN+OKucz9p4Bd2LuO2X
Yy+D6E/jNrYiUZk9h5QWCWkEtAihvGIEBBPjnhsNsqIU+Ajmj4O0jm7j4CsGLL+v4yL/ePgXwm7GfXHYT43G1EnI9fLPkcD+MMMP
SmWgMEEwMTANBglghkgBZQMEAgEFAAQgGavDSR3v368dUqU15XkG8LJOVeQF2D3oCT6MZXjHOjQECDbkBnPvFXHoAgIIAA==`;

/** A page that is not isolated has no SharedArrayBuffer by name. */
const sharedBuffer = () => new WebAssembly.Memory({ initial: 4, maximum: 4, shared: true }).buffer;

/** Returns what a stream gives, or the code of its error. */
async function drain(stream) {
  const reader = stream.getReader();
  let all = "";
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) all += text(next.value);
    return all;
  } catch (error) {
    return error.code;
  }
}

function streamOf(...chunks) {
  return new ReadableStream({
    pull: (controller) => (chunks.length > 0 ? controller.enqueue(chunks.shift()) : controller.close()),
  });
}

function inSharedMemory(content) {
  const view = new Uint8Array(sharedBuffer(), 0, content.length);
  view.set(Array.from(content, (character) => character.charCodeAt(0)));
  return view;
}

export const CHECKS = {
  "printing into buffers"({ printTime, formatTime }) {
    const out = new Uint8Array(26).fill(46);
    same([printTime(TIME, out.subarray(1, 25)), text(out)], [24, `.${PRINTED}.`]);
    same(printTime("00010101000000.5Z", new ArrayBuffer(64), { format: "iso8601" }), 22);
    same(
      [codeOf(() => printTime(TIME, new Uint8Array(23))), codeOf(() => formatTime("21000229000000Z"))],
      ["BUFFER_TOO_SMALL", "BAD_TIME"],
    );
  },
  "times and Dates"({ Asn1Time }) {
    for (const iso of ["0042-03-04T05:06:07", "2038-01-19T03:14:08", "9999-12-31T23:59:59"]) {
      const time = Asn1Time.from(new Date(`${iso}Z`));
      same([time, time.toDate(), Asn1Time.parse(String(time))], [`${iso}Z`, `${iso}.000Z`, `${iso}Z`]);
    }
  },
  "wasm buffers as memory grows"({ WasmBuffer, printTime }) {
    const buffer = new WasmBuffer(24);
    printTime(TIME, buffer);
    new WasmBuffer(3_000_000).free();
    const view = buffer.bytes;
    same(text(view), PRINTED);
    buffer[Symbol.dispose ?? Symbol.for("Symbol.dispose")]();
    same([view.length, codeOf(() => printTime(TIME, view)), codeOf(() => buffer.bytes)], [0, "DETACHED", "FREED"]);
  },
  "memory BIOs"({ MemoryBio }) {
    for (const secure of [false, true]) {
      const bio = new MemoryBio({ secure, maxSize: 10 });
      bio.write("é\0\nrest");
      same(
        [bio.gets(), codeOf(() => bio.write("1234567")), text(bio.read()), bio.read()],
        ["é\0\n", "BUFFER_TOO_SMALL", "rest", null],
      );
      same(
        codeOf(() => bio.write("\ud800")),
        "BAD_TEXT",
      );
      bio.free();
    }
  },
  "chains and callbacks"({ Base64Filter, CallbackBio, FixedBio, PrefixFilter }) {
    const out = new Uint8Array(35);
    const chain = new Base64Filter().push(new PrefixFilter({ prefix: "> " })).push(new FixedBio(out));
    chain.printTime(TIME);
    chain.free();
    same(text(out), `> ${btoa(PRINTED)}\n`);
    const failing = new CallbackBio({ read: () => decodeURI("%") });
    same(codeOf(() => failing.read()).slice(0, 8), "URIError");
    failing.free();
  },
  datagrams({ DatagramBio }) {
    const bio = new DatagramBio();
    bio.send([{ data: "a", local: { address: "2001:db8:0:0::1", port: 53 } }, { data: "bc" }]);
    same(
      bio.receive().map(({ data, peer }) => [text(data), peer?.address]),
      [
        ["a", "2001:db8::1"],
        ["bc", null],
      ],
    );
    bio.free();
  },
  async streams({ Base64Filter, PairBio, toReadableStream, toTransformStream, toWritableStream }) {
    const long = "0123456789".repeat(30_000);
    const decoding = () => toTransformStream(new Base64Filter(), { direction: "read" });
    same(
      (await drain(streamOf(long, "!").pipeThrough(toTransformStream(new Base64Filter())).pipeThrough(decoding()))) ===
        `${long}!`,
      true,
    );
    same(await drain(streamOf("aG*s").pipeThrough(decoding())), "BAD_BASE64");
    const [near, far] = PairBio.create({ bufferSize: 4 });
    const written = streamOf(PRINTED).pipeTo(toWritableStream(near, { autoFree: true }));
    same(await drain(toReadableStream(far, { autoFree: true })), PRINTED);
    await written;
  },
  async "cancelling a blocked stream"({ Base64Filter, toTransformStream }) {
    const { readable, writable } = toTransformStream(new Base64Filter());
    const blocked = writable
      .getWriter()
      .write(new Uint8Array(1e6))
      .catch((reason) => reason);
    await new Promise((resolve) => setTimeout(resolve, 10));
    await readable.cancel("enough");
    same(await blocked, "enough");
  },
  certificates({ readCertificates, readCrls }, chain) {
    for (const input of [
      chain,
      Uint8Array.from(chain, (character) => character.charCodeAt(0)),
      encodeURIComponent(chain),
      btoa(chain),
    ]) {
      const [leaf, root] = readCertificates(input);
      same(
        [leaf.subject, String(root.notAfter)],
        ["CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH", "Jan  1 00:00:00 2055 GMT"],
      );
    }
    same(
      [codeOf(() => readCertificates(chain.slice(0, -99))), codeOf(() => readCrls(chain))],
      ["BAD_CERTIFICATE", "NO_CERTIFICATE"],
    );
  },
  "findings with their lines"({ scan }, chain) {
    const findings = scan(`a: ${btoa(chain.slice(0, 300))}\nb: ${btoa(chain)}`);
    same(
      findings.map(({ kind, line }) => `${kind} ${line}`),
      ["problem 1", "certificate 2", "certificate 2"],
    );
  },
  "one exact certificate"({ parseCertificate }, chain) {
    const base64 = chain.split("-----")[2].replace(/\s/g, "");
    for (const input of [chain, encodeURIComponent(chain), base64, `:${base64}:`])
      same(parseCertificate(input).commonName, "www.example.com");
    same(
      codeOf(() => parseCertificate(JSON.stringify({ base64 }))),
      "NO_CERTIFICATE",
    );
  },
  "names and other dates"({ readCertificates, readTimes }, chain) {
    const [{ commonName, altNames, der, notAfter }] = readCertificates(`é ${chain}`, { der: true });
    same([commonName, altNames, notAfter > new Date(0)], ["www.example.com", ["DNS:www.example.com"], true]);
    same(
      readTimes(der).map(({ field }) => field),
      ["notBefore", "notAfter"],
    );
  },
  "lines through a filter of one's own"({ CallbackFilter, MemoryBio }) {
    const chain = new CallbackFilter({ read: (out, next) => next.readInto(out) }).push(new MemoryBio());
    chain.write("é\nhalf");
    same([chain.readLine(), chain.readLine(), text(chain.read())], ["é\n", null, "half"]);
    chain.free();
  },
  "a line into a buffer"({ MemoryBio }) {
    const [bio, out] = [MemoryBio.from("ab\nc"), new Uint8Array(5).fill(1)];
    same([bio.getsInto(out), ...out], [3, 97, 98, 10, 0, 1]);
    bio.free();
  },
  "PEM through a BIO"({ MemoryBio, formatPem }, chain) {
    const bio = MemoryBio.from(chain);
    const blocks = [bio.readPem(), bio.readPem()];
    same([blocks.map(({ label, data }) => formatPem(label, data)).join(""), bio.readPem()], [chain, null]);
    bio.free();
  },
  "shared and resizable memory"(library, chain) {
    const { MemoryBio, formatPem, hexDump, parseCertificate, printTime, readCertificates, scan } = library;
    const der = text(parseCertificate(chain, { der: true }).der);
    const through = (bio, use) => [use(bio), bio.free()];
    const uses = [
      [chain, (input) => [parseCertificate(input), readCertificates(input), scan(input), hexDump(input)]],
      [der, (input) => [parseCertificate(input), library.readTimes(input), formatPem("X", input)]],
      ["neither", (input) => [parseCertificate, readCertificates].map((read) => codeOf(() => read(input)))],
      [TIME.padEnd(24), (input) => [library.formatTime(input.subarray(0, 13)), printTime(TIME, input), text(input)]],
      [
        chain,
        (input) => through(MemoryBio.from(input), (bio) => [bio.readPem(), bio.getsInto(input), bio.readInto(input)]),
      ],
      [chain, (input) => through(new MemoryBio(), (bio) => [bio.write(input), bio.readLine()])],
    ];
    for (const [content, use] of uses) {
      const { length } = content;
      const filled = (buffer) => {
        const view = new Uint8Array(buffer, 0, length);
        view.set(Array.from(content, (character) => character.charCodeAt(0)));
        return view;
      };
      const expected = use(filled(new ArrayBuffer(length)));
      same(use(filled(sharedBuffer())), expected);
      same(use(filled(new ArrayBuffer(length, { maxByteLength: 2 * length }))), expected);
    }
  },
  "giving memory back"({ WasmBuffer, memoryUsage }) {
    new WasmBuffer(20_000_000).free();
    same(memoryUsage().heapBytes < 2 ** 21, true);
  },
  "a certificate's details"({ inspectCertificate, matchesHost }, chain) {
    const details = inspectCertificate(inSharedMemory(chain));
    same(details, inspectCertificate(chain));
    same([details.publicKey.bits, details.sha256Fingerprint.slice(0, 11)], [2048, "8B:33:EF:64"]);
    same([matchesHost(details, "www.example.com"), matchesHost(details, "example.org")], [true, false]);
  },
  async "a chain, by Web Crypto"({ inspectCertificate, orderChain }, chain) {
    const [leaf, root] = chain.split(/(?=-----BEGIN)/).map(inspectCertificate);
    same(await orderChain(leaf, [root]), [leaf, root]);
  },
  "a PKCS#12 store"({ openPkcs12, readCertificates }) {
    same(openPkcs12(inSharedMemory(atob(STORE)), "sésame").length, 1);
    const opening = (password) => ({ pkcs12: (store) => openPkcs12(store, password) });
    same(readCertificates(STORE, opening("sésame"))[0].commonName, "Example Root CA");
    same(
      [undefined, opening("wrong")].map((options) => codeOf(() => readCertificates(STORE, options))),
      ["NO_CERTIFICATE", "BAD_PASSWORD"],
    );
  },
  async "an aborted stream"({ PairBio, toReadableStream, toWritableStream }) {
    const [near, far] = PairBio.create();
    const writer = toWritableStream(near, { autoFree: true }).getWriter();
    await writer.write("half");
    await writer.abort({ code: "gone" });
    same(await drain(toReadableStream(far, { autoFree: true })), "gone");
  },
  async "init after use, and nothing left allocated"({ init, memoryUsage }) {
    await init();
    same(memoryUsage().liveHandles, 0);
  },
};

/** Returns "passed" or the failure, for each check. `library` has the names of every entry point. */
export async function conform(library, chain, names = Object.keys(CHECKS)) {
  const report = {};
  for (const name of names) {
    try {
      await CHECKS[name](library, chain);
      report[name] = "passed";
    } catch (error) {
      report[name] = `${error}\n${error?.stack}`;
    }
  }
  return report;
}
