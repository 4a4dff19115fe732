/* Input that has been read, or can be, but that no caller has had yet. */
#include "crypto/bio/bio_local.h"

#include "bio/bios.h"

/* Of the two filters that have such a context. Not known by their type, which the prefix filter has too. */
static BIO_F_BUFFER_CTX *buffer_of(BIO *bio)
{
    int (*create)(BIO *) = bio->method->create;

    return create == BIO_f_buffer()->create || create == BIO_f_readbuffer()->create ? BIO_get_data(bio)
                                                                                    : NULL;
}

int EXPORT(filter_input_size)(BIO *bio)
{
    return buffer_of(bio) != NULL ? buffer_of(bio)->ibuf_len : 0;
}

/* After a seek further down, which OpenSSL's filters pass on without a thought for what they hold. */
void EXPORT(buffer_drop_input)(BIO *bio)
{
    buffer_of(bio)->ibuf_len = 0;
}

int visible_input(BIO *bio, char **data)
{
    for (; bio != NULL; bio = BIO_next(bio)) {
        int type = BIO_method_type(bio);

        if (filter_input_size(bio) > 0) {
            *data = buffer_of(bio)->ibuf + buffer_of(bio)->ibuf_off;
            return filter_input_size(bio);
        }
        if (type == BIO_TYPE_MEM)
            return (int)BIO_get_mem_data(bio, data);
        if (type == BIO_TYPE_BIO && BIO_pending(bio) > 0)
            return BIO_nread0(bio, data);
        /* What any other would make of the input below it can't be known. */
        if (type != BIO_TYPE_BUFFER && type != BIO_TYPE_LINEBUFFER && type != BIO_TYPE_NULL_FILTER)
            break;
    }
    return 0;
}

int64_t waiting_input(BIO *bio)
{
    int64_t count = 0;

    for (; bio != NULL && BIO_next(bio) != NULL && BIO_method_type(bio) != BIO_TYPE_BASE64;
         bio = BIO_next(bio))
        count += filter_input_size(bio);
    int pending = bio == NULL ? 0 : BIO_pending(bio);

    return pending > 0 ? count + pending : count;
}
