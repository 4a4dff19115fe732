// Prints how many names each small entry point has, if all are the root's own.
import * as root from "openssl-bio";
import * as certificates from "openssl-bio/certificates";
import * as time from "openssl-bio/time";
import * as x509 from "openssl-bio/x509";

const ofRoot = new Map(Object.entries(root));
const count = (part) =>
  Object.entries(part).every(([name, value]) => ofRoot.get(name) === value) && Object.keys(part).length;
console.log(`${count(time)} ${count(x509)} ${count(certificates)}`);
