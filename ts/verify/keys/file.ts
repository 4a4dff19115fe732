// Finds the one private key in a file. No error quotes the file.
import { DER_SEQUENCE } from "../../generated/abi.js";
import { BioError } from "../../runtime/error.js";
import { inRoom } from "../../runtime/memory/room.js";
import { decodeUtf8 } from "../../runtime/text.js";
import { checkInput } from "../../x509/input.js";
import { BEGIN, fromBase64 } from "../../x509/pem.js";

const LARGEST_INPUT_MIB = 1;

const FAULTS = {
  encrypted: ["locked", "The private key is encrypted: decrypt it first, as openssl pkey -in FILE does"],
  public: ["something else", "That is a public key, where the private key is needed"],
  none: ["unknown", "The input holds no private key in PEM or DER"],
  wide: ["unknown", "The private key's file is in UTF-16 or UTF-32: save it again as UTF-8"],
  base64: ["unknown", "The input is in base64, with no BEGIN line: decode it first, as base64 -d does"],
  store: [
    "locked",
    "That is a PKCS#12 (.p12, .pfx) store: take the key out with openssl pkcs12 -nocerts -noenc -in FILE",
  ],
  several: ["unknown", "The input holds two or more private keys: give just one"],
  damaged: ["damaged", "The private key is cut off or corrupt"],
} as const;

export function badKey(fault: keyof typeof FAULTS): BioError {
  const [reason, message] = FAULTS[fault];
  return new BioError("BAD_KEY", message, { reason });
}

function isBase64OfFile(text: string): boolean {
  return inRoom(() => {
    const bytes = fromBase64(text);
    return bytes !== undefined && (bytes[0] === DER_SEQUENCE || decodeUtf8(bytes).includes(BEGIN));
  });
}

function whyNoKey(text: string, labels: string[]): keyof typeof FAULTS {
  if (labels.some((label) => label.endsWith("PUBLIC KEY"))) return "public";
  if (labels.includes("PKCS12")) return "store";
  if (labels.length === 0 && text.replaceAll("\0", "").includes(BEGIN)) return "wide";
  return isBase64OfFile(text) ? "base64" : "none";
}

/** It uses no regular expression, whose last input the engine would keep. */
function fromPem(text: string): Uint8Array {
  const blocks = text
    .split(BEGIN)
    .slice(1)
    .map((block) => block.split("-----", 3) as [label: string, rows?: string, end?: string]);
  const [key, another] = blocks.filter(([label]) => label.endsWith("PRIVATE KEY"));
  if (key === undefined)
    throw badKey(
      whyNoKey(
        text,
        blocks.map(([label]) => label),
      ),
    );
  if (another !== undefined) throw badKey("several");
  const [label, rows = "", end] = key;
  if (label.startsWith("ENCRYPTED") || rows.includes("4,ENCRYPTED")) throw badKey("encrypted");
  if (label.startsWith("OPENSSH"))
    throw new BioError("UNSUPPORTED", "The key is in OpenSSH's form: convert it with ssh-keygen -p -m PKCS8");
  // A key from an environment variable has "\n" for its line ends.
  const base64 = rows.replaceAll("\\r", "").replaceAll("\\n", "");
  const der = inRoom(() => fromBase64(base64)?.slice());
  if (der === undefined || end !== `END ${label}`) throw badKey("damaged");
  return der;
}

/** The key's DER, in an array that is the caller's to wipe. */
export function keyInFile(input: unknown): Uint8Array {
  const data = checkInput(input, LARGEST_INPUT_MIB);
  const text = typeof data === "string" ? data : decodeUtf8(data);
  const isDer = typeof data !== "string" && data[0] === DER_SEQUENCE && !text.includes(BEGIN);
  return isDer ? new Uint8Array(data) : fromPem(text);
}
