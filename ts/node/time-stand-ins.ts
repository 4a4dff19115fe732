// Takes the place of each file that time-extras.ts names, and loads them all when one is first needed.
import { BioError } from "../runtime/error.js";
import { adopt, importsOf, modules, supply } from "../runtime/module.js";
import type { LocalTime } from "../time/printed-forms.js";
import { loadLater } from "./load-later.js";
import type * as Extras from "./time-extras.js";

let extras: typeof Extras | undefined;

function locateExtras(): URL {
  return new URL("./time-extras.cjs", import.meta.url);
}

function timeExtras(): typeof Extras {
  extras ??= loadLater<typeof Extras>("time-extras.cjs", locateExtras, { BioError, adopt, importsOf, modules, supply });
  return extras;
}

export async function init(source?: object): Promise<void> {
  return timeExtras().init(source);
}

export function badTime(text: string): BioError {
  return timeExtras().badTime(text);
}

export function readPrintedForm(text: string): LocalTime {
  return timeExtras().readPrintedForm(text);
}
