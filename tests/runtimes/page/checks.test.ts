import { expect, test } from "vitest";
import { forHost } from "../../support/command.js";
import { withAltNames } from "../../support/containers.js";
import { certificate, element, toPem } from "../../support/der.js";
import { authority, EXPIRED, link } from "../../support/hierarchies.js";
import { issue, KEYS, pemOf } from "../../support/issuing.js";
import { drop, inEachBrowser } from "../support/page.js";

const root = toPem(issue({ subject: "root", key: KEYS.rsa, extensions: [authority()] }));
const issued = (subject, fields) => toPem(issue({ subject, issuer: "root", signer: KEYS.rsa, ...fields }));

inEachBrowser((open) => {
  test("a host is checked as it was typed, unless it is a URL", async () => {
    const { paste, enter, eventually } = await open();
    const names = ["*.example.com", "acme.test", "xn--bcher-kva.test"].map((name) => element(0x82, name));
    await paste(toPem(certificate({ extensions: withAltNames(...names, element(0x87, [10, 0, 0, 1])) })));
    for (const [typed, outcome] of [
      ["www.example.com", "1 of 1 certificate names www.example.com."],
      ["https://*.example.com", expect.stringMatching(/^0 of 1 certificate names \*\.example\.com\. .* has no \*/)],
      ["subject", expect.stringMatching(/^0 of 1 .* only in the common name/)],
      ["bob@acme.test", "0 of 1 certificate names bob@acme.test."],
      ["10.1", "0 of 1 certificate names 10.1."],
      ["10.0.0.1", "1 of 1 certificate names 10.0.0.1."],
      ["https://bob@acme.test:8443/", "1 of 1 certificate names acme.test."],
      ["bücher.test", "1 of 1 certificate names bücher.test."],
      ["acme.test:443", expect.stringMatching(/^0 of 1 .* no port/)],
      ["a".repeat(1025), expect.stringContaining("1,024")],
    ]) {
      await enter("#host", typed);
      await eventually("#host-outcome").toEqual([outcome]);
    }
  });

  test("a match goes to the top of a long list, and into view", async () => {
    const { paste, enter, eventually, isInView } = await open(360);
    await paste(Array.from({ length: 40 }, (_, index) => forHost(`n${index}.test`, index - 50)).join(""));
    await enter("#host", "n39.test");
    await eventually("#results > .matching:first-child h3").toEqual(["n39.test"]);
    expect(await isInView(".matching")).toBe(true);
  });

  test("each card says which certificate signed it, and the page says that this is not trust", async () => {
    const { paste, eventually, texts } = await open();
    await paste(
      [
        issued("leaf"),
        issued("capitals", { issuer: "ROOT" }),
        issued("forged", { signer: KEYS.otherRsa }),
        issued("orphan", { issuer: "elsewhere" }),
        issued("old", { hash: "md5" }),
        issued("broken", { extensions: [["2.5.29.19", "junk"]] }),
        root,
      ].join(""),
    );
    await eventually("[data-field=signer]").toEqual([
      ...Array(2).fill(expect.stringMatching(/^Signed by root \(Pasted text:\d+\)$/)),
      "None of these certificates issued it, though one has its issuer's name",
      "Its issuer is not among these certificates",
      expect.stringMatching(/^Its signature could not be checked.*md5/i),
      "Its signature was not checked, since it is damaged",
      "Signed by itself",
    ]);
    expect(await texts("#not-trust:not([hidden])")).toEqual([expect.stringContaining("is not trust")]);
  });

  test("a signer is the twin that is in date, and never a certificate that is no CA", async () => {
    const { paste, eventually } = await open();
    const [leaf, forged] = [link("leaf", "middle"), link("forged", "customer")];
    const issuers = [
      link("middle", "gone", EXPIRED),
      link("middle", "gone"),
      link("customer", "gone", { extensions: [] }),
    ];
    const pems = [leaf, forged, ...issuers].map(({ der }) => toPem(der));
    await paste(pems.join(""));
    await eventually("[data-field=signer]").toEqual([
      "Its issuer is not among these certificates",
      `Signed by middle (Pasted text:${pems.slice(0, 3).join("").split("\n").length})`,
      expect.stringMatching(/^None of these/),
      ...Array(2).fill("Its issuer is not among these certificates"),
    ]);
  });

  test("nothing in a card moves, and no card is put back, when the checks come in", async () => {
    const { page, eventually } = await open(360);
    await page.evaluate((value) => {
      document.documentElement.style.fontSize = "200%";
      Object.assign(document.querySelector("#pasted"), { value }).dispatchEvent(new Event("input"));
      const topOf = (selector) => document.querySelector(selector).getBoundingClientRect().top;
      globalThis.place = () => Math.round(topOf(".more") - topOf(".card"));
      Object.assign(globalThis, { before: place(), moves: 0 });
      new MutationObserver(() => globalThis.moves++).observe(document.querySelector("#results"), { childList: true });
    }, issued("leaf"));
    await eventually("[data-field=signer]").toEqual(["Its issuer is not among these certificates"]);
    expect(await page.evaluate("[place() - before, moves]")).toEqual([0, 0]);
  });

  test("a key that is dropped on its box is checked, and one that can't be checked belongs to no count", async () => {
    const { page, paste, eventually } = await open();
    await paste(root + issued("leaf", { key: KEYS.brainpool }));
    await drop(page, { "site.key": pemOf(KEYS.rsa) }, "#key");
    await eventually("#key-outcome").toEqual(["The key belongs to 1 of 2 certificates."]);
    await drop(page, { "site.key": pemOf(KEYS.brainpool) }, "#key");
    await eventually("#key-outcome").toEqual(["Web Crypto can't check a 256-bit brainpoolP256r1 key here."]);
    const selected = await page.evaluate(() => {
      const box = document.querySelector("#key");
      box.dispatchEvent(new Event("paste"));
      return box.selectionEnd - box.selectionStart;
    });
    expect(selected).toBe(pemOf(KEYS.brainpool).length);
  });

  test("each card says whether a pasted key is its key", async () => {
    const { page, paste, enter, eventually, texts, read, photograph } = await open();
    await paste(root + issued("leaf") + pemOf(KEYS.rsa));
    await eventually(".keyed h3").toEqual(["CN=root"]);
    await enter("#key", pemOf(KEYS.p256));
    await eventually(".keyed:first-child h3").toEqual(["CN=leaf"]);
    expect(await texts("#key-outcome, [data-field=key]")).toEqual([
      "The key belongs to 1 of 2 certificates.",
      "The pasted key is its key",
      "The pasted key is not its key",
    ]);
    await photograph("key");
    await enter("#key", pemOf(KEYS.p256, "pkcs8", { cipher: "aes-128-cbc", passphrase: "secret" }));
    await eventually("#key-outcome").toEqual([expect.stringMatching(/^The private key is encrypted/)]);
    expect(await texts(".keyed")).toEqual([]);
    await page.click("#clear");
    expect([await read("#key", "value"), await texts("#key-outcome")]).toEqual([[""], [""]]);
  });
});
