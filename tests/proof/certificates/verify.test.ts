import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inspectCertificate, verifyChain } from "../../../ts/details.js";
import { readCertificates } from "../../../ts/index.js";
import { folderWith } from "../../support/command.js";
import { attribute, element, oid, sequence, set, toPem, utf8 } from "../../support/der.js";
import { address, dnsName } from "../../support/extensions.js";
import * as parts from "../../support/hierarchies.js";
import { issue, KEYS } from "../../support/issuing.js";
import { randomSource } from "../support/mutate.js";
import { systemRoots } from "../support/oracle.js";
import { expectSameVerdicts, NATIVE_PURPOSES } from "../support/verify.js";

const AT = new Date("2027-01-01T00:00:00Z");
const detailsIn = (input) => readCertificates(input, { der: true }).map(({ der }) => inspectCertificate(der));

/** The leaf, the anchors and the others of each call in OpenSSL's script. Its options and its verdict are not used. */
function chainsInTarball() {
  const script = readFileSync("openssl-src/source/test/recipes/25-test_verify.t", "utf8");
  const calls = script.matchAll(/verify\("([^"]+)",\s*"\w*",\s*\[(.*?)\],\s*\[(.*?)\]/gs);
  const load = (list) =>
    (list.replace(/qw\(/g, " ").match(/[\w+.-]+/g) ?? []).flatMap((name) =>
      detailsIn(readFileSync(`openssl-src/source/test/certs/${name}.pem`)),
    );
  return Array.from(calls).flatMap(([name, ...lists]) => {
    try {
      const [[leaf], anchors, others] = lists.map(load);
      return anchors.length > 0 ? [{ name, leaf, anchors, others }] : [];
    } catch (error) {
      // The script names one file that the tarball lacks, and a few that are corrupt on purpose.
      if (error.code !== "BAD_CERTIFICATE" && !error.path?.endsWith("/pc6-cert.pem")) throw error;
      return [];
    }
  });
}

test("the chains of OpenSSL's own tests, for each purpose and at three times", async () => {
  const chains = chainsInTarball();
  const times = [AT, new Date("2018-01-01"), new Date("2130-01-01")];
  const cases = chains.flatMap((chain) =>
    Object.keys(NATIVE_PURPOSES).flatMap((purpose) => times.map((at) => ({ ...chain, purpose, at }))),
  );
  const counts = await expectSameVerdicts(cases);
  expect([chains.length > 150, counts.ok > 250, counts.UNSUPPORTED < counts.ok / 4]).toEqual([true, true, true]);
});

test("no anchor with trust settings passes where the command refuses it", async () => {
  const folder = "openssl-src/source/test/certs";
  const inspected = (name) => inspectCertificate(readFileSync(`${folder}/${name}`));
  const [leaf, middle] = ["ee-cert.pem", "ca-cert.pem"].map(inspected);
  const outcomes = new Set();
  for (const name of readdirSync(folder).filter((each) => /^(root|ca)[+-](any|server|client)/.test(each))) {
    for (const purpose of ["serverAuth", "emailProtection", "any"]) {
      const options = { anchors: [inspected(name)], purpose, at: AT };
      const isAccepted = await verifyChain(leaf, [middle], options).then(Boolean, () => false);
      const words = `verify -partial_chain -purpose ${NATIVE_PURPOSES[purpose]} -trusted ${name} -untrusted ca-cert.pem ee-cert.pem`;
      const { status } = spawnSync(`${process.cwd()}/build/native/openssl`, words.split(" "), { cwd: folder });
      expect(isAccepted, `${name} ${purpose}`).toBe(status === 0);
      outcomes.add(isAccepted);
    }
  }
  expect(outcomes.size).toBe(2);
});

test("each of the system's roots is judged as OpenSSL judges it", async () => {
  const anchors = detailsIn(systemRoots());
  const cases = anchors.map((leaf) => ({ leaf, others: [], anchors, purpose: "any", at: AT }));
  expect((await expectSameVerdicts(cases)).ok).toBeGreaterThan(anchors.length / 2);
});

function generator({ below, pick }) {
  const oneIn = (count, make) => (below(count) === 0 ? [make()] : []);
  const some = (most, make) => Array.from({ length: 1 + below(most) }, make);
  const host = () => pick(["a.test", "A.test", "b.a.test", "ba.test", ".a.test", "test", "b.test", "*.a.test", ""]);
  const mail = () => `${pick(["x@", "x@", "X@", "@", ""])}${host()}`;
  const organisation = () => set(attribute("2.5.4.10", element(pick([12, 19]), pick(["o", "o", " O ", "p"]))));
  const directory = () => element(0xa4, sequence(...oneIn(1, organisation), ...oneIn(4, organisation)));
  const other = () =>
    pick([element(0x88, [42]), element(0xa0, oid(pick(["1.2.3", "1.2.4"])), element(0xa0, utf8("x")))]);
  const name = () =>
    pick([
      () => dnsName(host()),
      () => dnsName(host()),
      () => element(0x81, mail()),
      () => parts.mailbox(mail()),
      () =>
        element(0x86, pick(["https://", "https://u@", "", "x:"]) + host() + pick(["", "/p", ":80", ":x", ":70000"])),
      () => address(...pick([[10, 0, 0, 1], [11, 0, 0, 1], Array(16).fill(10), [10]])),
      directory,
      other,
    ])();
  const base = () =>
    pick([
      ...[0x82, 0x82, 0x81, 0x86].map((tag) => () => element(tag, host())),
      () => element(0x81, mail()),
      () => address(...pick([[10, 0, 0, 0, 255, 0, 0, 0], Array(32).fill(0), [10, 0]])),
      () => Buffer.concat([dnsName(host()), element(pick([0x80, 0x80, 0x81]), [below(2)])]),
      directory,
      other,
    ])();
  const policy = () => pick(["1.2.3", "1.2.4", "2.5.29.32.0"]);
  const usages = [...Object.keys(parts.PURPOSES), "2.5.29.37.0", "2.16.840.1.113730.4.1", "1.2.3"];
  const extensions = (isLeaf) => [
    ...((below(30) === 0) !== isLeaf
      ? oneIn(2, () => parts.NO_AUTHORITY)
      : [parts.authority(...oneIn(5, () => below(3)))]),
    ...oneIn(isLeaf ? 2 : 4, () =>
      parts.keyUsage(isLeaf ? pick([0x80, 0x80, 0x40, 0x20, 8, 0x84]) : pick([6, 6, 6, 6, 0x86, 2]), below(4) > 0),
    ),
    ...oneIn(isLeaf ? 2 : 12, () =>
      parts.purposes(
        some(isLeaf ? 2 : 6, () => pick(usages)),
        below(2) > 0,
      ),
    ),
    ...oneIn(20, () => parts.netscapeType(1 << below(8))),
    ...oneIn(isLeaf ? 2 : 10, () => parts.altNames(...some(2, name))),
    ...oneIn(4, () => parts.constraints(oneIn(2, () => some(3, base)).flat(), oneIn(2, () => some(2, base)).flat())),
    ...oneIn(4, () => parts.policies(...new Set(some(2, policy)), ...oneIn(20, policy))),
    ...oneIn(30, () => ["2.5.29.33", sequence(sequence(oid(policy()), oid(policy())))]),
    ...oneIn(30, () => parts.requirePolicy(pick([0, 1, 2, 3, 255]))),
    ...oneIn(40, () => ["2.5.29.54", element(2, [pick([0, 255])])]),
    ...oneIn(40, () => ["1.2.3", element(5), below(2) > 0]),
  ];
  const subjectOf = (common, ...more) =>
    sequence(set(attribute("2.5.4.10", utf8("o"))), set(attribute("2.5.4.3", utf8(common))), ...more);
  const leafSubject = () =>
    subjectOf(
      pick(["leaf", host()]),
      ...oneIn(5, () => set(attribute("1.2.840.113549.1.9.1", element(pick([22, 22, 12]), mail())))),
    );
  const VALIDITIES = [
    parts.EXPIRED.validity,
    parts.EARLY.validity,
    ["200101000000Z", "270101000000Z"],
    ["270101000000Z", "270101000001Z"],
  ];

  return () => {
    const hasKeyIds = below(3) > 0;
    // Two authorities may share a name, as after a change of key.
    const authorities = ["a", "b", "c", "d"].map((id) => ({
      id,
      subject: subjectOf(below(6) === 0 ? "a" : id),
      key: below(8) === 0 ? KEYS[pick(["rsa", "rsa", "p256", "p384", "smallRsa"])] : parts.keyOf(id),
    }));
    const certify = (holder, issuer, isLeaf = false) => {
      const ids = hasKeyIds ? [parts.keyId(holder.id), parts.authorityKeyId(issuer.id)] : [];
      return inspectCertificate(
        issue({
          ...holder,
          issuer: issuer.subject,
          signer: below(60) === 0 ? parts.keyOf("forger") : issuer.key,
          hash: below(8) === 0 ? "sha1" : "sha256",
          serial: [1 + below(100)],
          validity: below(15) === 0 ? pick(VALIDITIES) : undefined,
          extensions: [...extensions(isLeaf), ...ids],
          ...(below(40) === 0 && { version: [], extensions: [] }),
        }),
      );
    };
    const line = authorities.slice(0, 1 + below(4));
    const chain = line.map((holder, at) => certify(holder, line[at + 1] ?? holder));
    const crossSigned = Array.from({ length: below(5) }, () => certify(pick(authorities), pick(authorities)));
    const all = [...chain, ...crossSigned];
    const leaf = certify({ id: "leaf", subject: leafSubject(), key: parts.keyOf("leaf") }, line[0], true);
    const shuffled = (list) =>
      list
        .map((each) => [below(1000), each])
        .sort(([a], [b]) => a - b)
        .map(([, each]) => each);
    const anchors = shuffled([
      below(4) ? chain.at(-1) : pick(all),
      ...oneIn(3, () => pick(all)),
      ...oneIn(50, () => leaf),
    ]);
    const purpose = pick([...Object.keys(NATIVE_PURPOSES), "serverAuth", "any", "any"]);
    return { leaf, others: shuffled(all.filter(() => below(20) > 0)), anchors, purpose, at: AT };
  };
}

test("10,000 generated hierarchies, with random constraints, cross-signs, dates and orders", async () => {
  const counts = await expectSameVerdicts(Array.from({ length: 10_000 }, generator(randomSource(1))));
  expect(Object.keys(counts).filter((kind) => counts[kind] >= 20)).toHaveLength(11);
  expect([counts.ok > 2000, counts.UNSUPPORTED < 300]).toEqual([true, true]);
});

test("the command itself agrees on 200 of them", async () => {
  for (const { leaf, others, ...options } of Array.from({ length: 200 }, generator(randomSource(2)))) {
    const path = await verifyChain(leaf, others, options).catch(() => undefined);
    // With two authorities of one name, OpenSSL may choose the wrong one and not go back.
    if (path === undefined || new Set(path.map(({ subject }) => subject)).size < path.length) continue;
    const pems = path.map(({ der }) => toPem(der));
    const { cwd } = folderWith({ leaf: pems[0], others: pems.join(""), anchor: pems.at(-1) });
    const flags = `-partial_chain -auth_level 2 -policy_check -policy 2.5.29.32.0 -purpose ${NATIVE_PURPOSES[options.purpose]}`;
    const words = `verify ${flags} -attime ${AT / 1000} -trusted anchor -untrusted others leaf`.split(" ");
    expect(spawnSync(`${process.cwd()}/build/native/openssl`, words, { cwd, encoding: "utf8" }).stdout).toBe(
      "leaf: OK\n",
    );
  }
});

const NOTICE = sequence(sequence(utf8("o"), sequence(element(2, [1]))), element(30, [0, 97]));
const QUALIFIERS = [
  [1, element(22, "a")],
  [2, NOTICE],
  [3, element(5)],
].map(([type, value]) => sequence(oid(`1.3.6.1.5.5.7.2.${type}`), value));
const BASES = [
  Buffer.concat([dnsName("a.test"), element(0x80, [0])]),
  element(0x86, "a.test"),
  element(0x81, "a.test"),
];

test.each([
  parts.constraints(BASES, [
    element(0xa4, sequence(set(attribute("2.5.4.3", utf8("x"))))),
    address(...Array(8).fill(255)),
  ]),
  parts.altNames(dnsName("a.test"), element(0x86, "s://a.test:1/"), parts.mailbox("x@a.test")),
  ["2.5.29.32", sequence(sequence(oid("1.2.3"), sequence(...QUALIFIERS)), sequence(oid("1.2.4")))],
  ["2.5.29.33", sequence(sequence(oid("2.5.29.32.1"), oid("1.2.3")))],
  ["2.5.29.36", sequence(element(0x80, [5]), element(0x81, [0]))],
  ["2.5.29.54", element(2, [1])],
  parts.netscapeType(0x44),
])("with any byte of %s changed, no path passes that OpenSSL refuses", async (type, value) => {
  const anchors = [parts.link("root", "root", { extensions: [parts.authority(), parts.constraints(BASES)] })];
  const leaf = parts.link("leaf", "middle", { extensions: [parts.altNames(dnsName("a.test"))] });
  const usual = type === "2.5.29.32" ? [parts.authority()] : [parts.authority(), parts.policies("1.2.3")];
  const changed = [...value].flatMap((byte, at) =>
    [0, 1, 2, 4, 8, 16, 32, 64, 128, byte].map((bits) => value.with(at, byte ^ bits)),
  );
  const cases = changed.flatMap((each) => {
    try {
      const others = [parts.link("middle", "root", { extensions: [...usual, [type, each]] })];
      return [{ name: Buffer.from(each).toString("hex"), leaf, others, anchors, purpose: "serverAuth", at: AT }];
    } catch (error) {
      if (error.code !== "BAD_CERTIFICATE") throw error;
      return [];
    }
  });
  // Difference: strict-extensions
  const counts = await expectSameVerdicts(cases, ({ message }) => /extension is corrupt/.test(message));
  expect([counts.ok > 0, counts.ok < cases.length]).toEqual([true, true]);
});
