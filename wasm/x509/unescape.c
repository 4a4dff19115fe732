/* No format is parsed: any format's escapes are undone anywhere, since none of them can occur within base64.
 */
#include "x509/unescape.h"

#include <string.h>

#include "x509/digits.h"

/* One escape: how many characters it has, and what it stands for. A length of 0 is no escape. */
struct escape {
    int length, value;
};

/*
 * All that matters is ASCII, so UTF-16 and UTF-32 are read by dropping their NULs. Unlike trusting a
 * byte-order mark, that also reads files of different encodings that were joined. Other NULs part words.
 */
static unsigned char *drop_nuls(unsigned char *start, const unsigned char *end)
{
    unsigned char *out = start;
    long since_nul = 2;

    for (const unsigned char *next = start; next < end;) {
        const unsigned char *first = next;

        if (*next != 0) {
            *out++ = *next++;
            since_nul++;
            continue;
        }
        while (next < end && *next == 0)
            next++;
        int alternates = since_nul == 1 || (end - next > 1 && next[1] == 0);

        /* Padding, as after a member of a tar file: no value goes on across it. */
        if (next - first > 3)
            *out++ = ';';
        if (next - first > 3 || !alternates)
            *out++ = '\n';
        since_nul = 0;
    }
    return out;
}

static struct escape hex_escape(struct der text, int prefix, int digits)
{
    int value = 0;

    for (int i = prefix; i < prefix + digits; i++) {
        if (i >= der_size(text) || hex_value(text.next[i]) < 0)
            return (struct escape){0, 0};
        value = value * 16 + hex_value(text.next[i]);
    }
    return (struct escape){prefix + digits, value};
}

/* JSON, YAML, the shell and source code. */
static struct escape backslash_escape(struct der text)
{
    int letter = text.next[1];

    if (letter == 'u')
        return hex_escape(text, 2, 4);
    if (letter == 'n' || letter == 'r')
        return (struct escape){2, letter == 'n' ? '\n' : '\r'};
    /* What follows "\x" is left to be read as hex. */
    if (letter == 't' || letter == 'x')
        return (struct escape){2, ' '};
    return (struct escape){is_alphanumeric(letter) ? 0 : 2, letter};
}

/* XML and HTML. Of the named ones, only "&amp;" and "&lt;" matter. */
static struct escape reference(struct der text)
{
    int is_number = text.next[1] == '#', length = 1 + is_number, base = 10, value = 0;

    for (; length < der_size(text) && length < 10 && is_alphanumeric(text.next[length]); length++) {
        if (length == 2 && (text.next[2] | 0x20) == 'x')
            base = 16;
        else if (is_number)
            value = (value * base + (hex_value(text.next[length]) & 15)) & 0xffffff;
    }
    if (length < 3 || length == der_size(text) || text.next[length] != ';')
        return (struct escape){0, 0};
    if (!is_number)
        value = memcmp(text.next, "&amp", 4) == 0  ? '&'
                : memcmp(text.next, "&lt", 3) == 0 ? '<'
                : text.next[1] == 'q'              ? '"'
                                                   : ' ';
    return (struct escape){length + 1, value};
}

/* "<br>", "<br/>" and "<br />". The ">" is filler, and may itself be escaped. */
static struct escape line_break_tag(struct der text)
{
    int length = 3;

    if (der_size(text) < 4 || (text.next[1] | 0x20) != 'b' || (text.next[2] | 0x20) != 'r' ||
        is_alphanumeric(text.next[3]))
        return (struct escape){0, 0};
    while (length < der_size(text) && length < 5 && (text.next[length] == ' ' || text.next[length] == '/'))
        length++;
    return (struct escape){length, '\n'};
}

/* Only the characters that mail programs quote in PEM: "=" is too common to be taken for an escape elsewhere.
 */
static struct escape quoted_printable(struct der text)
{
    struct escape escape = hex_escape(text, 1, 2);

    if (escape.length == 0 || text.next[2] >= 'a' || !IS_ONE_OF(escape.value, "\t\n\r ="))
        escape.length = 0;
    return escape;
}

static struct escape escape_at(struct der text)
{
    switch (der_size(text) > 1 ? *text.next : 0) {
    case '%':
        return hex_escape(text, 1, 2);
    case '\\':
        return backslash_escape(text);
    case '&':
        return reference(text);
    case '<':
        return line_break_tag(text);
    case '=':
        return quoted_printable(text);
    default:
        return (struct escape){0, 0};
    }
}

static int ends_with(const unsigned char *start, const unsigned char *end, const char *word, long length)
{
    return end - start >= length && memcmp(end - length, word, (size_t)length) == 0;
}

unsigned char *unescape(unsigned char *start, unsigned char *end)
{
    unsigned char *out = start;
    /* A form's encoding writes a space as "+", which a PEM block's BEGIN line shows. */
    int plus_is_space = 0;

    if (memchr(start, 0, (size_t)(end - start)) != NULL)
        end = drop_nuls(start, end);
    for (unsigned char *next = start; next < end;) {
        if (is_alphanumeric(*next)) {
            *out++ = *next++;
            continue;
        }
        struct escape escape = escape_at((struct der){next, end});

        if (escape.length > 0) {
            next += escape.length;
            /* What it stood for may begin another escape, as in "%250A" or JSON within JSON. */
            if (escape.value < 0x80 && IS_ONE_OF(escape.value, "%\\&<"))
                *--next = (unsigned char)escape.value;
            else
                *out++ = escape.value < 0x100 ? (unsigned char)escape.value : ' ';
            continue;
        }
        int is_space = *next == '+' && (plus_is_space || ends_with(start, out, "-BEGIN", 6));

        if (is_space)
            plus_is_space = !ends_with(start, out, "-END", 4);
        *out++ = is_space ? ' ' : *next;
        next++;
    }
    return out;
}
