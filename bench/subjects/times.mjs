import { GeneralizedTime, UTCTime } from "asn1js";
import jsrsasign from "jsrsasign";
import forge from "node-forge";
import { asOpenssl, inProcess, library, native, race, randomTimes } from "../measure.mjs";

const { formatTime, printTime, WasmBuffer } = library;

const COUNT = 8192;
const LENGTH = 24;

const { dates, texts } = randomTimes(COUNT);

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

const inWasm = new WasmBuffer(LENGTH);
function printAllInWasm() {
  for (let index = 0; index < COUNT; index++) printTime(texts[index], inWasm);
}

let formatted = "";
function formatAll() {
  for (let index = 0; index < COUNT; index++) formatted = formatTime(texts[index]);
}

/** For a contender that keeps only its last result. */
const last = { expected: asOpenssl(dates.at(-1)) };

race("ASN.1 text to OpenSSL's text in a Uint8Array, each time", COUNT, dates.map(asOpenssl).join(""), [
  inProcess("ours", printAll, taken),
  { ...inProcess("ours, into a WasmBuffer", printAllInWasm, () => inWasm.bytes), ...last },
  { ...inProcess("ours, formatTime", formatAll, () => formatted), ...last },
  native("native C recipe", "times", texts.join("\n"), 40),
  peer("node-forge", (text) =>
    text.length === 13 ? forge.asn1.utcTimeToDate(text) : forge.asn1.generalizedTimeToDate(text),
  ),
  peer("jsrsasign", (text) => jsrsasign.zulutodate(text)),
  peer("asn1js", (value) => new (value.length === 13 ? UTCTime : GeneralizedTime)({ value }).toDate()),
]);
inWasm.free();
