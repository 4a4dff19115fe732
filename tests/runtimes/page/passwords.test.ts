import { expect, test } from "vitest";
import { named } from "../../support/command.js";
import { toDer } from "../../support/der.js";
import { aesSafe, certificateBag, lockedStore, store } from "../../support/pkcs12.js";
import { drop, inEachBrowser } from "../support/page.js";

const locked = (name, password) => `store: ${lockedStore([toDer(named(name, -1))], password).toString("base64")}\n`;
const slow = (password) =>
  store([aesSafe([certificateBag(toDer(named("slow", 9)))], password, { rounds: 1e6, realRounds: 1e6 })]).toString(
    "base64",
  );
const STATE = "[data-field=state]";

inEachBrowser((open) => {
  test("a locked store is no problem, and each try gets an answer", async () => {
    const { page, texts, paste, enter, eventually, photograph, isInView } = await open(360, "dark");
    const text = named("ca", 900) + locked("leaf", "sesame");
    await paste(text);
    expect(await texts("#summary")).toEqual([
      "0 expired, 0 expiring within 30 days. 1 read, 1 store needs a password.",
    ]);
    await page.click("form input");
    await page.keyboard.type("wrong\n");
    await eventually(STATE).toEqual(["That password is wrong."]);
    expect(await isInView(STATE)).toBe(true);
    await page.keyboard.type("again\n");
    await eventually(STATE).toEqual(["That password is wrong too (2 tries)."]);
    await photograph("locked");
    await enter("form input", "x".repeat(1025));
    await page.keyboard.type("\n");
    await eventually(STATE).toEqual([expect.stringContaining("1,024")]);
    await page.keyboard.type("sesame\n");
    await eventually("#summary").toEqual(["1 expired, 0 expiring within 30 days. 2 read."]);
    expect([await texts("form"), await page.evaluate("document.activeElement.id")]).toEqual([[], "summary"]);
    await paste(`${text} `);
    expect([await texts("form"), (await texts("h3")).length]).toEqual([[], 2]);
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
    await paste(slow("x"));
    await enter("form input", "x");
    const meanwhile = await page.evaluate(async () => {
      document.querySelector("form").requestSubmit();
      await new Promise((resolve) => setTimeout(resolve));
      return document.querySelector("form[aria-busy=true] p").textContent;
    });
    expect(meanwhile).toBe("Opening the store…");
    await eventually("h3").toEqual(["CN=slow"]);
  });

  test("a password that is corrected while the store is being opened is neither dropped nor called wrong", async () => {
    const { page, paste, eventually } = await open();
    const sendThenType = (sent, typed) =>
      page.evaluate(
        (passwords, value) => {
          const [form, input] = ["form", "form input"].map((query) => document.querySelector(query));
          for (const password of passwords) {
            input.value = password;
            form.requestSubmit();
          }
          input.value = value;
        },
        sent,
        typed,
      );
    await paste(locked("a", "right"));
    await sendThenType(["wrong"], "right");
    await eventually(STATE).toEqual(["The earlier password was wrong. Press Open to try this one."]);
    await sendThenType(["wrong", "right"], "right");
    await eventually("h3").toEqual(["CN=a"]);
  });

  test("a Worker that failed to load is started again by the next try", async () => {
    const { page, paste, eventually } = await open();
    await page.evaluate(() => {
      const real = Worker;
      globalThis.Worker = class extends real {
        constructor() {
          super("missing.js", { type: "module" });
          globalThis.Worker = real;
        }
      };
    });
    await paste(locked("a", ""));
    await eventually(STATE).toEqual([expect.stringContaining("could not be loaded")]);
    await page.click("form button");
    await eventually("h3").toEqual(["CN=a"]);
  });

  test("Clear ends the Worker", async () => {
    const { page, paste } = await open();
    await page.evaluate(() => {
      const { terminate } = Worker.prototype;
      Worker.prototype.terminate = function () {
        globalThis.hasEnded = true;
        terminate.call(this);
      };
    });
    await paste(slow("x"));
    await page.click("#clear");
    expect(await page.evaluate("globalThis.hasEnded")).toBe(true);
  });

  test("opening a store leaves the other cards open, and the focus where it was", async () => {
    const { page, paste, enter, eventually, texts } = await open();
    await paste([1, 2, 3, 4].map((days) => named(`n${days}`, days)).join("") + locked("a", "one"));
    await page.click("#results .card:nth-child(2) > summary");
    await enter("form input", "one");
    await page.evaluate(() => {
      document.querySelector("form").requestSubmit();
      document.querySelector("#results .card[open] > summary").focus();
    });
    await eventually("#results .card").toHaveLength(5);
    expect(await texts(".card[open] h3")).toEqual(["CN=n2"]);
    expect(await page.evaluate('document.activeElement.matches(".card[open] > summary")')).toBe(true);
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
