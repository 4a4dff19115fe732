// WebKitGTK, driven by plain WebDriver requests, behind the few of Puppeteer's methods that the tests use.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { vi } from "vitest";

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
  const driver = spawn(xvfbRun, ["--auto-servernum", webDriver, "--host=127.0.0.1", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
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
    const evaluate = (call) => request("POST", `${session}/execute/sync`, { script: `return ${call};`, args: [] });
    const goto = async (url) => {
      await request("POST", `${session}/url`, { url });
      // On a busy machine the driver answers before the page's module scripts have run.
      const isLoaded = `document.readyState === "complete" && location.href === ${JSON.stringify(new URL(url).href)}`;
      await vi.waitUntil(() => evaluate(isLoaded), { timeout: 30_000 });
    };
    return {
      newPage: () => ({ goto, evaluate, close: () => goto("about:blank") }),
      close: () => request("DELETE", session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
