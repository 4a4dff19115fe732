/* Marks what crosses the module's boundary. ts/runtime/abi.ts is the other side of each. */
#pragma once

#ifdef __wasm__
#define EXPORT(name) __attribute__((used, export_name(#name))) name
#define IMPORT(name) __attribute__((import_module("env"), import_name(#name))) name
#else
/* The sanitizer builds are native. */
#define EXPORT(name) name
#define IMPORT(name) name
#endif
