// Opens what the reader has accepted, if that is a container. Nothing else is looked into.

import {
  bytesOf,
  CorruptDer,
  contentOf,
  type Element,
  elementAt,
  expect,
  fieldsOf,
  isOctets,
  octetsOf,
  oidOf,
  partsOf,
} from "../../der/elements.js";
import { bagsIn, contentIn, safesOf } from "../../der/pfx.js";
import {
  DER_SEQUENCE,
  DER_SET,
  DER_TAG_0,
  DER_TAG_1,
  FLAW_NONE,
  FLAW_STRUCTURE,
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_OCSP,
  KIND_PKCS12,
  KIND_SIGNED_DATA,
  type Kind,
  V_ASN1_INTEGER,
  V_ASN1_OBJECT,
} from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { causeOf } from "../../x509/errors.js";
import { isContainer, isUnissued } from "../../x509/kinds.js";
import { certificatesModule } from "../../x509/module.js";
import { type Accepted, type Context, damage, PART_HEAD, PART_REST, type Piece, value } from "../pieces.js";
import { read } from "../reader.js";

const TIMESTAMP_INFO = "2a864886f70d0109100104";

/** Returns the certificates of a PKCS#12 store that has encrypted ones; or none, to read only the others. */
export type StoreOpener = (store: Uint8Array) => Uint8Array[];

/** What a container lists as being of that kind. It counts as standing at the container's start. */
function listed(bytes: Uint8Array, kind: Kind): Piece {
  const reading = read(bytes);
  const flaw = reading.kind === kind && reading.size === bytes.length ? reading.flaw : reading.flaw || FLAW_STRUCTURE;
  return flaw === FLAW_NONE
    ? { type: "accepted", start: 0, end: 0, bytes, reading }
    : damage(0, 0, kind, causeOf(flaw, kind), reading.isCertain ? PART_HEAD : PART_REST);
}

function* membersOf(list: Element | undefined, kind: Kind): Generator<Piece, void> {
  for (const member of list === undefined ? [] : partsOf(list)) {
    if ((member.identifier & ~3) !== DER_TAG_0) {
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
  const [version, digests, encapsulated, ...rest] = fieldsOf(fieldsOf(wrapped, 1, DER_TAG_0)[0], 6, DER_SEQUENCE);
  const [type, content] = fieldsOf(encapsulated, 2, DER_SEQUENCE);
  const [certificates, crls] = [DER_TAG_0, DER_TAG_1].map((tag) =>
    rest[0]?.identifier === tag ? rest.shift() : undefined,
  );
  const signers = expect(rest.length === 1 ? rest[0] : undefined, DER_SET);
  expect(version, V_ASN1_INTEGER);
  expect(digests, DER_SET);
  expect(type, V_ASN1_OBJECT);
  yield* membersOf(certificates, KIND_CERTIFICATE);
  yield* membersOf(crls, KIND_CRL);
  if (content !== undefined) {
    // PKCS#7 lets the content be any element, as Authenticode's is.
    const [first] = partsOf(content, DER_TAG_0);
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
      if (holds === "crl") yield listed(bytes, KIND_CRL);
      else if (!isOpened)
        yield holds === "certificate" ? listed(bytes, KIND_CERTIFICATE) : value(0, 0, bytes, "inside");
    }
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    yield { ...damage(0, 0, KIND_PKCS12, causeOf(FLAW_STRUCTURE, KIND_PKCS12)), reach: 1 };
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
  for (const der of opened) yield listed(der, KIND_CERTIFICATE);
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
    if (kind === KIND_OCSP) yield value(element.content, element.contentEnd, contentOf(element), "inside");
    if (kind === KIND_SIGNED_DATA) yield* signedDataParts(element);
    if (kind === KIND_PKCS12) yield* storeParts(element, open);
  } catch (error) {
    if (!(error instanceof CorruptDer)) throw error;
    yield damage(0, 0, kind, causeOf(FLAW_STRUCTURE, kind), PART_REST);
  }
}

/** Whether there is any more to an element than the reader has said. */
export function hasContents(kind: Kind): boolean {
  return kind !== KIND_CERTIFICATE && kind !== KIND_CRL;
}
