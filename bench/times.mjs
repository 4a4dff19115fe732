import { GeneralizedTime, UTCTime } from "asn1js";
import jsrsasign from "jsrsasign";
import forge from "node-forge";
import { printTime } from "../dist/index.js";
import { asOpenssl, inProcess, judge, native, race, randomNumbers } from "./measure.mjs";

const COUNT = 8192;
const LENGTH = 24;

const random = randomNumbers(1);
const dates = Array.from(
  { length: COUNT },
  () => new Date(Date.UTC(1971, 0) + Math.floor(random() * 100 * 365 * 86_400) * 1000),
);
const toText = (date) =>
  `${date
    .toISOString()
    .replace(/\D/g, "")
    .slice(date.getUTCFullYear() < 2050 ? 2 : 0, 14)}Z`;
// Through JSON, for flat strings such as a program gets from its input.
const texts = JSON.parse(JSON.stringify(dates.map(toText)));

const output = new Uint8Array(COUNT * LENGTH);
const slots = texts.map((_, index) => output.subarray(index * LENGTH, (index + 1) * LENGTH));
const taken = () => {
  const copy = output.slice();
  output.fill(0);
  return copy;
};

function peer(name, toDate) {
  const pass = () => {
    for (let index = 0; index < COUNT; index++) {
      const [text, out] = [asOpenssl(toDate(texts[index])), slots[index]];
      for (let i = 0; i < text.length; i++) out[i] = text.charCodeAt(i);
    }
  };
  return inProcess(name, pass, taken);
}

function printAll() {
  for (let index = 0; index < COUNT; index++) printTime(texts[index], slots[index]);
}

const {
  ours,
  "native C recipe": recipe,
  ...peers
} = race("ASN.1 text to OpenSSL's text in a Uint8Array, each time", COUNT, dates.map(asOpenssl).join(""), [
  inProcess("ours", printAll, taken),
  native("native C recipe", "times", texts.join("\n"), 40),
  peer("node-forge", (text) =>
    text.length === 13 ? forge.asn1.utcTimeToDate(text) : forge.asn1.generalizedTimeToDate(text),
  ),
  peer("jsrsasign", (text) => jsrsasign.zulutodate(text)),
  peer("asn1js", (value) => new (value.length === 13 ? UTCTime : GeneralizedTime)({ value }).toDate()),
]);
judge("printTime against the native recipe", recipe / ours, "x faster", 1.5, 3);
judge("printTime against the fastest JavaScript peer", Math.min(...Object.values(peers)) / ours, "x faster", 3.5, 7);
