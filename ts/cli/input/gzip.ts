import { Buffer } from "node:buffer";
import { type Gunzip, gunzipSync } from "node:zlib";
import { BioError } from "../../certificates.js";
import { LARGEST_INPUT } from "./files.js";

/** What a gzip file expands to. Any other file is returned as it is. */
export function expanded(bytes: Buffer): Buffer {
  if (bytes.toString("hex", 0, 2) !== "1f8b" || bytes.length > LARGEST_INPUT) return bytes;
  try {
    const result: unknown = gunzipSync(bytes, { maxOutputLength: LARGEST_INPUT, info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: Gunzip };
    // zlib refuses other data after the gzip data, but drops it in silence if it begins with a NUL.
    const rest = bytes.subarray(engine.bytesWritten);
    return rest.length === 0 ? buffer : Buffer.concat([buffer, rest]);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ERR_BUFFER_TOO_LARGE")
      throw new BioError("INPUT_TOO_LARGE", "its gzip data expands to more than 256 MiB, which is the limit");
    throw new BioError("BAD_CERTIFICATE", `its gzip data is cut off or corrupt: ${message}`);
  }
}
