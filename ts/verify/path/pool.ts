// The certificates that a caller has given, each once.
import type { CertificateDetails } from "../../details/types.js";
import { wrongType } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { type Decoded, decoded } from "../decoded.js";

const MOST_CERTIFICATES = 10_000;

export class Pool {
  readonly #byFingerprint = new Map<string, Decoded>();
  readonly #bySubject = new Map<string, Decoded[]>();
  readonly #given = new Map<Decoded, CertificateDetails>();
  /** Each certificate that came with OpenSSL's trust settings, even as a later copy. */
  readonly trustSettings: [certificate: Decoded, settings: Uint8Array][] = [];

  /** Of several copies, the first stands for all. `name` is the argument's, for an error. */
  add(given: CertificateDetails, name: string): Decoded {
    const certificate = decoded(given, name);
    const first = this.#byFingerprint.get(certificate.details.sha256Fingerprint);
    if (given.trustSettings) this.trustSettings.push([first ?? certificate, given.trustSettings]);
    if (first !== undefined) return first;
    this.#byFingerprint.set(certificate.details.sha256Fingerprint, certificate);
    this.#given.set(certificate, given);
    const namesakes = this.named(certificate.subject);
    namesakes.push(certificate);
    this.#bySubject.set(certificate.subject, namesakes);
    return certificate;
  }

  addAll(list: Iterable<CertificateDetails> | undefined, name: string): Decoded[] {
    if (typeof list?.[Symbol.iterator] !== "function") throw wrongType(name, "a list", list);
    const added: Decoded[] = [];
    for (const given of list) {
      if (added.length === MOST_CERTIFICATES)
        throw new BioError("INPUT_TOO_LARGE", `${name} has over 10,000 certificates`);
      added.push(this.add(given, `each of ${name}`));
    }
    return added;
  }

  named(subject: string): Decoded[] {
    return this.#bySubject.get(subject) ?? [];
  }

  /** The caller's own objects. */
  asGiven(path: Decoded[]): CertificateDetails[] {
    return path.map((certificate) => this.#given.get(certificate) as CertificateDetails);
  }
}
