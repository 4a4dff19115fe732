import { afterEach, expect } from "vitest";
import { memoryUsage } from "../../ts/index.js";

afterEach(() => expect(memoryUsage().liveHandles, "handles left by the test").toBe(0));
