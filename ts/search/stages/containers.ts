// Opens what the reader has accepted, if that is a container. Nothing else is looked into.

import type { Element } from "../../der/elements.js";
import {
  bytesOf,
  CorruptDer,
  contentOf,
  elementAt,
  expect,
  fieldsOf,
  isOctets,
  octetsOf,
  oidOf,
  partsOf,
} from "../../der/elements.js";
import { bagsIn, contentIn, safesOf } from "../../der/pfx.js";
import * as abi from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { causeOf } from "../../x509/errors.js";
import { isContainer, isUnissued } from "../../x509/kinds.js";
import { certificatesModule } from "../../x509/module.js";
import { type Accepted, type Context, damage, PARTS, type Piece, value } from "../pieces.js";
import { read } from "../reader.js";

const TIMESTAMP_INFO = "2a864886f70d0109100104";

/** Returns the certificates of a PKCS#12 store that has encrypted ones; or none, to read only the others. */
export type StoreOpener = (store: Uint8Array) => Uint8Array[];

/** What a container lists as being of that kind. It counts as standing at the container's start. */
function listed(bytes: Uint8Array, kind: abi.Kind): Piece {
  const reading = read(bytes);
  const flaw =
    reading.kind === kind && reading.size === bytes.length ? reading.flaw : reading.flaw || abi.FLAW_STRUCTURE;
  return flaw === abi.FLAW_NONE
    ? { type: "accepted", start: 0, end: 0, bytes, reading }
    : damage(0, 0, kind, causeOf(flaw, kind), reading.isCertain ? PARTS.head : PARTS.rest);
}

function* membersOf(list: Element | undefined, kind: abi.Kind): Generator<Piece, void> {
  for (const member of list === undefined ? [] : partsOf(list)) {
    if ((member.identifier & ~3) !== abi.DER_TAG_0) {
      yield listed(bytesOf(member), kind);
      continue;
    }
    // RFC 5652 10.2: attribute certificates and OCSP responses stand here too, under tags.
    yield { type: "other", start: member.start, end: member.end, bytes: bytesOf(member) };
    yield value(member.content, member.contentEnd, contentOf(member), "inside");
  }
}

/** RFC 5652 5.1. */
function* signedDataParts(message: Element): Generator<Piece, void> {
  const [, wrapped] = fieldsOf(message, 2);
  const [version, digests, encapsulated, ...rest] = fieldsOf(
    fieldsOf(wrapped, 1, abi.DER_TAG_0)[0],
    6,
    abi.DER_SEQUENCE,
  );
  const [type, content] = fieldsOf(encapsulated, 2, abi.DER_SEQUENCE);
  const [certificates, crls] = [abi.DER_TAG_0, abi.DER_TAG_1].map((tag) =>
    rest[0]?.identifier === tag ? rest.shift() : undefined,
  );
  const signers = expect(rest.length === 1 ? rest[0] : undefined, abi.DER_SET);
  expect(version, abi.V_ASN1_INTEGER);
  expect(digests, abi.DER_SET);
  expect(type, abi.V_ASN1_OBJECT);
  yield* membersOf(certificates, abi.KIND_CERTIFICATE);
  yield* membersOf(crls, abi.KIND_CRL);
  if (content !== undefined) {
    // PKCS#7 lets the content be any element, as Authenticode's is.
    const [first] = partsOf(content, abi.DER_TAG_0);
    const bytes = isOctets(first) ? octetsOf(content) : contentOf(content);
    const isTimestamp = oidOf(type) === TIMESTAMP_INFO;
    if (isTimestamp) yield { type: "timestamp", start: content.start, end: content.end, bytes };
    yield value(content.content, content.contentEnd, bytes, isTimestamp ? "inside" : "content");
  }
  yield { type: "signers", start: signers.start, end: signers.end, bytes: bytesOf(signers) };
  // A signer may carry a timestamp token, with certificates of its own.
  yield value(signers.content, signers.contentEnd, contentOf(signers), "inside");
}

/** The bags of a safe that is not encrypted. Its certificates are left out if the opened store has listed them. */
function* clearParts(safe: Uint8Array, isOpened: boolean): Generator<Piece, void> {
  try {
    for (const { holds, bytes } of bagsIn(certificatesModule, safe)) {
      if (holds === "crl") yield listed(bytes, abi.KIND_CRL);
      else if (!isOpened)
        yield holds === "certificate" ? listed(bytes, abi.KIND_CERTIFICATE) : value(0, 0, bytes, "inside");
    }
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    yield { ...damage(0, 0, abi.KIND_PKCS12, causeOf(abi.FLAW_STRUCTURE, abi.KIND_PKCS12)), reach: 1 };
    yield value(0, 0, safe, "inside");
  }
}

function* storeParts(store: Element, open: StoreOpener | undefined): Generator<Piece, void> {
  const isPlain = contentIn(fieldsOf(store, 3)[1]).isClear;
  const safes = isPlain ? safesOf(store).safes : [];
  let opened: Uint8Array[] = [];
  try {
    const isLocked = !isPlain || safes.some(({ isClear }) => !isClear);
    if (isLocked && open !== undefined) opened = open(bytesOf(store));
    else if (isLocked) yield { type: "unopened", start: 0, end: 0, obstacle: "locked" };
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    yield { type: "unopened", start: 0, end: 0, obstacle: error };
  }
  for (const der of opened) yield listed(der, abi.KIND_CERTIFICATE);
  if (!isPlain && opened.length === 0) yield value(store.content, store.contentEnd, contentOf(store), "inside");
  for (const { isClear, content } of safes) if (isClear) yield* clearParts(octetsOf(content), opened.length > 0);
}

export function* contentsOf(
  { bytes, reading: { kind } }: Accepted,
  context: Context,
  open: StoreOpener | undefined,
): Generator<Piece, void> {
  if (isUnissued(kind)) {
    // Only a TBSCertificate has times. Within other DER, they are listed with that.
    if (context !== "inside") yield { type: "other", start: 0, end: bytes.length, bytes };
    return;
  }
  if (!isContainer(kind)) {
    // An element that is not one of ours may still hold some, as a timestamp reply or a Netscape sequence does.
    yield { type: context === "content" ? "other" : "unlabelled", start: 0, end: bytes.length, bytes };
    yield value(0, bytes.length, bytes, "inside");
    return;
  }
  try {
    const element = elementAt(certificatesModule, bytes);
    if (kind === abi.KIND_OCSP) yield value(element.content, element.contentEnd, contentOf(element), "inside");
    if (kind === abi.KIND_SIGNED_DATA) yield* signedDataParts(element);
    if (kind === abi.KIND_PKCS12) yield* storeParts(element, open);
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    yield damage(0, 0, kind, causeOf(abi.FLAW_STRUCTURE, kind), PARTS.rest);
  }
}
