// The files of the Node build meet here, since to import each other would add a tenth to the first answer.

/** The bundling defines it. */
declare const SOURCE_HASH: string;

/** Tells one build of the package from another. */
export const BUILD: string = SOURCE_HASH;

/** What a file of this build has left under `name`. If none has, leaves `own` there and returns that. */
export function firstOf<Value>(name: string, own: Value): Value {
  const key = Symbol.for(`openssl-bio ${BUILD} ${name}`);
  // This changes no value that is there, and doesn't throw if the global object is sealed.
  Reflect.defineProperty(globalThis, key, { value: own });
  return (globalThis as Record<symbol, Value>)[key] ?? own;
}
