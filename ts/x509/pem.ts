// Finds PEM blocks, whatever has happened to their line ends.
import {
  KIND_CERTIFICATE,
  KIND_CRL,
  KIND_KEY,
  KIND_PKCS7,
  KIND_PKCS12,
  KIND_REQUEST,
  KIND_UNKNOWN,
} from "../generated/abi.js";
import { removeEscapes, withDecoded } from "./base64.js";
import { readDer } from "./der.js";
import type { Search } from "./search.js";

const DASHES = "-----";
const BEGIN = "-----BEGIN ";

interface Marker {
  begins: boolean;
  /** As it was written. */
  label: string;
  kind: number;
  start: number;
  end: number;
}

function kindOf(label: string): number {
  const words = removeEscapes(label).replace(/[\s+.]/g, "");
  if (/^(TRUSTED|X509)?CERTIFICATE$/.test(words)) return KIND_CERTIFICATE;
  if (/^(X509)?CRL$/.test(words)) return KIND_CRL;
  if (/^(PKCS#?7(SIGNEDDATA)?|CMS|CERTIFICATECHAIN)$/.test(words)) return KIND_PKCS7;
  if (words.endsWith("REQUEST")) return KIND_REQUEST;
  if (words === "PKCS12") return KIND_PKCS12;
  return words.includes("KEY") ? KIND_KEY : KIND_UNKNOWN;
}

const MARKER = /-----(BEGIN|END)([^-]{1,80})-----/g;

function nextMarker(text: string, from: number): Marker | undefined {
  // The expression is slow to cross the base64, and is not needed for the usual markers.
  const start = text.indexOf(DASHES, from);
  if (start < 0) return undefined;
  const begins = text.charCodeAt(start + DASHES.length) === 0x42;
  const usual = begins ? "-----BEGIN CERTIFICATE-----" : "-----END CERTIFICATE-----";
  const end = start + usual.length;
  if (text.slice(start, end) === usual) return { begins, label: " CERTIFICATE", kind: KIND_CERTIFICATE, start, end };
  MARKER.lastIndex = start;
  const match = MARKER.exec(text);
  if (match === null) return undefined;
  const [whole, word, label = ""] = match;
  return { begins: word === "BEGIN", label, kind: kindOf(label), start: match.index, end: match.index + whole.length };
}

function readBlock(search: Search, body: string, { label }: Marker): void {
  const promised = { trusted: label.includes("TRUSTED") };
  const use = (data: number, size: number): void => {
    if (size === 0) throw search.bad("its PEM block is empty");
    readDer(search, data, size, promised);
  };
  // A form's encoding writes a space as "+", which the label shows.
  const formEncoded = label.startsWith("+");
  if (!formEncoded && withDecoded(body, use)) return;
  if (!withDecoded(removeEscapes(formEncoded ? body.replaceAll("+", " ") : body), use)) {
    throw search.bad("its PEM block holds something that is not base64");
  }
}

/** Whether the text stops partway through a BEGIN line that could have been a wanted one. */
function endsInMarker(rest: string): boolean {
  const tail = rest.slice(-100);
  if (/-----BEGIN[^-]*-{0,4}\s*$/.test(tail))
    return !/KEY|PRIV|PARAM|REQUEST/.test(tail.slice(tail.lastIndexOf("BEGIN")));
  const last = rest.trimStart();
  return (last !== "" && BEGIN.startsWith(last)) || /-----B(E|EG|EGI)?\s*$/.test(tail);
}

/** Returns false if the text has no PEM markers. */
export function readPem(search: Search, text: string): boolean {
  const matters = (marker: Marker | undefined): boolean =>
    marker?.kind === search.wanted || marker?.kind === KIND_PKCS7;
  let open: Marker | undefined;
  let position = 0;
  for (let marker = nextMarker(text, 0); marker !== undefined; marker = nextMarker(text, position)) {
    if (marker.begins) {
      if (matters(open)) throw search.bad("it is cut off: its PEM block has no END line");
      search.saw(marker.kind);
    } else if (matters(open) || matters(marker)) {
      if (open === undefined) throw search.bad("its PEM block has no BEGIN line");
      if (open.kind !== marker.kind) throw search.bad("the BEGIN and END lines of its PEM block do not match");
      readBlock(search, text.slice(open.end, marker.start), open);
    }
    open = marker.begins ? marker : undefined;
    position = marker.end;
  }
  if (matters(open)) throw search.bad("it is cut off: its PEM block has no END line");
  if (text.includes("-", position) && endsInMarker(text.slice(position)))
    throw search.bad("it is cut off within its BEGIN line");
  return position > 0;
}
