import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith, named } from "../support/command.js";

const ALGORITHMS = ["RSA", "RSA-PSS", "ED25519", "X448", "ML-DSA-44", "ML-KEM-512", "SLH-DSA-SHA2-128f", "SM2"];
const SCRIPTS = [
  ...ALGORITHMS.map((name) => `genpkey -quiet -algorithm ${name} -text`),
  "genpkey -quiet -algorithm RSA-PSS -pkeyopt rsa_pss_keygen_md:sha256 -text",
  "genpkey -quiet -algorithm RSA -pkeyopt rsa_keygen_primes:3 -text",
  "genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 -text",
  "genpkey -quiet -genparam -algorithm DHX -pkeyopt pbits:1024 -text",
  "dsaparam -quiet -text -genkey 1024",
  "ecparam -name prime256v1 -text -genkey",
  "ecparam -name prime256v1 -param_enc explicit -text",
  "ecparam -name sect233k1 -param_enc explicit -text -genkey",
  "pkey -in key -pubout -text",
  "rsa -in key -modulus -text",
  "req -new -key key -subj /CN=error.test -subject",
  "req -new -key key -subj /CN=a -subject -modulus -pubkey -text -verify",
];

test("OpenSSL's text beside a key, parameters or a request is no error, and a message after it is", () => {
  const { cwd } = folderWith({});
  const openssl = (script) =>
    String(
      execFileSync(resolve("build/native/openssl"), script.split(" "), {
        cwd,
        stdio: "pipe",
        env: { OPENSSL_CONF: resolve("openssl-src/source/apps/openssl.cnf") },
      }),
    );
  openssl("genrsa -out key 1024");
  const messages = [
    "Error: timeout\n",
    "400 Bad Request\n",
    "<html>",
    "unable to load private key\n",
    '{"status":429}',
  ];
  const files = SCRIPTS.map(openssl).flatMap((text, at) => [
    [`good${at}.pem`, text],
    ...messages.map((message, index) => [`bad${at}-${index}.pem`, text + message]),
  ]);
  const { stdout } = folderWith({ ...Object.fromEntries(files), leaf: named("a", 9) }).run(
    "dates",
    ".",
    "--strict",
    "--json",
  );
  const failed = JSON.parse(stdout).flatMap(({ file, error }) => (error ? [file] : []));
  expect(failed.sort()).toEqual(
    files
      .map(([name]) => name)
      .filter((name) => name.startsWith("bad"))
      .sort(),
  );
});
