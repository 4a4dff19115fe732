// Usage: api-report.mjs index.d.ts
// Prints the published types without their comments, so that only a change of the API shows.
import { readFileSync } from "node:fs";

process.stdout.write(readFileSync(process.argv[2], "utf8").replace(/^ *\/\*\*.*?\*\/\n/gms, ""));
