// Seeded changes to bytes.

export function randomSource(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state * 48_271) % 0x7fffffff;
    return state % limit;
  };
  return { below, pick: (list) => list[below(list.length)] };
}

/** Makes one to three changes, with `pieces` to put in. */
export function mutate({ below, pick }, original, pieces) {
  let bytes = Buffer.from(original);
  for (let left = 1 + below(3); left > 0; left--) {
    const anywhere = below(bytes.length + 1);
    // Lines' starts are where most of PEM's rules apply.
    const at = below(3) === 0 ? bytes.lastIndexOf(10, anywhere) + 1 : anywhere;
    const replacing = (count, ...inserted) =>
      Buffer.concat([bytes.subarray(0, at), ...inserted.map((part) => Buffer.from(part)), bytes.subarray(at + count)]);
    bytes = pick([
      () => replacing(1, [bytes[at] ^ (1 << below(8))]),
      () => replacing(1, [below(256)]),
      () => replacing(1 + below(pick([2, 70, 2000]))),
      () => replacing(0, pick(pieces)),
      () => replacing(0, pick(pieces)),
      () => replacing(0, bytes.subarray(below(bytes.length + 1)).subarray(0, below(300))),
      () => replacing(0, Buffer.alloc(pick([below(300), 250 + below(8)]), pick([" ", "x", "-", "\r", "é"]))),
    ])();
  }
  return bytes;
}
