// In this folder: npx wrangler dev
// Then: curl --data-binary @../chain.pem http://localhost:8787
import { BioError, parseCertificate, readCertificates } from "openssl-bio/certificates";

const LARGEST_BODY = 2 ** 20;

function refuse(status, code, message, headers) {
  return Response.json({ code, message }, { status, headers });
}

/** A body need not declare its length. Returns null as soon as it is too long. */
async function readUpTo(limit, body) {
  const chunks = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > limit) return null;
    chunks.push(chunk);
  }
  return new Blob(chunks).arrayBuffer();
}

function datesOf(read) {
  try {
    return Response.json(
      read().map(({ subject, notBefore, notAfter }) => ({
        subject,
        notBefore: String(notBefore),
        notAfter: String(notAfter),
      })),
    );
  } catch (error) {
    if (!(error instanceof BioError)) throw error;
    return refuse(400, error.code, error.message);
  }
}

/** Not a header, which the client could have written. Cloudflare also hands over certificates that failed its check. */
function clientCertificateOf(request) {
  const { certVerified, certRevoked, certRFC9440 } = request.cf?.tlsClientAuth ?? {};
  return certVerified === "SUCCESS" && certRevoked === "0" ? certRFC9440 : undefined;
}

export default {
  async fetch(request) {
    if (request.method !== "POST") {
      // parseCertificate never searches, so nothing within the certificate can be taken for it.
      const client = clientCertificateOf(request);
      if (client) return datesOf(() => [parseCertificate(client)]);
      return refuse(405, "NO_CERTIFICATE", "POST a certificate, or connect with one", { allow: "POST" });
    }
    const isTooLarge = Number(request.headers.get("content-length")) > LARGEST_BODY;
    const body = isTooLarge ? null : await readUpTo(LARGEST_BODY, request.body);
    return body === null ? refuse(413, "INPUT_TOO_LARGE", "Send 1 MiB at most") : datesOf(() => readCertificates(body));
  },
};
