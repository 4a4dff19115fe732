// Run by `make page`, which takes PORT=8080. Serves this folder and the built library, on loopback only.
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";

const TYPES = { js: "text/javascript", css: "text/css" };

/** The address of each script and style sheet in a folder, with its file and its type. */
const filesIn = (folder, address) =>
  readdirSync(new URL(folder, import.meta.url))
    .map((name) => [address + name, [folder + name, TYPES[name.split(".").at(-1)]]])
    .filter(([, [, type]]) => type !== undefined);

const FILES = new Map([
  ["/", ["index.html", "text/html"]],
  ...filesIn("./", "/"),
  ...filesIn("./checks/", "/checks/"),
  ...filesIn("./stores/", "/stores/"),
  ...filesIn("../../dist/esm/", "/openssl-bio/"),
]);

const server = createServer((request, response) => {
  const [file, type] = FILES.get(request.url.split("?")[0]) ?? [];
  if (file === undefined) return response.writeHead(404).end();
  response
    .writeHead(200, { "content-type": `${type}; charset=utf-8` })
    .end(readFileSync(new URL(file, import.meta.url)));
});
server.on("error", (error) => {
  console.error(`${error.message}. For another port: make page PORT=8081`);
  process.exitCode = 1;
});
server.listen(Number(process.env.PORT || 8080), "127.0.0.1", () =>
  console.log(`Open http://127.0.0.1:${server.address().port}/ (Ctrl-C stops)`),
);
