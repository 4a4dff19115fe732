import { afterEach, expect } from "vitest";
import { memoryUsage } from "../../ts/index.js";
import { isRunning } from "../../ts/runtime/instance.js";

afterEach(() => {
  if (isRunning()) expect(memoryUsage().liveHandles, "handles left by the test").toBe(0);
});
