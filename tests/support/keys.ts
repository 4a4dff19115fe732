// Private keys that are odd or damaged.
import { createPrivateKey, createPublicKey, ECDH, generateKeyPairSync, generatePrimeSync } from "node:crypto";
import { element, oid, sequence, toPem } from "./der.js";
import { issue, KEYS, pemOf, spki } from "./issuing.js";
import { integer } from "./pkcs12.js";

function inverse(number, modulus) {
  const solve = (a, b) => {
    if (b === 0n) return [1n, 0n];
    const [x, y] = solve(b, a % b);
    return [y, x - (a / b) * y];
  };
  return ((solve(number, modulus)[0] % modulus) + modulus) % modulus;
}

/** One less than it has no factor in common with `e`, which is a prime too. */
function primeFor(e, bits) {
  const prime = generatePrimeSync(bits, { bigint: true });
  return prime % e === 1n ? primeFor(e, bits) : prime;
}

/** In the order of PKCS#1. */
export function rsaNumbers({ e = 65_537n, p = primeFor(e, 1024), q = primeFor(e, 1024) } = {}) {
  const d = inverse(e, (p - 1n) * (q - 1n));
  return { n: p * q, e, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qInv: inverse(q, p) };
}

const rsaDer = (numbers) => sequence(...[0n, ...Object.values(numbers)].map(integer));

export function rsaPair(numbers) {
  const privateKey = createPrivateKey({ key: rsaDer(numbers), format: "der", type: "pkcs1" });
  return { privateKey, publicKey: createPublicKey(privateKey) };
}

const P256 = oid("1.2.840.10045.3.1.7");
const pointOf = (pair) => spki(pair).subarray(-65);
const secretOf = ({ privateKey }) => Buffer.from(privateKey.export({ format: "jwk" }).d, "base64url");
const ecDer = (secret, point) =>
  sequence(element(2, [1]), element(4, secret), element(0xa0, P256), element(0xa1, element(3, [0], point)));

/** Each has a name, a certificate, a key's PEM, and what `matchesPrivateKey` answers in every runtime. */
export function oddKeys() {
  const ofRsa = (name, sound, changes, expected) => [
    name,
    issue({ key: spki(rsaPair(sound)) }),
    toPem(rsaDer({ ...sound, ...changes }), "RSA PRIVATE KEY"),
    expected,
  ];
  const ofEc = (name, secret, point, expected) => [
    name,
    issue(),
    toPem(ecDer(secret, point), "EC PRIVATE KEY"),
    expected,
  ];
  const [rsa, huge, e] = [rsaNumbers(), 2n ** 16_000n + 1n, 65_537n];
  const [secret, point] = [secretOf(KEYS.p256), pointOf(KEYS.p256)];
  const inForm = (form) => ECDH.convertKey(point, "prime256v1", undefined, undefined, form);
  const spelt = generateKeyPairSync("ec", { namedCurve: "P-256", paramEncoding: "explicit" });
  const named = sequence(spki(KEYS.p256).subarray(2, 23), element(3, [0], pointOf(spelt)));
  return [
    ...["d", "p", "q", "dp", "dq", "qInv"].map((name) =>
      ofRsa(`a wrong ${name}`, rsa, { [name]: rsa[name] + 2n }, "BAD_KEY"),
    ),
    ofRsa("a qInv that is not reduced", rsa, { qInv: rsa.qInv + rsa.p }, "BAD_KEY"),
    ofRsa("oversized numbers", rsa, { d: huge, p: huge, q: huge, dp: huge, dq: huge, qInv: huge }, "BAD_KEY"),
    ofRsa("a modulus of over 16,384 bits", rsa, { n: 2n ** 16_384n + 1n }, "UNSUPPORTED"),
    ofRsa("an oversized prime", rsaNumbers({ p: 3n, q: 2n ** 9689n - 1n }), {}, "UNSUPPORTED"),
    ofRsa("the factors 1 and n", rsa, { p: 1n, q: rsa.n, d: inverse(e, rsa.n - 1n) }, "BAD_KEY"),
    ofRsa("another's primes", rsa, { ...rsaNumbers(), n: rsa.n }, "BAD_KEY"),
    ofRsa("a factor that is no prime", rsaNumbers({ p: primeFor(e, 512) * primeFor(e, 512) }), {}, "BAD_KEY"),
    ofRsa("a small p", rsaNumbers({ p: primeFor(e, 900), q: primeFor(e, 1148) }), {}, true),
    ofRsa("a long exponent", rsaNumbers({ e: 2n ** 33n + 17n }), {}, true),
    ofEc("a damaged point", secret, point.with(60, point[60] ^ 1), "BAD_KEY"),
    ofEc("another's point", secret, pointOf(KEYS.otherP256), "BAD_KEY"),
    ofEc("another's secret", secretOf(KEYS.otherP256), point, "BAD_KEY"),
    ofEc("a secret of 0", Buffer.alloc(32), point, "BAD_KEY"),
    ofEc("a secret above the order", Buffer.alloc(32, 255), point, "BAD_KEY"),
    ofEc("a compressed point", secret, inForm("compressed"), true),
    ofEc("a hybrid point", secret, inForm("hybrid"), true),
    ["a curve that is spelt out", issue({ key: named }), pemOf(spelt, "sec1"), true],
    ["a curve that is spelt out in both", issue({ key: spelt }), pemOf(spelt), true],
    ["another key on a curve that is spelt out", issue(), pemOf(spelt), false],
  ];
}
