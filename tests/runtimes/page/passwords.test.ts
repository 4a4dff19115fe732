import { expect, test } from "vitest";
import { named } from "../../support/command.js";
import { toDer } from "../../support/der.js";
import { aesSafe, certificateBag, lockedStore, store } from "../../support/pkcs12.js";
import { drop, inEachBrowser } from "../support/page.js";

const locked = (name, password) => `store: ${lockedStore([toDer(named(name, -1))], password).toString("base64")}\n`;
const STATE = "[data-field=state]";

inEachBrowser((open) => {
  test("a locked store is no problem, and each try gets an answer", async () => {
    const { page, texts, paste, enter, eventually, photograph } = await open(360, "dark");
    await paste(named("ca", 900) + locked("leaf", "sesame"));
    expect(await texts("#summary")).toEqual([
      "0 expired, 0 expiring within 30 days. 1 read, 1 store needs a password.",
    ]);
    await page.click("form input");
    await page.keyboard.type("wrong\n");
    await eventually(STATE).toEqual(["That password is wrong."]);
    await page.keyboard.type("again\n");
    await eventually(STATE).toEqual(["That password is wrong too (2 tries)."]);
    await photograph("locked");
    await enter("form input", "x".repeat(1025));
    await page.keyboard.type("\n");
    await eventually(STATE).toEqual([expect.stringContaining("1,024")]);
    await page.keyboard.type("sesame\n");
    await eventually("#summary").toEqual(["1 expired, 0 expiring within 30 days. 2 read."]);
    expect([await texts("form"), await page.evaluate("document.activeElement.id")]).toEqual([[], "summary"]);
  });

  test("each store has a form that names its line, and one password opens all in the file that have it", async () => {
    const { page, texts, paste, eventually } = await open();
    await paste(locked("a", "one") + locked("b", "two") + locked("c", "one") + locked("d", ""));
    await eventually("[data-field=question]").toEqual(
      [1, 2, 3].map((line) => expect.stringContaining(`text:${line} `)),
    );
    await page.click("form input");
    await page.keyboard.type("one\n");
    await eventually("h3").toEqual(["CN=a", "CN=c", "CN=d"]);
    expect(await texts(STATE)).toEqual([""]);
    await page.keyboard.type("two\n");
    await eventually("h3").toHaveLength(4);
  });

  test("opening one file's store leaves the other's form as it was, even after a double click", async () => {
    const { page, read, texts, enter, eventually } = await open();
    await drop(page, { "a.yaml": locked("a", "one"), "b.yaml": locked("b", "two") });
    await eventually(STATE).toEqual(["", ""]);
    await enter("form:first-child input", "one");
    await enter("form:last-child input", "tw");
    await page.click("form button");
    await eventually("h3").toEqual(["CN=a"]);
    await page.evaluate(() => {
      document.querySelector("form button").dispatchEvent(new MouseEvent("click", { detail: 2, cancelable: true }));
    });
    expect([await read("form input", "value"), await texts(STATE)]).toEqual([["tw"], [""]]);
  });

  test("a store of many rounds shows that it is being opened, and the page still answers", async () => {
    const { page, paste, enter, eventually } = await open();
    await paste(
      store([aesSafe([certificateBag(toDer(named("slow", 9)))], "x", { rounds: 1e6, realRounds: 1e6 })]).toString(
        "base64",
      ),
    );
    await enter("form input", "x");
    const meanwhile = await page.evaluate(async () => {
      document.querySelector("form").requestSubmit();
      await new Promise((resolve) => setTimeout(resolve));
      return document.querySelector("form[aria-busy=true] p").textContent;
    });
    expect(meanwhile).toBe("Opening the store…");
    await eventually("h3").toEqual(["CN=slow"]);
  });

  test("the end of the try with no password leaves a later message alone", async () => {
    const { page, texts, eventually } = await open();
    await page.evaluate(
      (text, password) => {
        Object.assign(document.querySelector("#pasted"), { value: text }).dispatchEvent(new Event("input"));
        document.querySelector("form input").value = password;
        document.querySelector("form").requestSubmit();
      },
      locked("a", "one") + locked("b", "two"),
      "x".repeat(1025),
    );
    await eventually(`form:last-child ${STATE}`).toEqual([""]);
    expect(await texts(STATE)).toEqual([expect.stringContaining("1,024"), ""]);
  });

  test("a store that no password can open is a problem with its line", async () => {
    const { page, paste, enter, eventually } = await open();
    await paste(
      `\n${store([aesSafe([certificateBag(toDer(named("a", 9)))], "x", { rounds: 5_000_001 })]).toString("base64")}`,
    );
    await enter("form input", "x");
    await page.click("form button");
    await eventually(".error").toEqual([expect.stringMatching(/5,000,000 rounds.*line 2/)]);
  });
});
