// Chooses which of a file's problems are errors, and which are only counted in a notice.
import type { BioError } from "../../certificates.js";

export interface Problem {
  error: BioError;
  line?: number | null;
  offset?: number;
}

/** What a command made of one file. */
export interface Contents<Entry> {
  entries: Entry[];
  problems: Problem[];
  /** Says what the file is, if it has neither. */
  explainAbsence(): BioError;
}

export type Notice = "archive" | "placeholder";

/** Why a file is read: the user named it, its name is that of a certificate file, or it merely lies in a folder. */
export type Interest = "named" | "certificate file" | "any file";

const CERTIFICATE_FILE = /\.(crt|cer|cert|pem|p12|pfx|jks|bcfks|ubr|keystore|truststore)$/i;

export function interestIn(member: string): Interest {
  return CERTIFICATE_FILE.test(member) ? "certificate file" : "any file";
}

function noticeFor({ reason, position }: BioError, interest: Interest, hasEntries: boolean): Notice | undefined {
  if (reason === "placeholder") return interest === "any file" ? reason : undefined;
  // An archive with a position was read in part, so the file's list would look whole and not be.
  const isPassedOver = reason === "archive" && position === undefined;
  return isPassedOver && (hasEntries || interest === "any file") ? reason : undefined;
}

export function judge(contents: Contents<unknown>, interest: Interest): { errors: Problem[]; notices: Set<Notice> } {
  const { entries, problems } = contents;
  const errors: Problem[] = [];
  const notices = new Set<Notice>();
  for (const problem of problems) {
    const notice = noticeFor(problem.error, interest, entries.length > 0);
    if (notice === undefined) errors.push(problem);
    else notices.add(notice);
  }
  if (entries.length === 0 && problems.length === 0 && interest !== "any file") {
    // In a folder, key.pem is as it should be, but an empty site.pem is a renewal that failed.
    const error = contents.explainAbsence();
    if (interest === "named" || error.reason !== "something else") errors.push({ error });
  }
  return { errors, notices };
}
