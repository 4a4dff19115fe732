export const HELP = `Prints ASN.1 times and certificate dates exactly as OpenSSL does.

Usage:
  openssl-bio dates [PATH...]   each certificate and CRL in files and folders
  openssl-bio times [PATH...]   every date, also of OCSP responses, timestamps and signatures
  openssl-bio time VALUE...     ASN.1 text (150203005552Z), ISO 8601 or a printed date

With no PATH, or for -, standard input is read.

Options:
  --table                   with dates: one row each, soonest expiry first
  --checkend 30d|12h|3600   with dates: exit with 1 if anything expires within that time
  --format rfc822|iso8601   how times are printed (default: rfc822)
  --json                    print one JSON array
  -h, --help                print this text
  --version                 print the versions of openssl-bio and OpenSSL

Exit status: 0 fine, 1 expiring, 2 an error in any input.
No signature or chain is verified.`;
