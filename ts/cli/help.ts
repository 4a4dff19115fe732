export const HELP = `Prints ASN.1 times and certificate dates exactly as OpenSSL does.

Usage:
  openssl-bio time VALUE...     ASN.1 text (150203005552Z), ISO 8601 or a printed date
  openssl-bio dates [FILE...]   each certificate and CRL; standard input if no FILE, or for -

Options:
  --format rfc822|iso8601   how times are printed (default: rfc822)
  --json                    print one JSON array
  --checkend SECONDS        with dates: exit with 1 if anything expires within SECONDS
  -h, --help                print this text
  --version                 print the versions of openssl-bio and OpenSSL

Exit status: 0 fine, 1 expiring, 2 an error in any input.
No signature or chain is verified.`;
