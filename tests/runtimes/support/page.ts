// Opens the page of examples/page in each browser. With SCREENSHOTS=folder, Chromium's pictures of it are saved there.
import { afterAll, beforeAll, describe, expect, onTestFinished } from "vitest";
import { NOW } from "../../support/command.js";
import { BROWSERS } from "./browser.js";
import { startServer } from "./consumer.js";

async function open(browser, isChromium, width = 1100, scheme = "light") {
  const origin = await startServer(process.execPath, ["examples/page/serve.mjs"], { PORT: "0" });
  const page = await browser.newPage();
  if (isChromium) await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
  await page.goto(origin);
  await page.setViewport({ width, height: 640 });
  const setClock = (now) => page.evaluate((fixed) => void Object.assign(Date, { now: () => fixed }), now);
  await setClock(NOW + 1);
  await page.evaluate(() => {
    globalThis.errors = [];
    for (const type of ["error", "unhandledrejection", "securitypolicyviolation"])
      addEventListener(type, (event) => errors.push(`${type}: ${event.message ?? event.reason}`));
  });
  onTestFinished(async () => {
    const errors = await page.evaluate("globalThis.errors ?? []");
    await page.close();
    expect(errors).toEqual([]);
  });
  /** Gives a property of each element that the selector matches. */
  const read = (selector, property) =>
    page.evaluate(
      (query, name) => Array.from(document.querySelectorAll(query), (each) => each[name]),
      selector,
      property,
    );
  // What is rendered is the point, since CSS could fold OpenSSL's spaces.
  const texts = async (selector) => (await read(selector, "innerText")).map((text) => text.trim());
  // Typing would raise an event for each character.
  const enter = (selector, text) =>
    page.evaluate(
      (query, value) =>
        void Object.assign(document.querySelector(query), { value }).dispatchEvent(
          new Event("input", { bubbles: true }),
        ),
      selector,
      text,
    );
  const eventually = (selector) => expect.poll(() => texts(selector), { timeout: 30_000 });
  const photograph = (name) =>
    isChromium &&
    process.env.SCREENSHOTS &&
    page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
  const isInView = (selector) =>
    page.evaluate((query) => {
      const { top, bottom } = document.querySelector(query).getBoundingClientRect();
      return top >= 0 && bottom <= innerHeight + 1;
    }, selector);
  const paste = (text) => enter("#pasted", text);
  return { page, origin, read, texts, enter, paste, eventually, photograph, setClock, isInView };
}

/** `define` is given a function that opens the page, at a width and in a colour scheme. */
export function inEachBrowser(define) {
  describe.each(Object.keys(BROWSERS))("%s", (name) => {
    let browser = null;
    beforeAll(async () => {
      browser = await BROWSERS[name]();
    });
    afterAll(() => browser?.close());
    define((...settings) => open(browser, name === "Chromium", ...settings));
  });
}

/** Drops `{ name: content }`, where an object is a folder and null can't be read. No driver can drag from the desktop. */
export function drop(page, files, target = "body") {
  return page.evaluate(
    (json, selector) => {
      const toEntry = ([name, content]) => {
        const isDirectory = content !== null && typeof content === "object";
        const createReader = () => {
          const left = Object.entries(content).map(toEntry);
          return { readEntries: (give) => give(left.splice(0, 2)) };
        };
        const file = (give, fail) => (content === null ? fail(new Error("gone")) : give(new File([content], name)));
        return { name, isDirectory, isFile: !isDirectory, createReader, file };
      };
      const items = Object.entries(JSON.parse(json)).map(([name, content]) => ({
        webkitGetAsEntry: () => toEntry([name, content]),
        getAsFile: () => new File([content], name),
      }));
      const event = new Event("drop", { bubbles: true, cancelable: true });
      document
        .querySelector(selector)
        .dispatchEvent(Object.assign(event, { dataTransfer: { types: ["Files"], items } }));
    },
    JSON.stringify(files),
    target,
  );
}
