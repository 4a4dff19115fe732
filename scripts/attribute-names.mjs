// Usage: attribute-names.mjs OPENSSL_SOURCE
// Prints the tables that wasm/x509/oid.c includes: OpenSSL's names for the objects under the arcs used in names.
import { readObjects } from "./openssl-objects.mjs";

const ATTRIBUTE_ARCS = [
  "5504", // 2.5.4: X.520, first because it is searched in order
  "2a864886f70d0109", // 1.2.840.113549.1.9: PKCS#9
  "0992268993f22c6401", // 0.9.2342.19200300.100.1: RFC 4524
  "2b0601040182373c0201", // 1.3.6.1.4.1.311.60.2.1: EV jurisdiction
  "2b060105050709", // 1.3.6.1.5.5.7.9: RFC 3739 personal data
  "2a850364", // 1.2.643.100: Russian registration numbers
  "2a850303810301", // 1.2.643.3.131.1: Russian taxpayer number
  "67810502", // 2.23.133.2: a TPM's maker, model and version
  "6781050501", // 2.23.133.5.1: those of its platform
  "2b06010505070a", // 1.3.6.1.5.5.7.10: RFC 5755's attributes
  "550105", // 2.5.1.5: clearance
  "2b0601040182371402", // 1.3.6.1.4.1.311.20.2: Microsoft's user principal name
];
const OTHER_NAME_ARCS = [
  "2b060105050708", // 1.3.6.1.5.5.7.8: PKIX's other names
  "2b0601040182371902", // 1.3.6.1.4.1.311.25.2: Active Directory's security identifier
];

const objects = readObjects(process.argv[2]);

function printTable(table, parentArcs, nameOf) {
  console.log(`static const unsigned char ${table}[] = {`);
  for (const parent of parentArcs.map((hex) => Buffer.from(hex, "hex"))) {
    const children = objects.filter(({ oid }) => parent.equals(oid.subarray(0, -1)));
    if (children.length === 0) throw new Error(`OpenSSL has no objects under ${parent.toString("hex")}`);
    const entries = children.flatMap((child) => [
      child.oid.at(-1),
      nameOf(child).length,
      ...Buffer.from(nameOf(child)),
    ]);
    console.log(`${[parent.length, ...parent, ...entries, 0xff]},`);
  }
  console.log("0};");
}

printTable("short_names", ATTRIBUTE_ARCS, ({ name }) => name);
printTable("long_names", OTHER_NAME_ARCS, ({ longName }) => longName);
