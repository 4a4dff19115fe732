// Runs wasm/x509/plain.c over an input.
import {
  FINDING_DER_SIZE,
  FINDING_SIZE,
  FINDING_TEXT_SIZE,
  KIND_CERTIFICATE,
  LARGEST_PLAIN,
  type PlainExports,
  type Pointer,
  SEARCH_FINDINGS,
  SEARCH_FINDINGS_SIZE,
  SIZE_OF_FINDING,
  SIZE_OF_SEARCH,
} from "../generated/abi.js";
import { isBytes } from "../runtime/arguments.js";
import { copyIn, copyOut, readInt, readText, view } from "../runtime/heap.js";
import { type Module, running } from "../runtime/module.js";
import { utf8Encoder } from "../runtime/text.js";
import type { Asn1Time } from "../time/asn1-time.js";
import { type Certificate, type ToTime, toCertificate } from "../x509/fields.js";

function listCertificates(module: Module, start: Pointer, end: Pointer, toTime: ToTime): Certificate[] {
  const certificates: Certificate[] = [];
  for (let record = start; record < end; record += readInt(module, record + FINDING_SIZE)) {
    const text = record + SIZE_OF_FINDING;
    const textSize = readInt(module, record + FINDING_TEXT_SIZE);
    const derSize = readInt(module, record + FINDING_DER_SIZE);
    const certificate = toCertificate(readText(module, text, textSize), toTime);
    if (derSize > 0) certificate.der = copyOut(module, text + textSize, derSize);
    certificates.push(certificate);
  }
  return certificates;
}

/** Returns undefined unless all is well. It is for the search to say what is wrong. */
export function readPlain(
  module: Module<PlainExports>,
  { tagged }: typeof Asn1Time,
  input: unknown,
  withDer: boolean,
): Certificate[] | undefined {
  const data = input instanceof ArrayBuffer && input.byteLength > 0 ? new Uint8Array(input) : input;
  if (typeof data !== "string" && !isBytes(data)) return undefined;
  const size = data.length;
  if (size === 0 || size > LARGEST_PLAIN) return undefined;
  const { wasm } = running(module);
  const search = wasm.heap_allocate(SIZE_OF_SEARCH + size);
  // Only the wasm given to `init` can have run out of memory.
  if (search === 0) return undefined;
  let findings: Pointer = 0;
  try {
    const start = search + SIZE_OF_SEARCH;
    if (typeof data !== "string") copyIn(module, start, data, size);
    else if (utf8Encoder().encodeInto(data, view(module, start, size)).read < size) return undefined;
    if (!wasm.search_plain(search, withDer ? 1 << KIND_CERTIFICATE : 0, start, size)) return undefined;
    findings = readInt(module, search + SEARCH_FINDINGS);
    const findingsSize = readInt(module, search + SEARCH_FINDINGS_SIZE);
    // A time that OpenSSL refuses comes out as null.
    const certificates = listCertificates(module, findings, findings + findingsSize, tagged as ToTime);
    return certificates.every(({ notBefore, notAfter }) => notBefore && notAfter) ? certificates : undefined;
  } finally {
    wasm.heap_free(findings);
    wasm.heap_free(search);
  }
}
