// Run by Jest, whose jsdom has no text coders, streams or Web Crypto.
const { readFileSync } = require("node:fs");
const library = { ...require("openssl-bio"), ...require("openssl-bio/details"), ...require("openssl-bio/pkcs12") };
const { CHECKS, conform } = require("./conformance.cjs");

test("all but the stream adapters and the signatures conform", async () => {
  expect([typeof document, typeof TextDecoder]).toEqual(["object", "undefined"]);
  const names = Object.keys(CHECKS).filter((name) => !/stream|Web Crypto/.test(name));
  const report = await conform(library, readFileSync("examples/chain.pem", "utf8"), names);
  expect(report).toEqual(Object.fromEntries(names.map((name) => [name, "passed"])));
});
