// Names the folders that gave nothing. certbot's live/ holds only links, which a browser may leave out without a word.
import { plural } from "./dom.js";

const MOST_NAMED = 10;

const parentOf = (path) => path.slice(0, Math.max(path.lastIndexOf("/"), 0));

/** `folders` has the path of a dropped folder, and of each below it. Of an empty branch, only the top is named. */
export function faultsOfFolder(folders, readings) {
  const fruitful = new Set([""]);
  for (const [{ name }, { entries, stores }] of readings) {
    if (entries.length + stores.length === 0) continue;
    for (let path = parentOf(name); !fruitful.has(path); path = parentOf(path)) fruitful.add(path);
  }
  const barren = folders.filter((path) => !fruitful.has(path) && fruitful.has(parentOf(path)));
  if (barren.length === 0) return [];
  const more = barren.length > MOST_NAMED ? ` and ${plural(barren.length - MOST_NAMED, "more folder")}` : "";
  const names = barren.slice(0, MOST_NAMED).join(", ") + more;
  return [`no certificate was found in ${names}. Links are not followed, so choose the files that they lead to`];
}
