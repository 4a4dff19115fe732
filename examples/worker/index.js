// In this folder: npx wrangler dev
// Then: curl --data-binary @../chain.pem http://localhost:8787
import { BioError, readCertificates } from "openssl-bio";

export default {
  async fetch(request) {
    if (request.method !== "POST")
      return new Response("POST a certificate\n", { status: 405, headers: { allow: "POST" } });
    try {
      const certificates = readCertificates(await request.arrayBuffer());
      return Response.json(
        certificates.map(({ subject, notBefore, notAfter }) => ({
          subject,
          notBefore: String(notBefore),
          notAfter: String(notAfter),
        })),
      );
    } catch (error) {
      if (!(error instanceof BioError)) throw error;
      return Response.json({ code: error.code, message: error.message }, { status: 400 });
    }
  },
};
