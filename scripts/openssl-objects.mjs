// OpenSSL's table of object identifiers, from the folder of its source.
import { readFileSync } from "node:fs";

export function bytesIn(source) {
  return Buffer.from(source.match(/0x[0-9A-F]{2}/gi).map(Number));
}

/** Each has its short and long name, its NID_ constant, and its identifier's encoding. */
export function readObjects(folder) {
  const source = readFileSync(`${folder}/crypto/objects/obj_dat.h`, "utf8");
  const encodings = bytesIn(source.match(/so\[\d+\] = \{(.*?)\};/s)[1]);
  return [...source.matchAll(/\{"([^"]+)", "([^"]+)", (\w+), (\d+), &so\[(\d+)\]\}/g)].map(
    ([, name, longName, nid, length, offset]) => ({
      name,
      longName,
      nid,
      oid: encodings.subarray(+offset, +offset + +length),
    }),
  );
}
