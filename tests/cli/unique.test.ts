import { describe, expect, test } from "vitest";
import { folderWith, inDays, named } from "../support/command.js";
import { ocspResponse } from "../support/containers.js";
import { commonName, crl, element, toDer, toPem } from "../support/der.js";

const [a, old] = [named("a", 90), named("old", -1)];
const FILES = {
  "1.pem": a + old,
  "2.der": toDer(a),
  "3.yaml": `x: 1\ny: ${btoa(old + a)}\nz: ${btoa(a.slice(0, 150))}\n`,
  // These differ from others in nothing that is printed.
  "4.pem": inDays(90, { subject: commonName("a"), signature: Buffer.alloc(64, 0x91) }),
  "5.crl": toPem(crl(), "X509 CRL").repeat(2),
  "6.crl": crl({ version: element(2, [0]) }),
};
const placesOf = ({ stdout }) => [
  ...new Set(
    JSON.parse(stdout).flatMap(({ places }) => places?.map(({ file, line }) => `${file}:${line}`).join() ?? []),
  ),
];

describe.each(["dates", "times"])("%s --unique", (command) => {
  test("lists each object once, with all its places", () => {
    const { run } = folderWith(FILES);
    expect(placesOf(run(command, ".", "--unique", "--json"))).toEqual([
      "1.pem:1,2.der:null,3.yaml:2",
      "1.pem:8,3.yaml:2",
      "4.pem:1",
      "5.crl:1,5.crl:6",
      "6.crl:null",
    ]);
    expect(
      run(command, ".", "--unique")
        .stdout.match(/(?<=^otherPlaces=).*/gm)
        .join(),
    ).toBe("2,1,0,1,0");
    expect(run(command, ".", "--json").stdout).not.toContain("places");
  });

  test.each([[[]], [["--strict"]], [["--checkend=0", "--quiet", "--exclude=3.*"]]])(
    "leaves errors and the status alone: %j",
    (options) => {
      const { run } = folderWith(FILES);
      const { stderr, status } = run(command, ".", ...options);
      expect(run(command, ".", "--unique", ...options)).toMatchObject({ stderr, status });
      expect(status).toBeGreaterThan(0);
    },
  );
});

test("the table counts the other places, and times knows an OCSP response again", () => {
  const { run } = folderWith({ ...FILES, x: ocspResponse({}), y: ocspResponse({}).toString("base64") });
  expect(run("dates", "1.pem", "2.der", "--unique", "--table").stdout).toMatch(
    /OTHER PLACES.*\n.* 0 +old +1.pem\n.* 1 +a +1.pem\n$/,
  );
  expect(placesOf(run("times", "x", "y", "--unique", "--json"))).toEqual(["x:null,y:1"]);
});
