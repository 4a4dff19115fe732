import { openPkcs12 } from "../openssl-bio/pkcs12.js";

addEventListener("message", ({ data: { bytes, password }, ports: [port] }) => {
  try {
    port.postMessage({ certificates: openPkcs12(bytes, password) });
  } catch ({ code, message, required }) {
    port.postMessage({ error: { code, message, required } });
  }
});
