import { expect, test } from "vitest";
import { inEachBrowser } from "../support/page.js";

inEachBrowser((open) => {
  test("the time form works by keyboard alone, and says when a C string was cut", async () => {
    const { page, texts } = await open();
    const tab = async (id) => {
      await page.keyboard.press("Tab");
      expect(await page.evaluate("document.activeElement.id")).toBe(id);
    };
    for (const id of ["pasted", "files", "sample", "clear", "host", "key", "time"]) await tab(id);
    await page.keyboard.type("21000229000000Z");
    expect((await texts("#outcome"))[0]).toMatch(/^That is not an ASN.1 time: there is no 29 February 2100/);
    for (const key of ["Home", "Delete", "Delete"]) await page.keyboard.press(key);
    await tab("size");
    await page.keyboard.type("5");
    expect([await texts("#outcome"), (await texts(".untouched")).length]).toEqual([
      ["The buffer is too small: 24 bytes are needed."],
      5,
    ]);
    await tab("format");
    await page.keyboard.type("i");
    await tab("c-string");
    await page.keyboard.type(" ");
    expect([await texts("#outcome"), await texts("#bytes b")]).toEqual([
      ["4 of 5 bytes: 2000\nIt was cut to fit. The whole text and its NUL need 21 bytes."],
      ["2", "0", "0", "0", "\\0"],
    ]);
  });

  test("another form of date is answered with what to type", async () => {
    const { enter, texts } = await open();
    for (const typed of ["2026-01-01", "1767225600", "1767225600000", "2026-01-01 00:00", "Jan  1 00:00:00 2026 GMT"]) {
      await enter("#time", typed);
      expect((await texts("#outcome"))[0], typed).toMatch(/type 260101000000Z\./);
    }
    for (const typed of ["12:30", ""]) {
      await enter("#time", typed);
      expect((await texts("#outcome"))[0], typed).toMatch(
        /^That is not an ASN.1 time(: it is empty)?\. The form is .*150203005552Z/,
      );
    }
  });

  test("a date that does not exist is refused with the cause", async () => {
    const { enter, texts } = await open();
    for (const typed of ["2015-02-30", "2015-02-30 12:00", "Feb 30 00:00:00 2015 GMT", "150230000000Z"]) {
      await enter("#time", typed);
      expect((await texts("#outcome"))[0], typed).toMatch(
        /^That is not an ASN.1 time: there is no day 30 in month 2\./,
      );
    }
  });

  test("after Back loads the page anew, the result is that of the controls", async () => {
    const { page, origin, read, eventually } = await open();
    for (const selector of ["#size", "#c-string"]) await page.click(selector);
    await page.evaluate(() => document.getElementById("size").select());
    await page.keyboard.type("9");
    // A page that listens for this is not kept in the back-forward cache.
    await page.evaluate(() => addEventListener("unload", () => undefined));
    await page.goto(`${origin}/?elsewhere`);
    await page.goBack();
    const [size] = await read("#size", "value");
    await eventually("#bytes li").toHaveLength(Number(size));
    await eventually("#outcome").toEqual([expect.stringContaining(`of ${size} bytes`)]);
  });
});
