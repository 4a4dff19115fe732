// A server that is bundled or traced is deployed without the rest of node_modules.
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, test } from "vitest";
import { consumer, expectConformance, inConsumer, run, tool } from "./support/consumer.js";

const PROGRAM = 'import { report } from "./report.js"; report().then((all) => console.log(JSON.stringify(all)));';

/** A project with only these of the consumer's files. */
function projectWith(files) {
  const project = realpathSync(mkdtempSync(join(tmpdir(), "openssl-bio-deployed-")));
  onTestFinished(() => rmSync(project, { recursive: true }));
  for (const file of files) cpSync(inConsumer(file), join(project, file), { recursive: true });
  return project;
}

test.each([
  ["bun build --target=node", "bun", ["build", "--target=node"], "mjs"],
  ["esbuild, as an ES module", "esbuild", ["--bundle", "--platform=node", "--format=esm"], "mjs"],
  ["esbuild, with no module condition", "esbuild", ["--bundle", "--platform=node", "--conditions=development"], "cjs"],
])("a bundle for Node conforms: %s", (_, bundler, flags, ending) => {
  writeFileSync(inConsumer("server.js"), PROGRAM);
  const project = projectWith([]);
  writeFileSync(join(project, `app.${ending}`), run(tool(bundler), [...flags, "server.js"]));
  expectConformance(JSON.parse(run(process.execPath, [`app.${ending}`], "", project)));
});

test("the files that a tracer finds are enough", async () => {
  const { nodeFileTrace } = createRequire(import.meta.url)("./node_modules/next/dist/compiled/@vercel/nft");
  const { fileList } = await nodeFileTrace([inConsumer("print-report.js")], { base: consumer });
  expectConformance(JSON.parse(run(tool("node"), ["print-report.js"], "", projectWith(fileList))));
});
