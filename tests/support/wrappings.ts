// What happens to PEM text on its way to a user. Each takes the text of one or more blocks.
const utf16 = (pem) => Buffer.from(`\ufeff${pem}`, "utf16le");
const bodies = (pem) => [...pem.matchAll(/-----BEGIN.*-----\n([^-]*)/g)].map(([, body]) => body.replaceAll("\n", ""));
const base64 = (data) => Buffer.from(data).toString("base64");

export const WRAPPINGS = {
  "a UTF-8 byte-order mark": (pem) => Buffer.from(`\ufeff${pem}`),
  "UTF-16LE": utf16,
  "UTF-16BE": (pem) => utf16(pem).swap16(),
  "UTF-16 with no mark": (pem) => Buffer.from(pem, "utf16le"),
  "UTF-16 read as UTF-8": (pem) => utf16(pem).toString(),
  CRLF: (pem) => pem.replaceAll("\n", "\r\n"),
  CR: (pem) => pem.replaceAll("\n", "\r"),
  YAML: (pem) => `---\ncert: |\n${pem.replace(/^/gm, "    ")}\n---\n`,
  "no-break spaces for indenting": (pem) => pem.replace(/^/gm, "\u00a0\u00a0"),
  "spaces for line ends": (pem) => pem.replaceAll("\n", " "),
  "no line ends": (pem) => pem.replaceAll("\n", ""),
  "no white space at all": (pem) => pem.replace(/\s/g, ""),
  "a terminal's colours": (pem) => pem.replace(/.+/g, "\x1b[32m$&\x1b[0m"),
  JSON: (pem) => JSON.stringify({ cert: pem.replaceAll("\n", "\r\n") }),
  "JSON in JSON": (pem) => JSON.stringify(JSON.stringify(pem)),
  "JSON with more escapes": (pem) =>
    JSON.stringify(pem).replaceAll("/", "\\/").replaceAll("+", "\\u002B").replaceAll("=", "\\u003d"),
  ".env": (pem) => `PORT=1\nCERT="${pem.replaceAll("\n", "\\n")}"\n`,
  XML: (pem) => `<cert>${pem.replaceAll("\n", "&#13;&#xA;")}</cert>`,
  "files joined with no newline": (pem) => pem.replace(/(END.*-----)\n/g, "$1"),
  "text and other blocks around": (pem) =>
    `0 s:CN=é\n-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n${pem}-----BEGIN DH PARAMETERS-----\n*\n-----END DH PARAMETERS-----\n------\nbye`,
  "URL encoding": encodeURIComponent,
  "URL encoding that spares + / =": (pem) => pem.replace(/\s/g, encodeURIComponent),
  "URL encoding of every character": (pem) => Buffer.from(pem).toString("hex").replace(/../g, "%$&"),
  "form encoding": (pem) => new URLSearchParams({ cert: pem.replaceAll("\n", " ") }).toString(),
  "base64 of the whole": (pem) => `${base64(pem)}\n`,
  "base64 of the whole in UTF-16": (pem) => utf16(base64(utf16(pem))),
  "a Kubernetes secret's line": (pem) => `tls.crt: ${base64(pem)}`,
  "bare base64": (pem) => bodies(pem).join("\n"),
  "bare base64 in JSON, as x5c": (pem) => JSON.stringify(bodies(pem)),
  "bare base64, URL-encoded": (pem) => encodeURIComponent(bodies(pem).join(",")),
  "RFC 9440": (pem) =>
    bodies(pem)
      .map((body) => `:${body}:`)
      .join(", "),
  "RFC 9440 with the header's name": (pem) => `Client-Cert-Chain: :${bodies(pem).join(":,:")}:`,
  DER: (pem) => Buffer.concat(bodies(pem).map((body) => Buffer.from(body, "base64"))),
};
