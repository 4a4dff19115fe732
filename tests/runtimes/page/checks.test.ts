import { expect, test } from "vitest";
import { named } from "../../support/command.js";
import { withAltNames } from "../../support/containers.js";
import { certificate, element, toPem } from "../../support/der.js";
import { issue, KEYS, pemOf } from "../../support/issuing.js";
import { inEachBrowser } from "../support/page.js";

const root = toPem(issue({ subject: "root", key: KEYS.rsa }));
const issued = (subject, fields) => toPem(issue({ subject, issuer: "root", signer: KEYS.rsa, ...fields }));

inEachBrowser((open) => {
  test("a host is checked as it was typed, unless it is a URL", async () => {
    const { paste, enter, eventually } = await open();
    const names = ["*.example.com", "acme.test", "xn--bcher-kva.test"].map((name) => element(0x82, name));
    await paste(toPem(certificate({ extensions: withAltNames(...names, element(0x87, [10, 0, 0, 1])) })));
    for (const [typed, outcome] of [
      ["*.example.com", "1 of 1 certificate names *.example.com."],
      ["bob@acme.test", "0 of 1 certificate names bob@acme.test."],
      ["10.1", "0 of 1 certificate names 10.1."],
      ["10.0.0.1", "1 of 1 certificate names 10.0.0.1."],
      ["https://bob@acme.test:8443/", "1 of 1 certificate names acme.test."],
      ["bücher.test", "1 of 1 certificate names xn--bcher-kva.test."],
      ["acme.test:443", expect.stringMatching(/^0 of 1 .* no port/)],
      ["a".repeat(1025), expect.stringContaining("1,024")],
    ]) {
      await enter("#host", typed);
      await eventually("#host-outcome").toEqual([outcome]);
    }
  });

  test("a match goes to the top of a long list, and into view", async () => {
    const { paste, enter, eventually, isInView } = await open(360);
    await paste(Array.from({ length: 40 }, (_, index) => named(`n${index}.test`, index - 50)).join(""));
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
      "None of these certificates signed it, though one has its issuer's name",
      "Its issuer is not among these certificates",
      expect.stringMatching(/^Its signature could not be checked.*md5/i),
      "Its signature was not checked, since it is damaged",
      "Signed by itself",
    ]);
    expect(await texts("#not-trust:not([hidden])")).toEqual([expect.stringContaining("is not trust")]);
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
