import { expect, test } from "vitest";
import { orderChain } from "../../ts/details.js";
import { element } from "../support/der.js";
import { EXPIRED, everyOrder, keyOf, link, NO_AUTHORITY } from "../support/hierarchies.js";
import { KEYS } from "../support/issuing.js";

async function expectOrder(leaf, others, expected) {
  const chain = await orderChain(leaf, others);
  expect(chain.map((each) => [leaf, ...others].indexOf(each))).toEqual(expected);
}

const [leaf, middle, root] = [link("leaf", "middle"), link("middle", "root"), link("root", "root")];

test("a shuffled bundle with copies and strangers gives the given objects in order", async () => {
  await expectOrder(
    leaf,
    [root, link("other", "root"), structuredClone(leaf), middle, structuredClone(middle)],
    [0, 4, 1],
  );
  expect(await orderChain(leaf, new Set([root, middle]).values())).toHaveLength(3);
});

test("it stops where none fits: by name, by signature or by usage", async () => {
  const impostor = link("middle", "root", { key: keyOf("impostor") });
  const notForSigning = link("middle", "root", { extensions: [["2.5.29.15", element(3, [7, 0x80])]] });
  await expectOrder(leaf, [root, impostor, notForSigning], [0]);
  await expectOrder(leaf, [impostor, middle], [0, 2]);
});

test("of several that fit, it takes one that is in date, and then the first", async () => {
  const expired = link("middle", "root", { validity: ["000101000000Z", "010101000000Z"] });
  const early = link("middle", "root", { validity: ["99980101000000Z", "99990101000000Z"] });
  await expectOrder(leaf, [expired, early, middle, link("middle", "root", { serial: [2] })], [0, 3]);
  await expectOrder(leaf, [early, expired], [0, 1]);
});

test("it stops at one that is self-signed, but goes on after a new key that the old one has signed", async () => {
  await expectOrder(middle, [root, link("root", "older"), link("older", "older")], [0, 1]);
  const rollover = link("root", "root", { signer: keyOf("old") });
  await expectOrder(middle, [link("root", "root", { key: keyOf("old"), signer: keyOf("old") }), rollover], [0, 2, 1]);
});

test.each([[[NO_AUTHORITY]], [[]]])("a certificate that is no authority issues nothing: %#", (extensions) =>
  expectOrder(leaf, [link("middle", "root", { extensions }), root], [0]),
);

test("in any order, it passes a dead end, an expired twin and the way to an older root", async () => {
  const detours = [
    link("middle", "gone"),
    link("middle", "root", EXPIRED),
    link("root", "old"),
    link("old", "old", EXPIRED),
  ];
  for (const others of everyOrder([...detours, middle, root]))
    expect(await orderChain(leaf, others)).toEqual([leaf, middle, root]);
});

test("with no root, it takes the longest chain that is in date", async () => {
  const [upper, lower] = [link("upper", "gone"), link("middle", "upper")];
  for (const others of everyOrder([link("middle", "gone"), link("middle", "root", EXPIRED), root, lower, upper]))
    expect(await orderChain(leaf, others)).toEqual([leaf, lower, upper]);
});

test("two authorities that have signed each other end", () =>
  expectOrder(leaf, [link("root", "middle"), middle], [0, 2, 1]));

test("a step that can't be checked is an error, but a root's own signature is not needed", async () => {
  const old = link("old", "old", { key: KEYS.rsa, signer: KEYS.rsa, hash: "md5" });
  const below = (hash) => link("leaf", "old", { signer: KEYS.rsa, hash });
  await expectOrder(below("sha256"), [old], [0, 1]);
  await expect(orderChain(below("md5"), [old])).rejects.toMatchObject({ code: "UNSUPPORTED" });
  const namesakes = [KEYS.brainpool, KEYS.p256].map((key) => link("ec", "root", { key }));
  await expectOrder(link("leaf", "ec", { signer: KEYS.p256 }), namesakes, [0, 2]);
});

test("100 signatures are checked at most, and 10,000 certificates taken", async () => {
  const impostors = Array.from({ length: 100 }, (_, at) =>
    link("middle", "root", { key: keyOf(`x${at}`), serial: [at] }),
  );
  await expectOrder(leaf, [...impostors.slice(1), middle], [0, 100]);
  await expect(orderChain(leaf, [...impostors, middle])).rejects.toMatchObject({ code: "INPUT_TOO_LARGE" });
  function* endless() {
    for (;;) yield root;
  }
  await expect(orderChain(leaf, endless())).rejects.toMatchObject({ code: "INPUT_TOO_LARGE" });
});
