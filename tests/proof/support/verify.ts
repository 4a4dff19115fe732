// verifyChain's rule: each path that it returns passes natively, and it accepts what OpenSSL does unless it can't judge.
import { expect } from "vitest";
import { verifyChain } from "../../../ts/details.js";
import { joined } from "../../support/helpers.js";
import { askNative } from "./oracle.js";

export const NATIVE_PURPOSES = {
  serverAuth: "sslserver",
  clientAuth: "sslclient",
  codeSigning: "codesign",
  emailProtection: "smimesign",
  timeStamping: "timestampsign",
  OCSPSigning: "ocsphelper",
  any: "any",
};

const question = (verb, { purpose, at }, certificates, anchors) => [
  verb,
  anchors,
  at / 1000,
  joined(`${NATIVE_PURPOSES[purpose]}\0`, ...certificates.map(({ der }) => der)),
];

/** Each case has a `leaf`, `others`, `anchors`, a `purpose` and a Date `at`. Returns how often each outcome came. */
export async function expectSameVerdicts(cases, isExcused = (_error) => false) {
  const outcomes = [];
  for (const { leaf, others, ...options } of cases)
    outcomes.push(await verifyChain(leaf, others, options).catch((error) => error));
  const native = askNative(
    cases.map((each, at) =>
      Array.isArray(outcomes[at])
        ? question("path", each, outcomes[at], 1)
        : question("verify", each, [each.leaf, ...each.others, ...each.anchors], each.anchors.length),
    ),
  );
  const counts = {};
  for (const [at, outcome] of outcomes.entries()) {
    const { name = `case ${at}`, purpose, leaf } = cases[at];
    const kind = Array.isArray(outcome) ? "ok" : (outcome.reason ?? outcome.code ?? outcome.stack);
    counts[kind] = (counts[kind] ?? 0) + 1;
    // Difference: ocsp-purpose
    const isNoResponder = purpose === "OCSPSigning" && !leaf.extendedKeyUsage?.includes(purpose);
    if (kind === "ok") expect(native[at], name).toEqual([0]);
    else if (kind !== "UNSUPPORTED" && !isNoResponder && !isExcused(outcome))
      expect(native[at], `${name}: ${outcome.message}`).not.toEqual([0]);
    if (kind !== "ok") expect(outcome.code, outcome.stack).toMatch(/^(UNTRUSTED|UNSUPPORTED|INPUT_TOO_LARGE)$/);
  }
  return counts;
}
