// A value for each extension that inspectCertificate decodes, with every optional part in it.
import { extension } from "./containers.js";
import { attribute, certificate, commonName, element, oid, sequence, utf8 } from "./der.js";

export const dnsName = (name) => element(0x82, name);
export const address = (...bytes) => element(0x87, bytes);
const url = (text) => element(0x86, text);
const directory = element(0xa4, commonName("directory"));
const access = (method, name) => sequence(oid(`1.3.6.1.5.5.7.48.${method}`), name);

export const EXTENSIONS = {
  basicConstraints: ["2.5.29.19", sequence(element(1, [0xff]), element(2, [1, 44]))],
  keyUsage: ["2.5.29.15", element(3, [7, 0x86, 0x80])],
  extendedKeyUsage: ["2.5.29.37", sequence(oid("1.3.6.1.5.5.7.3.1"), oid("1.3.6.1.5.5.7.3.9"), oid("1.2.3"))],
  subjectKeyIdentifier: ["2.5.29.14", element(4, [0x6d, 0xff, 0x02])],
  authorityKeyIdentifier: [
    "2.5.29.35",
    sequence(element(0x80, [0xab, 0]), element(0xa1, directory), element(0x82, [5])),
  ],
  subjectAltName: [
    "2.5.29.17",
    sequence(
      dnsName("a.test"),
      address(198, 51, 100, 1),
      element(0xa0, oid("1.2.3"), element(0xa0, utf8("x"))),
      directory,
    ),
  ],
  authorityInfoAccess: [
    "1.3.6.1.5.5.7.1.1",
    sequence(
      access(1, url("http://ocsp.test")),
      access(2, url("http://ca.test/ca.crt")),
      access(2, directory),
      access(5, url("http://repository.test")),
    ),
  ],
  crlDistributionPoints: [
    "2.5.29.31",
    sequence(
      sequence(element(0xa0, element(0xa0, url("http://crl.test/1"), directory, url("ldap://crl.test/2")))),
      sequence(
        element(0xa0, element(0xa1, attribute("2.5.4.3", utf8("relative")))),
        element(0x81, [1, 0x40]),
        element(0xa2, url("http://issuer.test")),
      ),
    ),
  ],
};

/** Each of the list is an identifier and a value. */
export const withExtensions = (list, fields?) =>
  certificate({
    extensions: element(0xa3, sequence(...list.map(([type, value]) => extension(type, value)))),
    ...fields,
  });
