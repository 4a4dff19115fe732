import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { readCertificates } from "../../../ts/index.js";
import { openPkcs12 } from "../../../ts/pkcs12.js";
import { fixture, toDer } from "../../support/der.js";
import { expectCode } from "../../support/helpers.js";
import { aesSafe, bmp, certificateBag, store } from "../../support/pkcs12.js";

const openssl = (args, input?) =>
  spawnSync("build/native/openssl", args, { input, env: { OPENSSL_CONF: "/dev/null" }, timeout: 60_000 });
const pkcs12 = (args, input?) => openssl(["pkcs12", "-provider", "default", "-provider", "legacy", ...args], input);
const hexOf = (ders) => ders.map((der) => Buffer.from(der).toString("hex"));

/** Undefined if OpenSSL refuses the store. */
function nativeCertificates(store, password) {
  const { status, stdout } = pkcs12(["-nokeys", "-passin", `pass:${password}`], store);
  return status === 0
    ? hexOf((String(stdout).match(/-----BEGIN CERT.*?END CERTIFICATE-----/gs) ?? []).map(toDer))
    : undefined;
}

const SOURCE = "build/proof/key-and-chain.pem";
const made = openssl(["req", "-x509", "-newkey", "ed25519", "-noenc", "-subj", "/CN=a", "-keyout", "-"]);
writeFileSync(SOURCE, made.stdout + fixture("leaf.pem") + fixture("root.pem"));

function exported(options, password) {
  const { status, stdout, stderr } = pkcs12([
    "-export",
    "-in",
    SOURCE,
    "-passout",
    `pass:${password}`,
    ...options.split(" "),
  ]);
  expect(status, String(stderr)).toBe(0);
  return stdout;
}

const DIGESTS = ["sha1", "sha224", "sha256", "sha384", "sha512", "sha512-224", "sha512-256"];
const CIPHERS = [
  "aes-128-cbc",
  "aes-192-cbc",
  "aes-256-cbc",
  "des-ede3-cbc",
  "PBE-SHA1-RC2-40",
  "PBE-SHA1-RC2-128",
  "PBE-SHA1-3DES",
  "PBE-SHA1-2DES",
];

test.each([
  ...CIPHERS.flatMap((cipher) => [`-certpbe ${cipher}`, `-nomac -certpbe ${cipher}`]),
  ...DIGESTS.flatMap((digest) => [
    `-macalg ${digest}`,
    `-macalg ${digest} -pbmac1_pbkdf2 -pbmac1_pbkdf2_md sha256`,
    `-pbmac1_pbkdf2 -pbmac1_pbkdf2_md ${digest}`,
  ]),
  "-certpbe NONE",
  "-noiter -nomaciter -legacy",
  "-keypbe PBE-SHA1-RC4-128 -macsaltlen 200",
])("a store that OpenSSL writes with %s", (options) => {
  for (const password of ["secret", "", "pä€😀", "long".repeat(40)]) {
    const store = exported(options, password);
    const expected = nativeCertificates(store, password);
    expect([expected.length, hexOf(openPkcs12(store, password))], password).toEqual([3, expected]);
    expectCode("BAD_PASSWORD", () => openPkcs12(store, "wrong"));
    const found = readCertificates(store.toString("base64"), {
      der: true,
      pkcs12: (bytes) => openPkcs12(bytes, password),
    });
    expect(hexOf(found.map(({ der }) => der))).toEqual(expected);
  }
});

// The command has no option for the HMAC within PBES2, so these are put together here, and it reads them.
test.each(DIGESTS.map((digest, index) => [digest, 7 + index]))("PBES2 with the HMAC of %s", (digest, arc) => {
  const ders = [toDer(fixture("leaf.pem"))];
  const bytes = store(
    [aesSafe(ders.map(certificateBag), "x", { hmac: [digest, `1.2.840.113549.2.${arc}`] })],
    bmp("x"),
  );
  expect([nativeCertificates(bytes, "x"), hexOf(openPkcs12(bytes, "x"))]).toEqual([hexOf(ders), hexOf(ders)]);
});

test.each([
  ["-certpbe PBE-SHA1-RC4-128", /128BitRC4/],
  ["-certpbe PBE-SHA1-RC4-40", /40BitRC4/],
  ["-certpbe PBE-MD5-DES", /MD5AndDES/],
  ["-certpbe PBE-SHA1-RC2-64", /SHA1AndRC2/],
  ["-certpbe camellia-256-cbc", /Camellia/],
  ["-certpbe aria-128-cbc", /ARIA/],
  ["-certpbe des-cbc", /DES-CBC/],
  ["-certpbe rc2-cbc", /RC2-CBC/],
  ["-certpbe bf-cbc", /Blowfish/],
  ["-certpbe cast5-cbc", /CAST5/],
  ["-certpbe idea-cbc", /IDEA/],
  ["-certpbe seed-cbc", /SEED/],
  ["-certpbe sm4-cbc", /SM4/],
  ["-certpbe aes-128-ofb", /AES in a mode/],
  ["-macalg md5", /MD5/],
  ["-macalg sha3-256", /SHA-3/],
  ["-macalg ripemd160", /RIPEMD/],
  ["-macalg sm3", /SM3/],
  ["-macalg blake2b512", /BLAKE2/],
])("%s is UNSUPPORTED, by name", (options, name) => {
  expectCode("UNSUPPORTED", () => openPkcs12(exported(options, "x"), "x"), name);
});

test("OpenSSL's own test stores open as they do natively, or are refused by both", () => {
  const passwords = {
    "v3-certs": "v3-certs",
    pbmac1: "1234",
    signer: "12345",
    nomac: "testpassword",
    "test-BER": "12345",
    shibboleth: "σύνθημα γνώρισμα",
  };
  const folder = "openssl-src/source/test";
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.(p12|pfx)$/.test(file));
  const opened = files.filter((file) => {
    const password = Object.entries(passwords).find(([start]) => basename(file).startsWith(start))?.[1] ?? "";
    const bytes = readFileSync(`${folder}/${file}`);
    const expected = nativeCertificates(bytes, password);
    // Where a part is missing or is of a kind that it can't open, OpenSSL lists nothing and we say why.
    if (!expected?.length) expect(() => openPkcs12(bytes, password), file).toThrow(/PKCS#12 store/);
    else expect(hexOf(openPkcs12(bytes, password)), file).toEqual(expected);
    return expected?.length > 0;
  });
  expect([files.length > 20, opened.length > 9]).toEqual([true, true]);
});
