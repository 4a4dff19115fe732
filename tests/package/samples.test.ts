// Runs each `js` block of the manual and the types, as it is written. A console.log followed by a comment must print that comment.
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { inConsumer, run } from "../runtimes/support/consumer.js";
import { fixture, toDer, toPem } from "../support/der.js";
import { issue, KEYS, pemOf } from "../support/issuing.js";
import { lockedStore } from "../support/pkcs12.js";

const pages = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
].filter((file) => file.endsWith(".md"));
const blocks = (language) =>
  pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
      ([, code], index) => [page, index + 1, code],
    ),
  );

copyFileSync("tests/fixtures/leaf.pem", inConsumer("certificate.pem"));
writeFileSync(inConsumer("keystore.p12"), lockedStore([toDer(fixture("leaf.pem"))], "changeit"));

for (const name of ["list.crl", "root.pem"]) copyFileSync(`tests/fixtures/${name}`, inConsumer(name));
writeFileSync(inConsumer("site.pem"), toPem(issue({ key: KEYS.p256 })));
writeFileSync(inConsumer("site.key"), pemOf(KEYS.p256));

/** The `@example` of each function in the published types, under the function's name. */
const examples = ["index", "details", "pkcs12"].flatMap((entry) => {
  const types = readFileSync(inConsumer(`node_modules/openssl-bio/dist/${entry}.d.ts`), "utf8");
  const found = types.matchAll(/@example\n *\* ```js\n(.*?) *\* ```\n *\*\/\n[^(]*?(\w+)\(/gs);
  return Array.from(found, ([, code, name]) => [name, 1, code.replace(/^ *\* ?/gm, "")]);
});

test("the main functions have an example", () => {
  expect(
    examples
      .map(([name]) => name)
      .sort()
      .join(" "),
  ).toBe(
    "formatPem formatTime from getsInto inspectCertificate isIssuedBy isSignedBy matchesHost matchesPrivateKey openPkcs12 orderChain parse parseCertificate printTime readCertificates readCrls readPem readTimes scan verifyChain",
  );
});

/** A worker prints nothing, so recipes.test.ts sends it requests. */
const programs = blocks("js").filter(([, , code]) => !code.includes("export default"));

test.each([...programs, ...examples])("%s, sample %d", (_, __, code) => {
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
  expect(promised.length).toBeGreaterThan(0);
  writeFileSync(inConsumer("sample.mjs"), code);
  expect(run(process.execPath, ["sample.mjs"])).toBe(promised.join(""));
});

test("the README's TypeScript runs on a file that the package has", () => {
  writeFileSync(inConsumer("sample.mjs"), blocks("ts")[0][2]);
  expect(run(process.execPath, ["sample.mjs"])).toMatch(/^www.example.com expire[sd] on Feb {2}3 00:55:52 2028 GMT\n/);
});

test("no page lets npx fetch the command", () =>
  expect(pages.filter((page) => /(npx|bunx)( --bun)? openssl-bio/.test(readFileSync(page, "utf8")))).toEqual([]));

test.each(blocks("console"))("%s, command %d", (_, __, session) => {
  const [command, ...output] = session.split("\n");
  const withoutDays = (text) => text.replace(/(?<=daysLeft=)-?\d+|^ +-?\d+(?= {2})/gm, "").trim();
  expect(withoutDays(run("sh", ["-c", command.replace("$ npx", "npx --offline")]))).toBe(
    withoutDays(output.join("\n")),
  );
});

test("every link and picture in the manual leads to a file of the package, and to a heading that is there", () => {
  const links = pages.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\[[^\]]*\]\((?!http)([^)#]*)#?([^)]*)/g)].map(([, path, anchor]) => ({
      file: inConsumer("node_modules/openssl-bio", path === "" ? page : `${page}/../${path}`),
      anchor,
    })),
  );
  const anchorsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const leadsSomewhere = ({ file, anchor }) => existsSync(file) && (anchor === "" || anchorsOf(file).includes(anchor));
  expect(links.length).toBeGreaterThan(5);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});
