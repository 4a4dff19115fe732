import { defineConfig } from "vitest/config";

const project = (name, include, options) => ({
  test: { name, include, testTimeout: 120_000, hookTimeout: 300_000, ...options },
});
const checkHandles = { setupFiles: "tests/support/setup.ts", execArgv: ["--expose-gc"] };

export default defineConfig({
  test: {
    projects: [
      project("unit", ["tests/{runtime,time,bio,x509,search,pkcs12,cli}/*.test.ts"], checkHandles),
      project("proof", ["tests/proof/*.test.ts"], checkHandles),
      project("runtimes", ["tests/{runtimes,package}/*.test.ts"], {
        globalSetup: "tests/runtimes/support/install.ts",
        fileParallelism: false,
      }),
      project("build", ["tests/build/*.test.ts"], { testTimeout: 600_000 }),
    ],
  },
});
