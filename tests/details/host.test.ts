import { expect, test } from "vitest";
import { inspectCertificate, matchesHost } from "../../ts/details.js";
import { memoryUsage, parseCertificate } from "../../ts/index.js";
import { withAltNames } from "../support/containers.js";
import { certificate, commonName, element } from "../support/der.js";
import { address, dnsName } from "../support/extensions.js";
import { expectCode } from "../support/helpers.js";

const naming = (common, ...names) =>
  inspectCertificate(
    certificate({ subject: commonName(common), extensions: names.length > 0 ? withAltNames(...names) : [] }),
  );

const OPENSSL = { rules: "openssl" };

test.each([
  ["*.example.com", "WWW.example.com", true],
  ["*.example.com", "example.com", false],
  ["*.example.com", "a.b.example.com", false],
  ["w*.example.com", "www.example.com", true],
  ["*.co.uk", "example.co.uk", true],
  ["*.com", "example.com", false],
  ["www.example.com", ".example.com", true],
  ["example.com", "example.com.", false],
  ["example.com", "", false],
  ["example.com", "example.com\0.evil.test", false],
  ["192.0.2.1", "192.0.2.1", false],
])("by OpenSSL's rules %s against %j is %s, as a DNS name and as the common name", (name, host, expected) => {
  expect([naming("other", dnsName(name)), naming(name)].map((each) => matchesHost(each, host, OPENSSL))).toEqual([
    expected,
    expected,
  ]);
  expect(memoryUsage().usedBytes).toBe(0);
});

test("the common name counts only where there is no DNS name", () => {
  expect(matchesHost(naming("a.test", dnsName("b.test")), "a.test", OPENSSL)).toBe(false);
  expect(matchesHost(naming("a.test", element(0x81, "me@b.test"), address(192, 0, 2, 1)), "a.test", OPENSSL)).toBe(
    true,
  );
  expect(matchesHost(naming("a.test\0.evil.test"), "a.test", OPENSSL)).toBe(false);
});

test("an address matches in any spelling", () => {
  const details = naming("x", address(192, 0, 2, 1), address(0x20, 1, 0x0d, 0xb8, ...Array(11).fill(0), 1));
  const hosts = ["192.0.2.1", "2001:DB8::1", "2001:db8:0:0:0:0:0:1", "192.0.2.2", "[2001:db8::1]", "::ffff:192.0.2.1"];
  expect(hosts.map((host) => matchesHost(details, host))).toEqual([true, true, true, false, true, false]);
});

test("details that were cloned still match, and other arguments are refused", () => {
  const details = naming("a", dnsName("a.test"));
  expect(matchesHost(structuredClone(details), "a.test")).toBe(true);
  for (const args of [[details], [null, "a.test"], [parseCertificate(certificate(), { der: true }), "subject"]])
    expect(() => matchesHost(...args)).toThrow(TypeError);
  expectCode("INVALID_ARGUMENT", () => matchesHost({ ...details, der: details.der.subarray(0, 99) }, "a.test"));
  expect(matchesHost(details, "a".repeat(1024))).toBe(false);
  expectCode("INPUT_TOO_LARGE", () => matchesHost(details, "a".repeat(1025)));
});

test.each([
  ["*.example.com", "WWW.example.com", true],
  ["example.com", "example.com", true],
  ["w*.example.com", "www.example.com", false],
  ["www.bank.test", ".test", false],
  ["*.example.com", ".example.com", false],
  ["*.example.com", "a.b.example.com", false],
  ["*.example.com", "example.com", false],
  ["*.com", "example.com", false],
  ["example.com", "example.com.", true],
  ["*.example.com", "www.example.com.", true],
  ["example.com", "example.com..", false],
  ["xn--bcher-kva.example", "BÜCHER.example", true],
  ["*.xn--bcher-kva.example", "é.bücher。example.", true],
  ["example.com", "é@example.com", false],
  ["example.com", "example.com/é", false],
  ["example.com", "example.com:443", false],
  ["*.example.com", "a_b.example.com", true],
  ["*.a_b.example.com", "www.a_b.example.com", true],
  ["*.example.com", "*.example.com", false],
  ["*.example.com", "＊.example.com", false],
  ["w*.example.com", "w*.example.com", false],
  ["*.example.com", "a b.example.com", false],
  ["*.a.b", "a:a.a.b", false],
])("by default %s against %j is %s, and the common name never counts", (name, host, expected) => {
  const answers = [naming("other", dnsName(name)), naming(name)].map((each) => matchesHost(each, host));
  expect(answers).toEqual([expected, false]);
});

test("OpenSSL's wildcard covers no underscore, and unknown rules are refused", () => {
  const details = naming("a", dnsName("*.example.com"), dnsName("a_b.test"));
  expect(["a_b.example.com", "a_b.test"].map((host) => matchesHost(details, host, OPENSSL))).toEqual([false, true]);
  expect(() => matchesHost(details, "a", { rules: "chrome" })).toThrow(TypeError);
  expect(() => matchesHost(details, "a", "browser")).toThrow(TypeError);
});
