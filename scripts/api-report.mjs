// Usage: api-report.mjs DIST
// Prints the published types without their comments, so that only a change of the API shows.
import { readFileSync } from "node:fs";

// The other entry points only pick from the root's.
for (const file of ["index.d.ts", "details.d.ts", "pkcs12.d.ts"]) {
  const types = readFileSync(`${process.argv[2]}/${file}`, "utf8");
  process.stdout.write(`// ${file}\n${types.replace(/^ *\/\*\*.*?\*\/\n/gms, "")}`);
}
