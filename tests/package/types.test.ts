// Compiles real uses of the published types, with the oldest and the newest TypeScript.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { inConsumer, run, tool } from "../runtimes/support/consumer.js";

const ANYWHERE = `
import { BioError, CallbackFilter, hexDump, init, MemoryBio, printTime, readTimes, scan, toReadableStream, WasmBuffer } from "openssl-bio";
import { readCertificates } from "openssl-bio/certificates";
import { type CertificateDetails, inspectCertificate, matchesHost, verifyChain } from "openssl-bio/details";
import { openPkcs12 } from "openssl-bio/pkcs12";
import { Asn1Time } from "openssl-bio/time";
import { parseCertificate } from "openssl-bio/x509";
export const own: Uint8Array = parseCertificate("", { der: true }).der;
export const details: CertificateDetails[] = [own].map(inspectCertificate).filter((each) => matchesHost(each, ""));
export const expiry: Asn1Time = details[0].notAfter;
export const typed: number = Asn1Time.from({ type: "GeneralizedTime", text: "20150203005552Z" }).compare({ type: "UTCTime", text: "" });
export const rows = scan("", { times: true }).flatMap((each) => (each.kind === "problem" ? [] : each.times));
export const timedDers: Uint8Array[] = scan("", { der: true, times: true }).flatMap((each) => (each.kind === "certificate" ? [each.certificate.der] : []));
export const kinds: ("certificate" | "crl" | "problem")[] = scan("", {}).map((each) => each.kind);
export const maybeTimed = (times: boolean) => scan("", { times }).map((each) => each.line);
export const opened = readCertificates("", { pkcs12: (store) => openPkcs12(store, "") });
export const lines = ["a"].flatMap(scan).map((each) => (each.kind === "problem" ? each.error.reason : each.line));
export const ders: Uint8Array[] = scan("", { der: true }).flatMap((each) => (each.kind === "certificate" ? [each.certificate.der] : []));
export const either = (der: boolean, out: Uint8Array | WasmBuffer) => [parseCertificate("", { der }), printTime("", out)];
export const dates = ["a"].map(readTimes);
const [first] = readCertificates("");
export const time: Asn1Time = readTimes("")[0].time.add({ hours: 1 });
export const length: number = first ? printTime(first.notAfter, new Uint8Array(32), { format: "iso8601" }) : 0;
export const names: string[] = ["a"].flatMap(readCertificates).flatMap((each) => each.altNames);
export const ready: Promise<void> = init();
export const codeOf = (error: unknown): string => (error instanceof BioError ? error.code : "");
export function read(): string | null {
  using bio = new CallbackFilter({ write: (data, next) => next.write(data) }).push(new MemoryBio());
  toReadableStream(bio);
  return bio.readLine();
}
export const buffers = [new MemoryBio().write(new ArrayBuffer(1)), MemoryBio.from(new ArrayBuffer(1)), hexDump(new ArrayBuffer(1)), printTime("", new SharedArrayBuffer(1))];
export const path: Promise<CertificateDetails[]> = verifyChain(details[0], details, { anchors: new Set(details), purpose: "1.2.3", at: new Date() });
// @ts-expect-error: a purpose has RFC 5280's name.
verifyChain(details[0], [], { anchors: details, purpose: "sslserver" });
// @ts-expect-error: and so has a key usage.
details[0].keyUsage?.includes("crlSign");
// @ts-expect-error: the types are not "any".
printTime(5, new Uint8Array(32));
// @ts-expect-error: not any object is a buffer.
printTime("", new MemoryBio());
`;

const ON_THE_WEB = `${ANYWHERE}
import { Base64Filter, toTransformStream, toWritableStream } from "openssl-bio";
const bio = new MemoryBio();
export const responses = [new Response(bio.read()), new Response(bio.peek()), new Response(toReadableStream(bio))];
export const digests = [time.toDer(), readCertificates("", { der: true })[0].der].map((der) => crypto.subtle.digest("SHA-256", der));
export const key = crypto.subtle.importKey("spki", details[0].publicKey.der, "Ed25519", true, ["verify"]);
export const piped = toReadableStream(bio).pipeThrough(toTransformStream(new Base64Filter())).pipeTo(toWritableStream(bio));
export const body = new Response("").body?.pipeThrough(toTransformStream(new Base64Filter()));
export const chunk: Promise<Uint8Array | undefined> = toReadableStream(bio).getReader().read().then(({ value }) => value);
// @ts-expect-error: nor are the streams'.
export const wrong: number = toReadableStream(bio);
`;

const inPackages = (path) => resolve("tests/runtimes/node_modules", path);
const BUNDLED = { module: "esnext", moduleResolution: "bundler" };
const SETTINGS = {
  "no ambient types": ["uses.mts", ANYWHERE, { lib: ["es2020"], module: "nodenext" }],
  "none, from CommonJS": ["uses.cts", ANYWHERE, { lib: ["es2020"], module: "node16" }],
  "the DOM's": ["uses.ts", ON_THE_WEB, { lib: ["es2022", "dom"], ...BUNDLED }],
  "Workers'": ["uses.ts", ON_THE_WEB, { lib: ["es2022"], ...BUNDLED }, "@cloudflare/workers-types/index.d.ts"],
  "Node's": [
    "uses.mts",
    ON_THE_WEB,
    { lib: ["es2022"], module: "nodenext", typeRoots: [inPackages("@types")], types: ["node"] },
  ],
};

function compile(compiler, file, source, options, ambient?) {
  writeFileSync(inConsumer(file), source);
  // Ambient types need not suit both compilers. Ours are checked wherever there are none.
  const skipLibCheck = ambient !== undefined || "types" in options;
  const compilerOptions = { strict: true, noEmit: true, types: [], target: "es2022", skipLibCheck, ...options };
  writeFileSync(
    inConsumer("types.json"),
    JSON.stringify({ compilerOptions, files: [file, ...(ambient ? [inPackages(ambient)] : [])] }),
  );
  return run(process.execPath, [inPackages(`${compiler}/bin/tsc`), "--project", "types.json"]);
}

describe.each(["typescript-oldest", "typescript-newest"])("%s", (compiler) => {
  test.each(Object.keys(SETTINGS))("compiles real uses with %s", (name) => {
    expect(compile(compiler, ...SETTINGS[name])).toBe("");
  });

  test("compiles the manual's TypeScript", () => {
    const [, sample] = /^```ts\n(.*?)^```/ms.exec(readFileSync("README.md", "utf8"));
    expect(compile(compiler, "sample.mts", sample, SETTINGS["Node's"][2])).toBe("");
  });
});

test("Deno checks the same uses", () => {
  writeFileSync(inConsumer("deno-uses.ts"), ON_THE_WEB);
  expect(run(tool("deno"), ["check", "deno-uses.ts"])).toBe("");
});

test("the public API is as reported (after a change on purpose: make api-report)", () => {
  const report = run(process.execPath, [resolve("scripts/api-report.mjs"), "node_modules/openssl-bio/dist"]);
  expect(report).toBe(readFileSync("tests/package/api-report.txt", "utf8"));
});

test.each(["index", "details", "pkcs12"])("every public name in %s.d.ts has a doc comment", (entry) => {
  const file = inConsumer(`node_modules/openssl-bio/dist/${entry}.d.ts`);
  const program = ts.createProgram([file], { types: [] });
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
  const isOursAndPublic = ({ declarations: [first] = [] }) =>
    first?.getSourceFile().fileName.includes("openssl-bio/dist") &&
    !(first.name && ts.isPrivateIdentifier(first.name)) &&
    !(ts.getCombinedModifierFlags(first) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const membersOf = (symbol) =>
    [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)].flatMap((type) => type.getProperties());
  const names = exported.flatMap((symbol) => [symbol, ...membersOf(symbol).filter(isOursAndPublic)]);
  expect(names.length).toBeGreaterThan(0);
  const bare = [...new Set(names)].filter((symbol) => symbol.getDocumentationComment(checker).length === 0);
  expect(bare.map((symbol) => `${symbol.declarations[0].parent.name?.text ?? ""}.${symbol.name}`).join(" ")).toBe("");
});
