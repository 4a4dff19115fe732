// bun examples/bun.ts examples/chain.pem
import { Base64Filter, MemoryBio, readCertificates } from "openssl-bio";

for (const { notAfter } of readCertificates(await Bun.file(Bun.argv[2]).bytes())) {
  const sink = new MemoryBio();
  using chain = new Base64Filter({ newlines: false }).push(sink);
  chain.printTime(notAfter);
  chain.flush();
  console.log(`expires ${notAfter}, in base64 ${sink.gets()}`);
}
