import { contentOf, type Element, oidOf } from "../der/elements.js";
import { BioError } from "../runtime/error.js";

/** What tools can be made to write, by the start of the identifier's encoding. A longer start comes first. */
const NAMES: [string, string][] = [
  ["2a864886f70d010c0101", "pbeWithSHA1And128BitRC4"],
  ["2a864886f70d010c0102", "pbeWithSHA1And40BitRC4"],
  ["2a864886f70d010501", "pbeWithMD2AndDES-CBC"],
  ["2a864886f70d010503", "pbeWithMD5AndDES-CBC"],
  ["2a864886f70d010504", "pbeWithMD2AndRC2-CBC"],
  ["2a864886f70d010506", "pbeWithMD5AndRC2-CBC"],
  ["2a864886f70d01050a", "pbeWithSHA1AndDES-CBC"],
  ["2a864886f70d01050b", "pbeWithSHA1AndRC2-CBC"],
  ["2a864886f70d010702", "signedData"],
  ["2a864886f70d010703", "envelopedData"],
  ["2a864886f70d0202", "MD2"],
  ["2a864886f70d0204", "MD4"],
  ["2a864886f70d0205", "MD5"],
  ["2a864886f70d0206", "hmacWithMD5"],
  ["2a864886f70d0302", "RC2-CBC in PBES2"],
  ["2a864886f70d0304", "RC4"],
  ["2a864886f67d07420a", "CAST5-CBC"],
  ["2b06010401da47040b", "scrypt"],
  ["2b060104019755", "Blowfish (BF-CBC)"],
  ["2b06010401813c07", "IDEA-CBC"],
  ["2b060104018d3a0c02", "BLAKE2"],
  ["2b0e030207", "DES-CBC"],
  ["2b24030201", "RIPEMD-160"],
  ["6086480165030401", "AES in a mode other than CBC"],
  ["6086480165030402", "SHA-3"],
  ["2a83088c9a4b3d", "Camellia"],
  ["03a23105030109", "Camellia"],
  ["2a831a8c9a6e", "ARIA"],
  ["2a831a8c9a44", "SEED"],
  ["2a811ccf55018311", "SM3"],
  ["2a811ccf550168", "SM4"],
  ["2a8503", "GOST"],
];

function dotted(oid: Uint8Array): string {
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of oid.subarray(0, 32)) {
    arc = arc * 128 + (byte & 0x7f);
    if (byte >= 0x80) continue;
    // X.690 8.19.4: the first two arcs share a number.
    const root = Math.min(Math.floor(arc / 40), 2);
    arcs.push(...(arcs.length === 0 ? [root, arc - 40 * root] : [arc]));
    arc = 0;
  }
  return arcs.join(".");
}

export function notSupported(scheme: string): BioError {
  const advice = "extract its certificates with openssl pkcs12 -legacy -nokeys -in FILE";
  return new BioError("UNSUPPORTED", `The PKCS#12 store uses ${scheme}, which is not supported: ${advice}`);
}

export function unsupported(type: Element): BioError {
  const hex = oidOf(type);
  const name = NAMES.find(([start]) => hex.startsWith(start))?.[1];
  const number = dotted(contentOf(type));
  return notSupported(name === undefined ? number : `${name} (${number})`);
}
