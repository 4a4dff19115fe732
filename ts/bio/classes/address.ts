// Converts between an IP address's text and `struct address` in wasm/bio/bios.h.
import { ADDRESS_BYTES, ADDRESS_PORT, ADDRESS_SIZE, SIZE_OF_ADDRESS } from "../../generated/abi.js";
import { checkInteger, wrongType } from "../../runtime/arguments.js";
import { BioError } from "../../runtime/error.js";
import { quote } from "../../runtime/messages.js";
import { needed } from "../../runtime/platform.js";

/** Where a datagram comes from or goes to. It is only carried along: nothing is sent over a network. */
export interface DatagramAddress {
  /** An IPv4 or IPv6 address; no name is looked up. */
  address: string;
  /** From 0 to 65535. */
  port: number;
}

/** The platform's URL parser knows IPv6, and spells it in the shortest way. */
function canonicalIpv6(text: string): string | undefined {
  if (!/^[\da-f:.]{2,45}$/i.test(text)) return undefined;
  const Url = needed("URL");
  try {
    return new Url(`http://[${text}]`).hostname.slice(1, -1);
  } catch {
    return undefined;
  }
}

function parseIp(text: string): number[] {
  const octets = /^((0|[1-9]\d{0,2})\.){3}(0|[1-9]\d{0,2})$/.test(text) ? text.split(".").map(Number) : undefined;
  if (octets?.every((octet) => octet < 256)) return octets;
  const ipv6 = canonicalIpv6(text);
  if (ipv6 === undefined) throw new BioError("INVALID_ARGUMENT", `${quote(text)} is not an IP address`);
  const [before = [], after = []] = ipv6.split("::").map((part) => part.match(/\w+/g) ?? []);
  const groups = [...before, ...Array<string>(8 - before.length - after.length).fill("0"), ...after];
  return groups.map((group) => Number.parseInt(group, 16)).flatMap((group) => [group >> 8, group & 0xff]);
}

export function packAddress(given: DatagramAddress | undefined): Uint8Array {
  const packed = new Uint8Array(SIZE_OF_ADDRESS);
  if (given === undefined) return packed;
  const { address, port } = given;
  if (typeof address !== "string") throw wrongType("address", "a string", address);
  const bytes = parseIp(address);
  const fields = new DataView(packed.buffer);
  fields.setInt32(ADDRESS_SIZE, bytes.length, true);
  fields.setInt32(ADDRESS_PORT, checkInteger(port, "port", 0, 0xffff), true);
  packed.set(bytes, ADDRESS_BYTES);
  return packed;
}

export function unpackAddress(packed: Uint8Array<ArrayBuffer>): DatagramAddress | undefined {
  const fields = new DataView(packed.buffer);
  const size = fields.getInt32(ADDRESS_SIZE, true);
  const port = fields.getInt32(ADDRESS_PORT, true);
  if (size === 0) return undefined;
  if (size === 4) return { address: packed.subarray(ADDRESS_BYTES, ADDRESS_BYTES + 4).join("."), port };
  const groups = Array.from({ length: 8 }, (_, group) => fields.getUint16(ADDRESS_BYTES + 2 * group).toString(16));
  const full = groups.join(":");
  return { address: canonicalIpv6(full) ?? full, port };
}
