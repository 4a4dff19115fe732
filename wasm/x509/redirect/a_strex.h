/* Included ahead of OpenSSL's a_strex.c: name.c encodes, in place of the whole template encoder. */
#define i2d_ASN1_TYPE name_encode_value
/* Only reached with a flag that is never passed. */
#define ASN1_tag2str name_tag_text
/* OpenSSL's printf would be a ninth of the module. */
#define BIO_snprintf name_format_escape
/* It only ever prints into a sink, a character at a time. */
#define BIO_write sink_put
