import { type FoundTime, formatTime, readTimes } from "../certificates.js";
import { readAll } from "./inputs.js";
import { FAILED, print, printJson, type Settings, toLines } from "./output.js";

export async function times(paths: string[], { format, json }: Settings): Promise<number> {
  const jsonRows: object[] = [];
  let status = 0;

  function take(file: string, found: FoundTime[]): void {
    const rows = found.map(({ kind, field, time }) => ({ file, kind, field, time: formatTime(time, { format }) }));
    if (json) for (const row of rows) jsonRows.push(row);
    else print(toLines([["file", file], ...rows.map(({ kind, field, time }) => [`${kind}.${field}`, time] as const)]));
  }

  function fail(row: object): void {
    jsonRows.push(row);
    status = FAILED;
  }

  await readAll(paths, { read: (bytes) => [readTimes(bytes)], take, fail });
  if (json) printJson(jsonRows);
  return status;
}
