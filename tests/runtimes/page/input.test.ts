import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith, named } from "../../support/command.js";
import { fixture } from "../../support/der.js";
import { drop, inEachBrowser } from "../support/page.js";

async function withControl({ keyboard }, ...keys) {
  await keyboard.down("Control");
  for (const key of keys) await keyboard.press(key);
  await keyboard.up("Control");
}

inEachBrowser((open) => {
  test("chosen files are read, and a bad one hides no other", async () => {
    const { page, texts, eventually } = await open();
    await (await page.$("#files")).uploadFile(
      ...["request.csr", "chain.p7b"].map((name) => resolve("tests/fixtures", name)),
    );
    await eventually("#summary").toEqual([expect.stringMatching(/ 3 read, 1 problem\.$/)]);
    expect(await texts("[data-field=file]")).toEqual(Array(3).fill("chain.p7b:1"));
    expect((await texts(".error"))[0]).toMatch(/^request\.csr: .*signing request/);
  });

  test("a folder among dropped files is read, with the folders in it", async () => {
    const { page, texts, eventually } = await open();
    const inner = {
      "c.txt": named("c", 3),
      "gone.pem": null,
      "empty.crt": "",
      "empty.crl": "",
      "page.crl": "<!DOCTYPE html><html><body>Not found</body></html>",
    };
    const certs = {
      README: "words",
      "._b.pem": "attributes",
      "request.pem": String(fixture("request.csr")),
      "b.pem": named("b", 2),
      inner,
    };
    await drop(page, { "a.pem": named("a", 1), certs, nothing: {} });
    await eventually("[data-field=file]").toEqual(["a.pem:1", "certs/b.pem:1", "certs/inner/c.txt:1"]);
    expect((await texts(".error")).map((text) => text.split(":")[0])).toEqual([
      "certs/inner/gone.pem",
      "certs/inner/empty.crt",
      "certs/inner/empty.crl",
      "certs/inner/page.crl",
      "nothing",
    ]);
  });

  test("a folder that gives nothing is named, as is text that only tells of a revocation", async () => {
    const { page, paste, texts, eventually } = await open();
    const live = { README: "words", site: { README: "words" } };
    await drop(page, { live, all: { "a.pem": named("a", 90), live } });
    await eventually(".error").toEqual([
      expect.stringMatching(/^live: no certificate was found in live\. Links are not followed/),
      expect.stringMatching(/^all: no certificate was found in all\/live\. Links/),
    ]);
    await paste(`OCSP Response Data:\n    Cert Status: revoked\n${named("responder", 90)}`);
    expect(await texts(".error")).toEqual([expect.stringMatching(/text of an OCSP response is not read/)]);
  });

  test("a file that is chosen again is read again", async () => {
    const { page, read, eventually } = await open();
    const file = join(folderWith({}).cwd, "site.pem");
    for (const name of ["old", "renewed"]) {
      writeFileSync(file, named(name, 9));
      await (await page.$("#files")).uploadFile(file);
      await eventually("h3").toEqual([`CN=${name}`]);
      // A driver raises the event anyway, but a browser does so only if the choice differs from this.
      expect(await read("#files", "value")).toEqual([""]);
    }
  });

  test("one keystroke takes the sample's place", async () => {
    const { page, read, eventually } = await open();
    await page.click("#sample");
    await page.click("#pasted");
    await page.keyboard.type("x");
    await eventually(".card").toEqual([]);
    expect(await read("#pasted", "value")).toEqual(["x"]);
  });

  test("on a phone, results are brought into view", async () => {
    const { page, paste, isInView } = await open(360);
    await page.evaluate(() => void Object.assign(document.querySelector("header").style, { height: "1000px" }));
    await paste(named("mine", 9));
    expect([await isInView("#summary"), await isInView("h3")]).toEqual([true, true]);
  });

  test("a paste replaces the sample, and Clear empties the page", async () => {
    const { page, paste, texts, read, eventually } = await open();
    await paste(named("mine", 9));
    await page.click("#pasted");
    await withControl(page, "a", "c");
    await page.click("#sample");
    await page.click("#pasted");
    await withControl(page, "v");
    await eventually("h3").toEqual(["CN=mine"]);
    await withControl(page, "v");
    await eventually("h3").toEqual(["CN=mine", "CN=mine"]);
    await page.click("#clear");
    expect([await read("#pasted", "value"), await texts("#summary, .card")]).toEqual([[""], [""]]);
  });
});
