// The suite on the required package, with the imported one in use beside it.
const required = require("openssl-bio");

async function main() {
  const [imported, { conform }, chain] = await Promise.all(
    ["openssl-bio", "./conformance.js", "./chain.js"].map((name) => import(name)),
  );
  const bio = imported.MemoryBio.from("kept");
  const time = required.formatTime(imported.Asn1Time.from("150203005552Z"));
  const line = bio.gets();
  let errorIsShared = false;
  try {
    imported.formatTime("bad");
  } catch (error) {
    errorIsShared = error instanceof required.BioError;
  }
  const filter = new required.NullFilter();
  let mixing = "works";
  try {
    filter.push(bio);
  } catch (error) {
    mixing = error.name;
  }
  filter.free();
  bio.free();
  const hasOneTimeClass = ["time", "x509", "certificates"].every(
    (part) => require(`openssl-bio/${part}`).Asn1Time === required.Asn1Time,
  );
  const report = await conform(
    { ...required, ...require("openssl-bio/details"), ...require("openssl-bio/pkcs12") },
    chain.default,
  );
  console.log(JSON.stringify({ report, time, line, errorIsShared, hasOneTimeClass, mixing }));
}
main();
