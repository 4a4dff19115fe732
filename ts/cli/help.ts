export const HELP = `Prints ASN.1 times and certificate dates exactly as OpenSSL does.

Usage:
  openssl-bio dates [PATH...]  each certificate and CRL in files and folders
  openssl-bio times [PATH...]  every date, also of OCSP responses, timestamps
                               and signatures
  openssl-bio time VALUE...    one time: ASN.1 text, ISO 8601 or a printed date

With no PATH, or for -, standard input is read. Files in gzip are opened.

Options:
  --checkend 30d|12h|3600  exit with 1 if anything expires within that time,
                           and with 2 if a certificate may have been missed or
                           is not valid yet
  --checkend 33%           the same, within that share of its own lifetime
  --at-most 30d            cap that share, for certificates that live long
  --quiet                  with --checkend or --strict: print only what is
                           expiring, and errors
  --strict                 check even with no --checkend, and exit with 2 for a
                           shortened certificate too
  --exclude PATTERN        skip matching files and folders; may be repeated
  --ignore PATTERN         leave out certificates of that name or serial
                           number; may be repeated
  --unique                 list each object once, and count its other places
  -n, --line-number        give the line of each certificate or other object
  --password-file FILE     passwords to try on PKCS#12 stores, one on each line
  --details                with dates: add the CA flag, key, signature
                           algorithm, usages and SHA-256 fingerprint
  --table                  with dates: one row each, soonest expiry first
  --json                   print one JSON array
  --format rfc822|iso8601  how times are printed (default: rfc822)
  -h, --help               print this text
  --version                print the versions of openssl-bio and OpenSSL

Examples:
  openssl-bio dates /etc/ssl/certs --table
  openssl-bio dates . --checkend 30d --quiet -n --exclude node_modules
  openssl-bio dates keystore.p12 --password-file passwords.txt
  openssl-bio times response.ocsp --checkend 12h
  openssl-bio time 150203005552Z

Exit status: 0 fine, 1 expiring, 2 an error in any input.
The command verifies no signature or chain.`;
