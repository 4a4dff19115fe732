// Each rule of verifyChain, with the nearest chain that passes it.
import { generateKeyPairSync } from "node:crypto";
import { describe, expect, test } from "vitest";
import { inspectCertificate, verifyChain } from "../../ts/details.js";
import { attribute, commonName, element, oid, sequence, set, toPem, utf8 } from "../support/der.js";
import { address, dnsName } from "../support/extensions.js";
import * as parts from "../support/hierarchies.js";
import { KEYS, spki } from "../support/issuing.js";

const { altNames, authority, constraints, EARLY, EXPIRED, everyOrder, keyOf, keyUsage, link, purposes, USAGE } = parts;

const outcomeOf = (promise) =>
  promise.then(
    () => "ok",
    ({ code, reason, message }) => `${reason ?? code} at ${/CN=(\w+)/.exec(message)?.[1]}`,
  );
const having = (...extensions) => ({ extensions });
const asAuthority = (...extensions) => having(authority(), ...extensions);

/** Judges a chain of three, in which each certificate has those fields. */
function judge({ leaf = {}, middle = {}, root = {}, ...options }) {
  const anchors = [link("root", "root", root)];
  const first = link("leaf", "middle", { extensions: [], ...leaf });
  return outcomeOf(
    verifyChain(first, [link("middle", "root", middle)], { anchors, purpose: "serverAuth", ...options }),
  );
}

const UNKNOWN = ["1.2.3", element(5), true];
const signedByRsa = (fields) => ({ leaf: { signer: KEYS.rsa, ...fields }, middle: { key: KEYS.rsa } });
const spelt = generateKeyPairSync("ec", { namedCurve: "P-256", paramEncoding: "explicit" });
const VERSION_1 = { version: [], extensions: [] };

test.each([
  ["ok", {}],
  ["no path at leaf", { leaf: { signer: keyOf("forger") } }],
  ["no path at middle", { middle: { signer: keyOf("forger") } }],
  ["no path at middle", { middle: { issuer: "gone" } }],
  ["no path at leaf", { leaf: having(parts.authorityKeyId("a")), middle: asAuthority(parts.keyId("b")) }],
  ...["leaf", "middle", "root"].flatMap((name) => [
    [`expired at ${name}`, { [name]: EXPIRED }],
    [`not yet valid at ${name}`, { [name]: EARLY }],
    [`unknown extension at ${name}`, { [name]: asAuthority(UNKNOWN) }],
    [`unknown extension at ${name}`, { [name]: asAuthority(["2.5.29.30", element(5)]) }],
    [`purpose at ${name}`, { [name]: asAuthority(purposes(["clientAuth"])) }],
    [`UNSUPPORTED at ${name}`, { [name]: asAuthority(["1.3.6.1.5.5.7.1.7", sequence(), true]) }],
  ]),
  ["ok", { leaf: EXPIRED, middle: EXPIRED, root: EXPIRED, at: "000101000000Z" }],
  ["ok", { leaf: EXPIRED, middle: EXPIRED, root: EXPIRED, at: new Date("2000-12-31T23:59:59.999Z") }],
  ["expired at leaf", { leaf: EXPIRED, middle: EXPIRED, root: EXPIRED, at: "010101000000Z" }],
  ["expired at leaf", { leaf: { validity: ["200101000000Z", "99990101000000.5Z"] } }],
  ["not yet valid at leaf", { leaf: { validity: ["20200101000000+0100", "99990101000000Z"] } }],
  ["ok", { leaf: having(["1.2.3", element(5)]) }],
  ["unknown extension at leaf", { leaf: having(["1.3.6.1.5.5.7.1.14", sequence(sequence(oid("1.2.3")))]) }],
  ["not a CA at middle", { middle: having(parts.NO_AUTHORITY) }],
  ["not a CA at middle", { middle: having() }],
  ["not a CA at middle", { middle: having(keyUsage(USAGE.keyCertSign)) }],
  ["not a CA at middle", { middle: asAuthority(keyUsage(USAGE.cRLSign)) }],
  ["not a CA at middle", { middle: VERSION_1 }],
  ["not a CA at root", { root: having() }],
  ["ok", { root: VERSION_1 }],
  ["path too long at root", { root: having(authority(0)) }],
  ["ok", { root: having(authority(1)), middle: having(authority(0)) }],
  ["purpose at leaf", { leaf: having(keyUsage(USAGE.cRLSign)) }],
  ["purpose at leaf", { leaf: having(parts.netscapeType(0x80)) }],
  ["purpose at leaf", { leaf: having(purposes(["2.5.29.37.0"])) }],
  ["ok", { leaf: having(purposes(["clientAuth"])), purpose: "any" }],
  ["ok", { leaf: having(purposes(["1.2.3"])), purpose: "1.2.3" }],
  ["purpose at leaf", { leaf: having(purposes(["serverAuth"])), purpose: "1.2.3" }],
  ["purpose at middle", { middle: asAuthority(purposes(["serverAuth"])), purpose: "1.2.3" }],
  ["ok", { leaf: having(purposes(["clientAuth"])), purpose: "1.3.6.1.5.5.7.3.2" }],
  ...["codeSigning", "timeStamping", "OCSPSigning"].flatMap((purpose) => [
    ["ok", { leaf: having(keyUsage(USAGE.digitalSignature), purposes([purpose], true)), purpose }],
    ["purpose at leaf", { purpose }],
  ]),
  ["ok", signedByRsa({})],
  ["weak at leaf", signedByRsa({ hash: "sha1" })],
  ["weak at leaf", signedByRsa({ hash: "md5" })],
  ["weak at leaf", signedByRsa({ hash: "sha1", salt: 20 })],
  ["ok", { middle: { signer: KEYS.rsa }, root: { key: KEYS.rsa, signer: KEYS.rsa, hash: "md5" } }],
  ["weak at leaf", { leaf: { key: KEYS.smallRsa } }],
  ["weak at root", { middle: { signer: KEYS.smallRsa }, root: { key: KEYS.smallRsa, signer: KEYS.smallRsa } }],
  ["weak at leaf", { leaf: { key: spki(KEYS.p256).fill(1, 80) } }],
  ["weak at leaf", { leaf: { key: spelt } }],
  ["UNSUPPORTED at leaf", { leaf: { key: KEYS.brainpool } }],
  ["UNSUPPORTED at undefined", signedByRsa({ hash: "sha224" })],
  ["UNSUPPORTED at middle", { middle: asAuthority(parts.requirePolicy(1)) }],
  ["ok", { middle: asAuthority(parts.requirePolicy(2)), root: asAuthority(parts.requirePolicy(0)) }],
  ["unknown extension at leaf", { leaf: having(parts.policies("1.2.3", "1.2.3")) }],
  ["ok", { root: asAuthority(parts.policies("1.2.3", "1.2.3")) }],
  ["UNSUPPORTED at leaf", { leaf: having(parts.policies(...Array.from({ length: 1000 }, (_, at) => `1.2.${at}`))) }],
])("%s: case %#", async (expected, fields) => expect(await judge(fields)).toBe(expected));

describe("name constraints", () => {
  const [email, uri] = [0x81, 0x86].map((tag) => (text) => element(tag, text));
  const directory = (...values) =>
    element(0xa4, sequence(...values.map((each) => set(attribute("2.5.4.10", utf8(each))))));
  const isRefused = async (extension, leaf) => {
    const outcomes = await Promise.all(
      ["middle", "root"].map((name) => judge({ [name]: asAuthority(extension), leaf })),
    );
    return outcomes.map((outcome) => outcome.startsWith("name constraint"));
  };

  test.each([
    [dnsName("shop.test"), dnsName("WWW.shop.test"), dnsName("myshop.test")],
    [address(10, 0, 0, 0, 255, 0, 0, 0), address(10, 1, 2, 3), address(11, 1, 2, 3)],
    [email("shop.test"), email("a@shop.test"), email("a@www.shop.test")],
    [email("shop.test"), parts.mailbox("é@shop.test"), parts.mailbox("é@bank.test")],
    [uri(".shop.test"), uri("https://a@www.shop.test:8443/"), uri("https://www.shop.test@bank.test/")],
  ])("base %# permits or excludes just the names within it", async (base, within, outside) => {
    for (const [name, isWithin] of [
      [within, true],
      [outside, false],
    ]) {
      expect(await isRefused(constraints([base]), having(altNames(name)))).toEqual([!isWithin, !isWithin]);
      expect(await isRefused(constraints([], [base]), having(altNames(name)))).toEqual([isWithin, isWithin]);
    }
  });

  const shopOnly = asAuthority(constraints([dnsName("shop.test"), email("shop.test"), uri("shop.test")]));
  const withEmail = (value) => ({ subject: sequence(set(attribute("1.2.840.113549.1.9.1", value))) });

  test.each([
    [false, { subject: "www.shop.test" }],
    [true, { subject: "bank.test" }],
    [true, { subject: "www.shop.test\0.bank.test" }],
    [false, { subject: "bank.test", ...having(altNames(dnsName("shop.test"))) }],
    [false, withEmail(element(22, "a@shop.test"))],
    [true, withEmail(element(22, "a@bank.test"))],
    [true, withEmail(utf8("a@shop.test"))],
    [true, having(altNames(uri("urn:shop.test")))],
  ])("the subject counts where OpenSSL has it so: %s, %#", async (refused, leaf) =>
    expect((await judge({ middle: shopOnly, leaf })).startsWith("name constraint")).toBe(refused),
  );

  test("a directory name is compared set by set, whatever its case and spacing", async () => {
    const middle = asAuthority(constraints([directory("a shop")]));
    const subjects = [[" A  Shop", "b"], ["a shopper"], ["b", "a shop"]].map((values) =>
      directory(...values).subarray(2),
    );
    const outcomes = await Promise.all(subjects.map((subject) => judge({ middle, leaf: { subject } })));
    expect(outcomes.map((outcome) => outcome === "ok")).toEqual([true, false, false]);
    expect(await judge({ root: asAuthority(constraints([], [element(0xa4, commonName("MIDDLE"))])) })).toBe(
      "name constraint at middle",
    );
  });

  test("a constraint that can't be judged refuses the names of its kind alone", async () => {
    const registered = element(0x88, [42, 3]);
    const ranged = Buffer.concat([dnsName("a.test"), element(0x81, [1])]);
    const outcomeWith = (base, name) =>
      judge({ middle: asAuthority(constraints([base])), leaf: having(altNames(name)) });
    expect(await outcomeWith(registered, registered)).toBe("name constraint at leaf");
    expect(await outcomeWith(registered, dnsName("a.test"))).toBe("ok");
    expect(await outcomeWith(ranged, dnsName("a.test"))).toBe("name constraint at leaf");
    expect(await outcomeWith(email("xn--bcher-kva.test"), parts.mailbox("a@bücher.test"))).toBe("UNSUPPORTED at leaf");
  });
});

const [leaf, middle, root] = [link("leaf", "middle"), link("middle", "root"), link("root", "root")];
const verify = (others, anchors = [root], first = leaf) => verifyChain(first, others, { anchors, purpose: "any" });

test("it returns the given objects, and the anchor may be an intermediate or the leaf itself", async () => {
  const path = await verify(new Set([structuredClone(root), structuredClone(leaf), middle]).values());
  expect(path.map((each) => [leaf, middle, root].indexOf(each))).toEqual([0, 1, 2]);
  expect([await verify([root], [middle]), await verify([], [structuredClone(leaf)])]).toEqual([[leaf, middle], [leaf]]);
});

test("an anchor's trust settings can rule a purpose out, even those of a later copy", async () => {
  const [server, client, any] = [parts.PURPOSES.serverAuth, parts.PURPOSES.clientAuth, "2.5.29.37.0"].map(oid);
  const outcomeWith = (...settings) => {
    const anchor = inspectCertificate(toPem(Buffer.concat([root.der, sequence(...settings)]), "TRUSTED CERTIFICATE"));
    return outcomeOf(verifyChain(leaf, [middle], { anchors: [root, anchor], purpose: "serverAuth" }));
  };
  for (const settings of [[sequence(server)], [sequence(any)], [element(0xa0, client)], [utf8("alias")]])
    expect(await outcomeWith(...settings)).toBe("ok");
  for (const settings of [
    [sequence(client)],
    [sequence(server), element(0xa0, any)],
    [element(0xa0, server)],
    [[0x30, 9]],
  ])
    expect(await outcomeWith(...settings)).toBe("purpose at root");
});

test("a root that came with the chain is not trusted, even if it has the anchor's name", async () => {
  const forger = keyOf("forger");
  const forged = [link("middle", "root", { signer: forger }), link("root", "root", { key: forger, signer: forger })];
  expect(await outcomeOf(verify(forged))).toBe("no path at root");
});

test("only the bytes decide", async () => {
  const customer = link("middle", "root", having(parts.NO_AUTHORITY));
  expect(await outcomeOf(verify([{ ...middle, der: customer.der }]))).toBe("not a CA at middle");
});

test("an authority's certificate for its own new key counts for no path length and no name constraint", async () => {
  const limited = link("root", "root", {
    ...having(authority(0), parts.keyId("old"), constraints([element(0xa4, commonName("leaf"))])),
  });
  const renewed = link("root", "root", {
    key: keyOf("new"),
    ...asAuthority(parts.keyId("new"), parts.authorityKeyId("old")),
  });
  expect(await verify([renewed], [limited], link("leaf", "root", { signer: keyOf("new") }))).toHaveLength(3);
});

test("as in OpenSSL, a path ends at a certificate that looks self-signed", async () => {
  const renewed = link("root", "root", { key: keyOf("new") });
  expect(await outcomeOf(verify([renewed], [root], link("leaf", "root", { signer: keyOf("new") })))).toBe(
    "no path at root",
  );
});

test("in any order, no dead end, expired twin or cross-signed anchor hides the good path", async () => {
  const detours = [
    link("middle", "gone"),
    link("middle", "root", EXPIRED),
    link("root", "old"),
    link("middle", "root", having()),
  ];
  const anchors = [link("root", "root", EXPIRED), link("old", "old", EXPIRED), root];
  for (const others of everyOrder([...detours, middle]))
    for (const order of [anchors, anchors.toReversed()])
      expect(await verify(others, order)).toEqual([leaf, middle, root]);
  const deadEnds = Array.from({ length: 500 }, (_, at) => link("middle", `gone ${at}`, { signer: keyOf("gone") }));
  expect(await verify([...deadEnds, middle])).toHaveLength(3);
});

test("in any order, the fault is that of the path that came furthest", async () => {
  const failing = [link("middle", "gone"), link("middle", "root", having()), link("middle", "root", EXPIRED)];
  for (const others of everyOrder(failing)) expect(await outcomeOf(verify(others))).toBe("expired at middle");
});

test("each kind of work has a limit", async () => {
  const tooMuch = (work) => ({ code: "INPUT_TOO_LARGE", message: expect.stringContaining(work) });
  const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  const impostors = many(100, (at) => link("middle", "root", { key: keyOf(`impostor ${at}`) }));
  await expect(verify([...impostors, middle])).rejects.toMatchObject(tooMuch("100 signature checks"));
  const twins = many(60, (at) => link(`level ${at >> 1}`, `level ${(at >> 1) + 1}`, { serial: [at] }));
  await expect(verify(twins, [root], link("leaf", "level 0"))).rejects.toMatchObject(tooMuch("100,000 steps"));
  const [anchor, stale] = [link("level 10", "level 10"), link("leaf", "level 0", EXPIRED)];
  await expect(verify(twins.slice(0, 20), [anchor], stale)).rejects.toMatchObject(tooMuch("100,000 steps"));
  const large = link("leaf", "middle", having(parts.authorityKeyId("a"), ["1.2.3", element(4, Buffer.alloc(900_000))]));
  const namesakes = many(500, (at) => link("middle", "root", asAuthority(parts.keyId(`${at}`))));
  await expect(verify(namesakes, [root], large)).rejects.toMatchObject(tooMuch("100,000 steps"));
  const names = many(1025, (at) => dnsName(`${at}.test`));
  const [strict, named] = [
    link("middle", "root", asAuthority(constraints(names))),
    link("leaf", "middle", having(altNames(...names))),
  ];
  await expect(verify([strict], [root], named)).rejects.toMatchObject(tooMuch("comparisons of names"));
});

test("a stranger's name stays text in a message", async () => {
  const error = await verify([], [root], link("<b>\u202e\x1b", "x".repeat(999))).catch((thrown) => thrown);
  expect([/[<>\u202e]/.test(error.message), error.message.length < 500]).toEqual([false, true]);
});

test("it has no default for the anchors or the purpose", async () => {
  for (const options of [undefined, { anchors: [root] }, { purpose: "any" }, { anchors: [root], purpose: "sslserver" }])
    await expect(verifyChain(leaf, [middle], options)).rejects.toThrow(TypeError);
  await expect(verify([middle], [])).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  await expect(verifyChain(leaf, [], { anchors: [root], purpose: "any", at: "soon" })).rejects.toMatchObject({
    code: "BAD_TIME",
  });
});
