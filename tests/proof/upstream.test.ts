import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadCases } from "./upstream/harness.js";

/** Each is still run, to show that the reason holds. docs/testing.md lists them too. */
const CANNOT_APPLY = { test_bio_i2d_ASN1_mime: /PKCS7_new is not linked/ };
/** secmemtest tries a heap of one block, which mem_sec.c refuses on every platform. It logs that check, and passes. */
const FAILS_ON_PURPOSE = /CRYPTO_secure_malloc_init\(16, 16\)/;

const programs = readFileSync("tests/proof/upstream/tests.txt", "utf8").match(/^\w+$/gm);

describe.each(programs)("OpenSSL's %s", (program) => {
  for (const { name, run } of loadCases(`build/proof/${program}.upstream.wasm`)) {
    if (name in CANNOT_APPLY) {
      test(`${name} can't apply`, () => expect(run).toThrow(CANNOT_APPLY[name]));
      continue;
    }
    test(name, () => {
      const { checks, failures } = run();
      expect(failures.filter((failure) => !FAILS_ON_PURPOSE.test(failure))).toEqual([]);
      expect(checks).toBeGreaterThan(0);
    });
  }
});
