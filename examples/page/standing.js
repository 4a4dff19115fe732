// Where an entry stands today.
import { plural } from "./dom.js";

const DAY = 86_400_000;
const days = (milliseconds) => (milliseconds < DAY ? "less than a day" : plural(Math.floor(milliseconds / DAY), "day"));

/** Its state, which is also its card's class, and the words for it. */
export function standing({ start, end, revoked, isUnknown }, now) {
  if (revoked) return ["revoked", `Certificate revoked on ${revoked}`];
  if (isUnknown) return ["unknown", "The responder does not know the certificate"];
  if (!start) return ["undated", ""];
  if (end && now > end) return ["expired", `Expired ${days(now - end)} ago`];
  if (now < start) return ["early", `Not valid for another ${days(start - now)}`];
  if (!end) return ["current", "No next update is set"];
  return [end - now < 30 * DAY ? "ending" : "current", `Expires in ${days(end - now)}`];
}

export function summaryOf(entries, problems, locked, now) {
  const countOf = (state) => entries.filter((entry) => standing(entry, now)[0] === state).length;
  const verdicts = [
    countOf("revoked") > 0 && `${countOf("revoked")} revoked`,
    countOf("unknown") > 0 && `${countOf("unknown")} unknown to a responder`,
    `${countOf("expired")} expired`,
    `${countOf("ending")} expiring within 30 days`,
    countOf("early") > 0 && `${countOf("early")} not valid yet`,
  ];
  const counts = [
    `${entries.length} read`,
    problems > 0 && plural(problems, "problem"),
    locked > 0 && `${plural(locked, "store")} ${locked === 1 ? "needs" : "need"} a password`,
  ];
  const sentences = entries.length > 0 ? [verdicts, counts] : [counts];
  return sentences.map((parts) => `${parts.filter(Boolean).join(", ")}.`).join(" ");
}
