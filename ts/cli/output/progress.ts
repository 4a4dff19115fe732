import process from "node:process";

const QUIET_MS = 700;
const REDRAW_MS = 100;

let nextDraw = performance.now() + QUIET_MS;
let isShown = false;

/** Shows a line on a terminal once the work has taken long. `text` must hold nothing of the user's. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || performance.now() < nextDraw) return;
  process.stderr.write(`\r\x1b[K${text}`);
  nextDraw = performance.now() + REDRAW_MS;
  isShown = true;
}

export function clearProgress(): void {
  if (isShown) process.stderr.write("\r\x1b[K");
  isShown = false;
}
