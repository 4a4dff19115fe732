// The page in examples/page. With SCREENSHOTS=folder, pictures of it are saved there.
import { rootCertificates } from "node:tls";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { named } from "../support/command.js";
import { ocspEntry, ocspResponse, withAltNames } from "../support/containers.js";
import { certificate, commonName, element, fixture, sequence, time, toDer, toPem } from "../support/der.js";
import { lockedStore } from "../support/pkcs12.js";
import { BROWSERS } from "./support/browser.js";
import { startServer } from "./support/consumer.js";

const browser = await BROWSERS.Chromium();
afterAll(() => browser.close());

async function open(width = 1100, scheme = "light") {
  const origin = await startServer(process.execPath, ["examples/page/serve.mjs"], { PORT: "0" });
  const page = await browser.newPage();
  const unexpected = [];
  await page.setViewport({ width, height: 700 });
  await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
  await page.goto(origin);
  page.on("request", (request) => request.url().startsWith("data:") || unexpected.push(request.url()));
  page.on("pageerror", (error) => unexpected.push(error.message));
  onTestFinished(async () => {
    await page.close();
    expect(unexpected, "requests after loading, and errors").toEqual([]);
  });
  // biome-ignore lint/performance/useDomNodeTextContent: what is rendered is the point; CSS could fold OpenSSL's spaces
  const texts = (selector) => page.$$eval(selector, (elements) => elements.map((element) => element.innerText));
  // Typing would raise an event for each line.
  const paste = (text) =>
    page.$eval("#pasted", (area, value) => Object.assign(area, { value }).dispatchEvent(new Event("input")), text);
  const photograph = (name) =>
    process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
  return { page, texts, paste, photograph };
}

test("pasted certificates show their names and OpenSSL's exact text", async () => {
  const { texts, paste } = await open();
  await paste(`${fixture("leaf.pem")}${fixture("root.pem")}`);
  expect(await texts("h3")).toEqual([
    "CN=www.example.com,O=Example\\, Ltd.,L=Zürich,C=CH",
    "CN=Example Root CA,O=Example Trust,C=CH",
  ]);
  expect(await texts("dd")).toContain("Feb  3 00:55:52 2028 GMT");
});

test("a certificate with no subject goes by an alternative name, and other dates are shown too", async () => {
  const { texts, paste, photograph } = await open();
  const nameless = certificate({ subject: sequence(), extensions: withAltNames(element(0x82, "short.test")) });
  await paste(`stapled: ${ocspResponse({ certificates: [nameless] }).toString("base64")}`);
  expect(await texts("h3")).toEqual(["DNS:short.test", "OCSP response"]);
  expect([(await texts("dt")).at(-2), (await texts("dd")).at(-2)]).toEqual(["producedAt", "Jan  2 00:00:00 2026 GMT"]);
  await photograph("ocsp");
});

test("the timeline puts today before, within or after the validity", async () => {
  const { page, paste, texts } = await open();
  const periods = [
    ["90000101000000Z", "91000101000000Z"],
    ["200101000000Z", "22000101000000Z"],
    ["100101000000Z", "150101000000Z"],
  ];
  await paste(periods.map(([from, to]) => toPem(certificate({ notBefore: time(from), notAfter: time(to) }))).join(""));
  const places = await page.$$eval(".timeline", (lines) =>
    lines.map((line) => {
      const [validity, today] = [...line.children].map((part) => part.getBoundingClientRect());
      return today.left < validity.left ? "before" : today.left > validity.right ? "after" : "within";
    }),
  );
  expect(places).toEqual(["after", "within", "before"]);
  expect((await texts("[data-field=standing]")).join()).toMatch(/^Expired.*Expires in.*Not valid for/);
});

test("chosen and dropped files are read, and a bad one hides no other", async () => {
  const { page, texts } = await open();
  await (await page.$("#files")).uploadFile("tests/fixtures/request.csr", "tests/fixtures/chain.p7b");
  await expect.poll(() => texts("#summary")).toEqual([expect.stringMatching(/ 3 read, 1 problem\.$/)]);
  expect(new Set(await texts("[data-field=file]"))).toEqual(new Set(["chain.p7b:1", "chain.p7b"]));
  expect((await texts(".error"))[0]).toMatch(/^request\.csr: .*signing request/);
  await page.evaluate(
    (pem) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([pem], "root.pem"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    String(fixture("root.pem")),
  );
  await expect.poll(() => texts("h3")).toEqual(["CN=Example Root CA,O=Example Trust,C=CH"]);
});

test("the sample's certificates are listed with the soonest expiry first", async () => {
  const { page, texts, photograph } = await open();
  await page.click("#sample");
  expect(await texts("h3")).toEqual(
    ["old.example.com", "www.example.com", "Example Root CA"].map((name) => `CN=${name},O=Example`),
  );
  await photograph("page");
});

test("the summary counts what has expired or soon will, a stale OCSP response too", async () => {
  const { texts, paste } = await open();
  const stale = ocspResponse({ entries: [ocspEntry({ nextUpdate: "20260108000000Z" })] });
  await paste(`${named("fine", 90)}${named("soon", 9)}${named("gone", -1)}stapled: ${stale.toString("base64")}`);
  expect(await texts("#summary")).toEqual(["2 expired, 1 expiring within 30 days. 4 read."]);
  expect(await texts("h3")).toEqual(["OCSP response", "gone", "soon", "fine"]);
});

test("good certificates are listed beside a damaged one, each with its line, name and date", async () => {
  const { texts, paste, photograph } = await open();
  const leaf = String(fixture("leaf.pem"));
  await paste(`${leaf}${toPem(toDer(leaf).subarray(0, 300))}${leaf.repeat(3)}`);
  expect(await texts(".error")).toEqual(["Pasted text: Certificate 2 is damaged: it is cut off (line 18)"]);
  expect(await texts("[data-field=file]")).toEqual([1, 27, 44, 61].map((line) => `Pasted text:${line}`));
  expect((await texts(".card:not([open]) summary"))[0]).toMatch(/^www\.example\.com\s.*Feb {2}3 00:55:52 2028 GMT/s);
  await photograph("damaged");
});

test("a long list is compact, and folds away nothing that needs attention", async () => {
  const { page, paste, photograph } = await open(375, "dark");
  const early = certificate({ notBefore: time("90000101000000Z"), notAfter: time("91000101000000Z") });
  await paste(`${rootCertificates.join("\n")}\n${toPem(early)}`);
  const count = (selector) => page.$$eval(selector, (found) => found.length);
  expect([await count(".card"), await count("#results > .early"), await count(".folded .card:not(.current)")]).toEqual([
    rootCertificates.length + 1,
    1,
    0,
  ]);
  const listed = await count("#results > .card");
  expect(await page.$eval("#results", (results) => results.offsetHeight)).toBeLessThan(70 * listed + 100);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  await photograph("long-list");
});

test("a locked store needs a password, and is no problem", async () => {
  const { page, texts, paste, photograph } = await open(375, "dark");
  await paste(`${named("ca", 900)}store: ${lockedStore([toDer(named("leaf", -1))], "sésame").toString("base64")}`);
  expect(await texts("#summary")).toEqual(["0 expired, 0 expiring within 30 days. 1 read, 1 store needs a password."]);
  await page.type("form input", "wrong\n");
  expect((await texts("form label"))[0]).toContain("That password is wrong");
  await photograph("locked");
  await page.keyboard.type("sésame\n");
  expect([await texts("#summary"), await texts("form")]).toEqual([
    ["1 expired, 0 expiring within 30 days. 2 read."],
    [],
  ]);
});

test("at phone width nothing overflows, and a name that holds HTML stays text", async () => {
  const { page, texts, paste, photograph } = await open(320);
  const name = commonName(`<img src=x onerror=alert(1)>${"w".repeat(80)}`);
  await paste(toPem(certificate({ subject: name, issuer: name, notAfter: time("210101000000Z") })));
  expect((await texts("h3"))[0]).toContain("\\<img src=x onerror=alert(1)\\>");
  expect(await page.evaluate(() => [document.images.length, document.documentElement.scrollWidth])).toEqual([0, 320]);
  await photograph("phone");
});

test("the time form works by keyboard alone", async () => {
  const { page, texts } = await open();
  const tab = async (id) => {
    await page.keyboard.press("Tab");
    expect(await page.evaluate(() => document.activeElement.id)).toBe(id);
  };
  for (const id of ["pasted", "files", "sample", "time"]) await tab(id);
  await page.keyboard.type("21000229000000Z");
  expect((await texts("#outcome"))[0]).toMatch(/^BAD_TIME: .*29 February 2100/);
  await page.keyboard.press("Home");
  await page.keyboard.press("Delete");
  await page.keyboard.press("Delete");
  await tab("size");
  await page.keyboard.type("5");
  expect([await texts("#outcome"), (await texts(".untouched")).length]).toEqual([
    ["BUFFER_TOO_SMALL: The buffer is too small: 24 bytes are needed"],
    5,
  ]);
  await tab("format");
  await page.keyboard.press("ArrowDown");
  await tab("c-string");
  await page.keyboard.press("Space");
  expect([await texts("#outcome"), await texts("#bytes b")]).toEqual([
    ["4 of 5 bytes: 2000"],
    ["2", "0", "0", "0", "\\0"],
  ]);
});
