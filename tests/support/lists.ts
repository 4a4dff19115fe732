// The ways in which programs write bytes out, one at a time.
const hex = (byte) => byte.toString(16);
const each = (write, separator) => (bytes) => Array.from(bytes, write).join(separator);
const inRows = (write, frame) => (bytes) =>
  Array.from(bytes, write)
    .join("")
    .replace(/.{1,64}/g, frame);
const octal = (byte) => `\\${byte.toString(8).padStart(3, "0")}`;
const escaped = (byte) => `\\x${hex(byte).padStart(2, "0")}`;
const NAMED = { 9: "\\t", 10: "\\n", 13: "\\r", 39: "\\'", 92: "\\\\" };
const printable = (other) =>
  each((byte) => NAMED[byte] ?? (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : other(byte)), "");

const percent = (byte) => `%${hex(byte).padStart(2, "0")}`;
const inUrl = each(
  (byte) => (/[\w.~*'-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : percent(byte)),
  "",
);

export const LISTS = {
  "percent escapes": (bytes) => `cert=${each(percent, "")(bytes)}`,
  "a data: URL of bytes": (bytes) => `<a href="data:application/pkix-cert,${inUrl(bytes)}">`,
  "a form's value": (bytes) => `a=b+c&cert=${inUrl(bytes).replaceAll("%20", "+")}&d=e`,
  "a URL within a URL": (bytes) => `?next=${encodeURIComponent(inUrl(bytes))}`,
  "a Buffer in JSON": (bytes) => JSON.stringify(bytes),
  "a Buffer in indented JSON": (bytes) => JSON.stringify({ peer: { raw: bytes } }, null, 8),
  "a Uint8Array in JSON": (bytes) => JSON.stringify(new Uint8Array(bytes)),
  "Go's %v": (bytes) => `[${bytes.join(" ")}]`,
  "Go's %#v": (bytes) => `[]byte{${each((byte) => `0x${hex(byte)}`, ", ")(bytes)}}`,
  "Java's signed bytes": (bytes) => `new byte[] {${new Int8Array(bytes).join(", ")}};`,
  "Java's casts": each((byte) => `${byte > 127 ? "(byte) " : ""}0x${hex(byte)}`, ", "),
  "C's casts": each((byte) => `(unsigned char)0x${hex(byte).padStart(2, "0")}`, ",\n"),
  "Rust's suffixes": each((byte) => `0x${hex(byte)}u8`, ", "),
  "Basic's &H": each((byte) => `&H${hex(byte).toUpperCase()}`, ", "),
  "hex with dashes": each((byte) => hex(byte).padStart(2, "0").toUpperCase(), "-"),
  "hex with no-break spaces": each((byte) => hex(byte).padStart(2, "0"), "\u00a0"),
  "hex in quoted CSV": each((byte) => `"${hex(byte).padStart(2, "0")}"`, ","),
  "an array in a log's JSON": (bytes) => JSON.stringify({ log: JSON.stringify([...bytes], null, 2) }),
  "hex with no padding": each(hex, ":"),
  "NSS's certdata.txt": (bytes) => `CKA_VALUE MULTILINE_OCTAL\n${inRows(octal, "$&\n")(bytes)}END`,
  "C's literals": inRows(escaped, '  "$&"\n'),
  "escapes with spaces": each(escaped, " "),
  "Python's repr": (bytes) => `der = b'${printable(escaped)(bytes)}'`,
  "Python's repr in JSON": (bytes) => JSON.stringify({ message: `got b'${printable(escaped)(bytes)}'` }),
  "Protocol Buffers' text": (bytes) => `der: "${printable(octal)(bytes).replaceAll('"', '\\"')}"`,
};
