/* Included ahead of OpenSSL's a_strex.c: name.c encodes, in place of the whole template encoder. */
#define i2d_ASN1_TYPE name_encode_value
/* Only reached with a flag that is never passed. */
#define ASN1_tag2str name_tag_text
