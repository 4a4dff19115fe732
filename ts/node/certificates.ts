// "openssl-bio/certificates" in Node. Plain certificates are read at once, and the search is loaded for anything else.
import type { PlainExports } from "../generated/abi.js";
import type { Module } from "../runtime/module.js";
import { Asn1Time as OwnAsn1Time } from "../time/asn1-time.js";
import { timeModule } from "../time/module.js";
import { type Certificate, type Crl, wantsDer } from "../x509/fields.js";
import type { FoundTime } from "../x509/times.js";
import { decodeInlined } from "./inlined.js";
import { loadLater } from "./load-later.js";
import { readPlain } from "./plain.js";
import type * as Search from "./search.js";
import { Asn1Time, BioError } from "./time.js";

export * from "./time.js";

type Input = string | Uint8Array | ArrayBuffer;

const { defineModule: defineShared } = Asn1Time.shared;
// In this file the time module's wasm is the plain module's, so one instance can be both.
const plainModule = (Asn1Time === OwnAsn1Time ? timeModule : defineShared(timeModule.source)) as Module<PlainExports>;
// Defined before it is loaded, so that `init` starts it too.
const certificatesModule: Module = defineShared(() => decodeInlined(search().WASM as string));

let loaded: typeof Search | undefined;

function locateSearch(): URL {
  return new URL("./search.cjs", import.meta.url);
}

function search(): typeof Search {
  loaded ??= loadLater<typeof Search>("search.cjs", locateSearch, {
    ...Asn1Time.shared,
    Asn1Time,
    BioError,
    certificatesModule,
  });
  return loaded;
}

export function readCertificates(input: Input, options?: { der?: boolean }): Certificate[] {
  const der = wantsDer(options);
  // Once the search is there, to try this first would only cost time.
  const plain = loaded === undefined ? readPlain(plainModule, Asn1Time, input, der) : undefined;
  return plain ?? search().readCertificates(input, { der });
}

export function readCrls(input: Input): Crl[] {
  return search().readCrls(input);
}

export function readTimes(input: Input): FoundTime[] {
  return search().readTimes(input);
}
