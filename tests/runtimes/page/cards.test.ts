import { rootCertificates } from "node:tls";
import { expect, test } from "vitest";
import { inspectCertificate } from "../../../ts/details.js";
import { forHost, NOW, named } from "../../support/command.js";
import { ocspEntry, ocspResponse, withAltNames } from "../../support/containers.js";
import { certificate, crl, element, fixture, sequence, time, toDer, toPem } from "../../support/der.js";
import { EXTENSIONS, withExtensions } from "../../support/extensions.js";
import { inEachBrowser } from "../support/page.js";

const leaf = String(fixture("leaf.pem"));
const stapled = (entry) => `staple: ${ocspResponse({ entries: [ocspEntry(entry)] }).toString("base64")}\n`;
const isOverflowing = () => document.body.scrollWidth > document.body.clientWidth;

inEachBrowser((open) => {
  test("pasted certificates show their names and OpenSSL's exact text", async () => {
    const { texts, paste } = await open();
    await paste(leaf + fixture("root.pem"));
    expect(await texts("h3")).toEqual([
      "CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH",
      "CN=Example Root CA,O=Example Trust,C=CH",
    ]);
    expect(await texts("dd")).toContain("Feb  3 00:55:52 2028 GMT");
  });

  test("a certificate with no subject goes by an alternative name, and other dates are shown too", async () => {
    const { texts, paste } = await open();
    const nameless = certificate({ subject: sequence(), extensions: withAltNames(element(0x82, "short.test")) });
    await paste(`stapled: ${ocspResponse({ certificates: [nameless] }).toString("base64")}`);
    expect(await texts("h3")).toEqual(["DNS:short.test", "OCSP response"]);
    expect([(await texts("dt")).at(-2), (await texts("dd")).at(-2)]).toEqual([
      "producedAt",
      "Jan  2 00:00:00 2026 GMT",
    ]);
  });

  test("the timeline puts today before, within or after the validity", async () => {
    const { page, paste, texts } = await open();
    const periods = [
      ["90000101000000Z", "91000101000000Z"],
      ["200101000000Z", "22000101000000Z"],
      ["100101000000Z", "150101000000Z"],
    ];
    await paste(
      periods.map(([from, to]) => toPem(certificate({ notBefore: time(from), notAfter: time(to) }))).join(""),
    );
    const places = await page.evaluate(() =>
      Array.from(document.querySelectorAll(".timeline"), (line) => {
        const [validity, today] = [...line.children].map((part) => part.getBoundingClientRect());
        return today.left < validity.left ? "before" : today.left > validity.right ? "after" : "within";
      }),
    );
    expect(places).toEqual(["after", "within", "before"]);
    expect((await texts("[data-field=standing]")).join()).toMatch(/^Expired.*Expires in.*Not valid for/);
  });

  test("the summary counts what is revoked, has expired or soon will, and those come first", async () => {
    const { texts, paste, photograph } = await open();
    const revoked = stapled({ nextUpdate: "22000101000000Z", revocationTime: "20251203040506Z" });
    await paste(
      named("fine", 90) + named("soon", 9) + named("gone", -1) + stapled({ nextUpdate: "20260108000000Z" }) + revoked,
    );
    expect(await texts("#summary")).toEqual(["1 revoked, 2 expired, 1 expiring within 30 days. 5 read."]);
    expect(await texts("h3")).toEqual(["OCSP response", "OCSP response", "gone", "soon", "fine"]);
    expect(await texts(".revoked:first-child [data-field=standing]")).toEqual([
      "Certificate revoked on Dec  3 04:05:06 2025 GMT",
    ]);
    await photograph("revoked");
  });

  test("an OCSP response that says unknown is not shown as good", async () => {
    const { texts, paste } = await open();
    await paste([false, true].map((isUnknown) => stapled({ nextUpdate: "22000101000000Z", isUnknown })).join(""));
    expect(await texts("#summary")).toEqual([
      "1 unknown to a responder, 0 expired, 0 expiring within 30 days. 2 read.",
    ]);
    expect([await texts(".unknown:first-child dd:first-of-type"), await texts(".current dd:first-of-type")]).toEqual([
      ["unknown"],
      ["good"],
    ]);
  });

  test("a certificate that expires while the page is open is shown so, even from the folded list", async () => {
    const { paste, eventually, texts, setClock } = await open();
    await paste(Array.from({ length: 14 }, (_, index) => named(`n${index}`, 100 + index)).join(""));
    expect((await texts("[data-field=standing]"))[0]).toBe("Expires in 99 days");
    await setClock(NOW + 1 + 86_400_000);
    await eventually(".card:first-child [data-field=standing]").toEqual(["Expires in 98 days"]);
    await setClock(NOW + 200 * 86_400_000);
    await eventually("#results > .expired:not(.current)").toHaveLength(14);
    expect(await texts("#summary")).toEqual(["14 expired, 0 expiring within 30 days. 14 read."]);
  });

  test("a very long name is cut in the heading, and stands whole in a row of bounded height", async () => {
    const { page, paste, texts } = await open(360);
    await paste(named("w".repeat(20_000), 9));
    expect([await texts("h3"), (await texts("dd"))[0].length]).toEqual([[`CN=${"w".repeat(157)}…`], 20_003]);
    expect(await page.evaluate('document.querySelector(".card").offsetHeight')).toBeLessThan(800);
  });

  test("with text of twice the size on a phone, each value has most of the card's width", async () => {
    const { page, paste, eventually, photograph } = await open(360);
    await page.evaluate(() => void Object.assign(document.documentElement.style, { fontSize: "200%" }));
    await paste(leaf);
    await page.click(".more > summary");
    await eventually(".more dt").toContain("SHA-256");
    const widths = await page.evaluate(() => Array.from(document.querySelectorAll("dd"), (each) => each.offsetWidth));
    expect([Math.min(...widths) > 250, await page.evaluate(isOverflowing)]).toEqual([true, false]);
    await photograph("large-text");
  });

  test("beside a damaged certificate, each object has a card with its line, and a CRL keeps its revocations", async () => {
    const { texts, paste, read } = await open();
    const list = crl({ revoked: sequence(sequence(element(2, [1]), time("210101000000Z"))) });
    await paste(leaf + toPem(toDer(leaf).subarray(0, 300)) + stapled().repeat(2) + toPem(list, "X509 CRL"));
    expect(await texts(".error")).toEqual(["Pasted text: Certificate 2 is damaged: it is cut off (line 18)"]);
    expect(await texts("[data-field=file]")).toEqual([1, 29, 27, 28].map((line) => `Pasted text:${line}`));
    expect((await texts(".card > summary"))[0]).toMatch(/^www\.example\.com\s.*Feb {2}3 00:55:52 2028 GMT/s);
    expect((await read(".card:nth-child(2) dt", "textContent")).join()).toBe(
      "issuer,thisUpdate,nextUpdate,revocationDate",
    );
  });

  test("a card that is opened shows its details and its PEM, and only then is their code loaded", async () => {
    const { page, paste, eventually, texts, read } = await open();
    const loaded = () =>
      page.evaluate(
        () =>
          performance.getEntriesByType("resource").filter(({ name }) => /:\d+\/details|chunk-bio/.test(name)).length,
      );
    const rich = withExtensions(Object.values(EXTENSIONS), { notAfter: time("210101000000Z") });
    await paste(leaf);
    await paste(
      toPem(rich) + toPem(withExtensions([["2.5.29.19", "junk"]], { notAfter: time("220101000000Z") })) + leaf + leaf,
    );
    expect(await loaded()).toBe(0);
    await page.click(".card:nth-child(1) > summary");
    const { sha256Fingerprint, sha1Fingerprint } = inspectCertificate(rich);
    await eventually(".more dd").toEqual([
      ...[
        "ED25519",
        "ED25519",
        "yes, with a path length of 300",
        "digitalSignature, keyCertSign, cRLSign, decipherOnly",
      ],
      ...[
        "serverAuth, OCSPSigning, 1.2.3",
        "http://ocsp.test",
        "http://ca.test/ca.crt",
        "http://crl.test/1\nldap://crl.test/2",
      ],
      ...[sha256Fingerprint, sha1Fingerprint],
    ]);
    expect([await read(".pem textarea", "value"), await loaded()]).toEqual([[toPem(rich)], 2]);
    await page.click(".pem button");
    await eventually(".pem span").toEqual([expect.stringMatching(/Copied|selected/)]);
    await page.click(".card:nth-child(2) > summary");
    await eventually(".more .error").toEqual([
      "This certificate is damaged: its basicConstraints extension is corrupt",
    ]);
    expect(await texts(".card:nth-child(2) .more dt")).toEqual([
      "Key",
      "Signature",
      "Key usage",
      "Extended usage",
      "SHA-256",
      "SHA-1",
    ]);
    expect((await texts(".pem button")).length).toBe(2);
  });

  test("the sample is listed with the soonest expiry first, and a host name marks its certificate", async () => {
    const { page, texts, enter, eventually, photograph } = await open();
    await page.click("#sample");
    expect(await texts("h3")).toEqual(
      ["old.example.com", "www.example.com", "Example Root CA"].map((name) => `CN=${name},O=Example`),
    );
    await enter("#host", "https://WWW.example.com:8443/path");
    await eventually(".matching h3").toEqual(["CN=www.example.com,O=Example"]);
    expect(await texts("#host-outcome")).toEqual(["1 of 3 certificates names www.example.com."]);
    await enter("#host", "www.example.com");
    await page.click(".matching .more > summary");
    await eventually(".matching .more dd").toContain("ED25519");
    await page.click(".card:last-child > summary");
    await page.click(".expired > summary");
    await photograph("page");
    await enter("#host", "example.com");
    await eventually(".matching").toEqual([]);
  });

  test("a long list folds away nothing that needs attention or matches the host", async () => {
    const { page, paste, enter, texts, eventually, photograph } = await open(360, "dark");
    const early = certificate({ notBefore: time("90000101000000Z"), notAfter: time("91000101000000Z") });
    await paste(`${rootCertificates.join("\n")}\n${toPem(early)}${forHost("late.test", 40_000)}`);
    const counts = await Promise.all([".card", "#results > .early", ".folded .card:not(.current)"].map(texts));
    expect(counts.map(({ length }) => length)).toEqual([rootCertificates.length + 2, 1, 0]);
    await enter("#host", "late.test");
    await eventually("#results > .matching h3").toEqual(["late.test"]);
    expect(await page.evaluate(isOverflowing)).toBe(false);
    await photograph("long-list");
  });

  test("on a phone, a closed card has its whole name and a date that can be read, and HTML stays text", async () => {
    const { page, texts, paste, eventually, photograph } = await open(360);
    const name = `<img src=x onerror=alert(1)>${"w".repeat(80)}`;
    await paste([1, 2, 3, 4].map((days) => named(name + days, days)).join(""));
    const { sizes, isCut } = await page.evaluate(() => ({
      sizes: Array.from(document.querySelectorAll("[data-field=end]"), (end) =>
        Number.parseFloat(getComputedStyle(end).fontSize),
      ),
      isCut: [...document.querySelectorAll("h3")].some(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth),
    }));
    expect([Math.min(...sizes) >= 13, isCut, (await texts("h3"))[3]]).toEqual([true, false, `${name}4`]);
    await page.click(".card > summary");
    await eventually(".more dt").toContain("SHA-256");
    expect([await page.evaluate(isOverflowing), await page.evaluate("document.images.length")]).toEqual([false, 0]);
    await photograph("phone");
  });
});
