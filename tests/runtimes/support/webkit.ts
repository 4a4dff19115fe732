// WebKitGTK, driven by plain WebDriver requests, behind the few of Puppeteer's methods that the tests use.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { vi } from "vitest";

/** WebDriver's codes. */
const KEYS = {
  Tab: "\ue004",
  "\n": "\ue007",
  Control: "\ue009",
  Home: "\ue011",
  ArrowDown: "\ue015",
  Delete: "\ue017",
};

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit(xvfbRun, webDriver) {
  const port = await freePort();
  // In a process group of its own, so that the display and the browser end with it.
  const driver = spawn(
    xvfbRun,
    ["--auto-servernum", "--server-args=-screen 0 1280x1024x24", webDriver, "--host=127.0.0.1", `--port=${port}`],
    {
      detached: true,
      stdio: "ignore",
    },
  );
  const stop = () => process.kill(-driver.pid);

  async function request(method, path, body?) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    await vi.waitFor(() => request("GET", "/status"), { timeout: 30_000, interval: 200 });
    const capabilities = { alwaysMatch: { timeouts: { script: 100_000 } } };
    const session = `/session/${(await request("POST", "/session", { capabilities })).sessionId}`;
    const post = (path, body = {}) => request("POST", session + path, body);
    const evaluate = (code, ...args) =>
      post("/execute/sync", {
        script: typeof code === "string" ? `return ${code};` : `return (${code})(...arguments);`,
        args,
      });
    // On a busy machine the driver answers before the page's module scripts have run.
    const loaded = (isThere) =>
      vi.waitUntil(() => evaluate(`document.readyState === "complete" && ${isThere}`), { timeout: 30_000 });
    const goto = async (url) => {
      await post("/url", { url });
      await loaded(`location.href === ${JSON.stringify(new URL(url).href)}`);
    };
    const goBack = async () => {
      const left = await evaluate("location.href");
      await post("/back");
      await loaded(`location.href !== ${JSON.stringify(left)}`);
    };
    const act = (type, actions) => post("/actions", { actions: [{ type, id: type, actions }] });
    const key = (type, name) => ({ type, value: KEYS[name] ?? name });
    const press = (...names) =>
      act(
        "key",
        names.flatMap((name) => [key("keyDown", name), key("keyUp", name)]),
      );
    const keyboard = {
      press,
      type: (text) => press(...text),
      down: (name) => act("key", [key("keyDown", name)]),
      up: (name) => act("key", [key("keyUp", name)]),
    };
    const find = (selector) => post("/element", { using: "css selector", value: selector });
    const onElement = async (selector, command, body?) =>
      post(`/element/${Object.values(await find(selector))[0]}/${command}`, body);
    const page = {
      ...{ goto, goBack, evaluate, keyboard },
      async setViewport({ width }) {
        // The window can't be as narrow as a phone, so the document is made so.
        const ofWindow = Math.max(width, 700);
        await post("/window/rect", { width: ofWindow, height: 900 });
        await loaded(`innerWidth === ${ofWindow}`);
        await evaluate(`void (document.documentElement.style.maxWidth = "${width}px")`);
      },
      async click(selector) {
        // The driver does not scroll to an element that has the window's edge across it.
        await evaluate((query) => document.querySelector(query).scrollIntoView({ block: "nearest" }), selector);
        await onElement(selector, "click");
      },
      $: (selector) => ({ uploadFile: (...paths) => onElement(selector, "value", { text: paths.join("\n") }) }),
      close: () => goto("about:blank"),
    };
    return {
      newPage: () => page,
      close: () => request("DELETE", session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
