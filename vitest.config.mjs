import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const project = (name, include, options) => ({
  test: { name, include, testTimeout: 120_000, hookTimeout: 300_000, ...options },
});
const checkHandles = { setupFiles: "tests/support/setup.ts", execArgv: ["--expose-gc"] };

/** `make test` runs a tenth of these files' cases, and `make test-proof` all. */
const WITH_LONG_PROPERTIES = [
  "tests/bio/model.test.ts",
  "tests/cli/strict.test.ts",
  "tests/search/{forms,readers,unwrap,surroundings}.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    projects: [
      project("unit", ["tests/{runtime,time,bio,x509,details,verify,search,pkcs12,cli}/**/*.test.ts"], {
        ...checkHandles,
        provide: { shareOfRuns: 0.1 },
      }),
      project("properties", WITH_LONG_PROPERTIES, { ...checkHandles, provide: { shareOfRuns: 1 } }),
      project("proof", ["tests/proof/**/*.test.ts"], checkHandles),
      project("runtimes", ["tests/{runtimes,package}/*.test.ts", "tests/runtimes/page/*.test.ts"], {
        globalSetup: "tests/runtimes/support/install.ts",
        fileParallelism: false,
      }),
      project("build", ["tests/build/*.test.ts"], { testTimeout: 600_000 }),
    ],
  },
});
