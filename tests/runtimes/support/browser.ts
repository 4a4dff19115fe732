import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import puppeteer from "puppeteer-core";
import { launchWebKit } from "./webkit.js";

function find(setting, names) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env[setting] ?? onPath.find(existsSync);
  if (found === undefined) throw new Error(`${names[0]} is not on PATH: install it, or set ${setting} to its path`);
  return found;
}

export const BROWSERS = {
  Chromium: () =>
    puppeteer.launch({
      executablePath: find("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
      args: [
        ...["gpu", "quic", "background-networking", "component-update", "sync"].map(
          (feature) => `--disable-${feature}`,
        ),
        // Chromium won't start as root with its sandbox on.
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ],
    }),
  Firefox: () =>
    puppeteer.launch({
      browser: "firefox",
      executablePath: find("FIREFOX", ["firefox-esr", "firefox"]),
      extraPrefsFirefox: { "toolkit.telemetry.enabled": false, "datareporting.policy.dataSubmissionEnabled": false },
    }),
  WebKit: () => launchWebKit(find("XVFB_RUN", ["xvfb-run"]), find("WEBKIT_DRIVER", ["WebKitWebDriver"])),
};

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Serves a folder on loopback. A `csp` in the query becomes the response's Content-Security-Policy. */
export async function serve(folder) {
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const file = join(folder, pathname);
    if (!(extname(file) in TYPES && existsSync(file))) return response.writeHead(404).end();
    if (searchParams.has("csp")) response.setHeader("content-security-policy", searchParams.get("csp"));
    response.writeHead(200, { "content-type": TYPES[extname(file)] }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
