import { Buffer } from "node:buffer";
import { createReadStream } from "node:fs";
import process from "node:process";

/** One more than the library takes, so that it does the refusing and an endless input ends. */
const ENOUGH = 256 * 1024 * 1024 + 1;

export async function readInput(file: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 1 << 20 })) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= ENOUGH) break;
  }
  return Buffer.concat(chunks);
}
