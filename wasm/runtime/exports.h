/* Marks what crosses a module's boundary. scripts/generate-abi.mjs writes the TypeScript side of each. */
#pragma once

#ifdef __wasm__
#define EXPORT(name) __attribute__((used, export_name(#name))) name
#define IMPORT(name) __attribute__((import_module("env"), import_name(#name))) name
#else
/* The sanitizer builds are native. */
#define EXPORT(name) name
#define IMPORT(name) name
#endif

/* Ahead of an enum or a struct in a header: the wrapper gets its values, or its offsets and size. */
#define SHARED

/* In a header: the wrapper gets this constant. */
#define SHARE(constant) _Static_assert((constant) == (int)(constant), #constant " must fit an int")
