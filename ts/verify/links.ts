// Gathers the records that wasm/verify/links.h describes.
import { toHex } from "../details/values.js";
import * as abi from "../generated/abi.js";
import type { Bytes } from "../runtime/bytes.js";

/** A GeneralName, or the base of a subtree. */
export interface Name {
  form: abi.Link;
  bytes: Bytes;
  /** Of a directory name: each set's attributes. */
  sets: string[][];
  hasRange?: boolean;
  canonical?: string;
}

type Kind = abi.Detail | abi.Link;

/** Equal names have equal text, and a name within another's subtree begins with that one's. The order within a set does not count. */
export function canonical(name: Name): string {
  name.canonical ??= name.sets.map((set) => `${set.sort().join("+")},`).join("");
  return name.canonical;
}

export class Links {
  readonly #values = new Map<Kind, Bytes[]>();
  readonly #lists = new Map<Kind, Name[]>();
  #list: Name[] = [];
  #type = "";

  take(kind: Kind, bytes: Bytes): void {
    const name = this.#list.at(-1) as Name;
    if (kind >= abi.LINK_OTHER_NAME && kind <= abi.LINK_MALFORMED)
      this.#list.push({ form: kind as abi.Link, bytes, sets: [] });
    else if (kind >= abi.LINK_SUBJECT && kind <= abi.LINK_EXCLUDED) {
      this.#list = [];
      this.#lists.set(kind, this.#list);
    } else if (kind === abi.LINK_SET) name.sets.push([]);
    else if (kind === abi.LINK_TYPE) this.#type = toHex(bytes);
    else if (kind === abi.LINK_VALUE) name.sets.at(-1)?.push(`${this.#type}=${toHex(bytes)}`);
    else if (kind === abi.LINK_RANGE) name.hasRange = true;
    else if (this.#values.has(kind)) this.#values.get(kind)?.push(bytes);
    else this.#values.set(kind, [bytes]);
  }

  /** The bytes of each record of that kind. */
  all(kind: Kind): Bytes[] {
    return this.#values.get(kind) ?? [];
  }

  first(kind: Kind): Bytes | undefined {
    return this.#values.get(kind)?.[0];
  }

  /** It is undefined if the certificate lacks the extension that has this list. */
  names(list: abi.Link): Name[] | undefined {
    return this.#lists.get(list);
  }
}
