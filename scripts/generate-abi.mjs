// Usage: generate-abi.mjs MODULE.wasm... -- COMPILER [FLAG...]
// Prints the TypeScript side of all that wasm/runtime/exports.h marks. Names come from the C's text,
// values from the compiler, and each module's list of functions from the linked module.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";

const given = process.argv.slice(2);
const modules = given.slice(0, given.indexOf("--"));
const [compiler, ...flags] = given.slice(modules.length + 1);

const sources = readdirSync("wasm", { recursive: true })
  .filter((path) => /\.[ch]$/.test(path) && !path.endsWith("exports.h"))
  .sort()
  .map((path) => ({ path, text: readFileSync(`wasm/${path}`, "utf8").replace(/\/\*.*?\*\//gs, "") }));
const findAll = (pattern) => sources.flatMap(({ text }) => [...text.matchAll(pattern)].map((match) => match.slice(1)));
const pascalCase = (name) => name.replace(/(?:^|[_-])(.)/g, (_, letter) => letter.toUpperCase());
const declaredName = (declaration) => /(\w+)\s*(\[.*\])?\s*$/.exec(declaration)[1];

const enums = findAll(/SHARED enum (\w+) \{(.*?)\};/gs).map(([name, body]) => ({
  name,
  members: body.match(/(?<=(^|,)\s*)\w+/g),
}));

/** A struct gives NAME_FIELD for each offset, and SIZE_OF_NAME. */
const layouts = findAll(/SHARED struct (\w+) \{(.*?)\};/gs).flatMap(([name, body]) => {
  const fields = body.trim().split(/[;,]/).filter(Boolean).map(declaredName);
  return [
    ...fields.map((field) => [`${name}_${field}`.toUpperCase(), `__builtin_offsetof(struct ${name}, ${field})`]),
    [`SIZE_OF_${name.toUpperCase()}`, `sizeof(struct ${name})`],
  ];
});

function evaluate(expressions) {
  const headers = sources.filter(({ text }) => /\bSHARED?\b/.test(text)).map(({ path }) => `#include "${path}"`);
  const definitions = expressions.map(([name, expression]) => `const int shared_${name} = ${expression};`);
  // sink.h brings a private header of OpenSSL's, which must come first.
  const input = ['#include "time/sink.h"', ...headers, ...definitions].join("\n");
  const assembly = execFileSync(compiler, [...flags, "-S", "-emit-llvm", "-x", "c", "-", "-o", "-"], {
    input,
    encoding: "utf8",
  });
  return expressions.map(([name]) => [name, assembly.match(`@shared_${name} = .* i32 (-?\\d+)`)[1]]);
}

function toType(declaration) {
  if (/[*[]/.test(declaration)) return "Pointer";
  const [, enumeration] = /enum (\w+)/.exec(declaration) ?? [];
  if (enumeration !== undefined) return pascalCase(enumeration);
  if (/\b(int|long|size_t|double)\b/.test(declaration)) return "number";
  if (/\bvoid\b/.test(declaration)) return "void";
  throw new Error(`"${declaration.trim()}" has no TypeScript type`);
}

function signatures(mark) {
  const found = findAll(new RegExp(`^(.*)${mark}\\((\\w+)\\)\\(([^)]*)\\)`, "gm"));
  return new Map(
    found.map(([result, name, list]) => {
      const parameters = list === "void" ? [] : list.split(",");
      const typed = parameters.map((parameter) => `${declaredName(parameter)}: ${toType(parameter)}`);
      return [name, `  ${name}: (${typed.join(", ")}) => ${toType(result)};`];
    }),
  );
}

const [exported, imported] = [signatures("EXPORT"), signatures("IMPORT")];
const toInterface = (name, lines) => `export interface ${name} {\n${lines.join("\n")}\n}`;

function describeModule(file) {
  const module = new WebAssembly.Module(readFileSync(file));
  // Link-time optimisation can invent a call to a libc function after the linker has dropped it.
  const unexpected = WebAssembly.Module.imports(module).filter(({ name }) => !imported.has(name));
  if (unexpected.length > 0)
    throw new Error(`unexpected wasm imports in ${file}: ${unexpected.map(({ name }) => name)}`);
  const lines = WebAssembly.Module.exports(module).flatMap(({ name }) => exported.get(name) ?? []);
  return toInterface(`${pascalCase(basename(file, ".wasm"))}Exports`, lines);
}

const constants = [...findAll(/SHARE\((\w+)\)/g).flat(), ...enums.flatMap(({ members }) => members)];
const values = evaluate([...constants.map((name) => [name, name]), ...layouts]);
const toUnion = (members) => members.map((member) => `typeof ${member}`).join(" | ");

console.log(
  [
    "// Generated from wasm/ by scripts/generate-abi.mjs.",
    "/** An address in linear memory; 0 is NULL. */\nexport type Pointer = number;",
    ...values.map(([name, value]) => `export const ${name} = ${value};`),
    ...enums.map(({ name, members }) => `export type ${pascalCase(name)} = ${toUnion(members)};`),
    toInterface("Imports", [...imported.values()]),
    ...modules.map(describeModule),
  ].join("\n"),
);
