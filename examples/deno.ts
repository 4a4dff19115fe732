// deno run examples/deno.ts < examples/chain.pem
// It needs no permission flag. docs/runtimes.md says how to install the package for Deno.
import { printTime, readCertificates } from "openssl-bio/certificates";

const file = await new Response(Deno.stdin.readable).arrayBuffer();
const out = new Uint8Array(64);

for (const { notAfter } of readCertificates(file)) {
  const length = printTime(notAfter, out);
  console.log(`expires ${new TextDecoder().decode(out.subarray(0, length))}`);
}
