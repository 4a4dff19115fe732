/*
 * Memory BIOs. On each write OpenSSL moves all unread data to the front of its BUF_MEM. So it
 * gets a window onto the real one, which is slid up to the read position before a write: there
 * is then nothing to move, and seek, tell and reset see what they would have seen.
 */
#include "crypto/bio/bio_local.h"

#include <string.h>
#include <sys/param.h>

#include "bio/bios.h"
#include "bio/derive.h"
#include "runtime/errors.h"
#include "runtime/exports.h"

/* OpenSSL calls a larger size an invalid argument. */
#define LARGEST_BUF_MEM 0x5ffffffc

struct memory {
    BUF_MEM *storage;
    BUF_MEM window; /* always has room for the write at hand, so OpenSSL never reallocates it */
    size_t used;    /* how much of the storage may have held data since it was last cleared */
    int max_size;
};

/* In redirect/bss_mem.h. */
long memory_command(BIO *bio, int command, long number, void *pointer);

int EXPORT(memory_pending)(BIO *bio)
{
    return (int)memory_command(bio, BIO_CTRL_PENDING, 0, NULL);
}

char *EXPORT(memory_unread)(BIO *bio)
{
    char *data;

    memory_command(bio, BIO_CTRL_INFO, 0, &data);
    return data;
}

static void set_window(BIO *bio, size_t offset, size_t length)
{
    struct memory *memory = state_of(bio);
    BUF_MEM *storage = memory->storage;

    memory->window = (BUF_MEM){length, offset == 0 ? storage->data : storage->data + offset,
                               storage->max - offset, storage->flags};
    memory_command(bio, BIO_C_SET_BUF_MEM, BIO_NOCLOSE, &memory->window);
}

static int grow(BUF_MEM *storage, size_t size)
{
    if (size <= storage->max)
        return 1;
    if (size > LARGEST_BUF_MEM) {
        fail_out_of_memory();
        return 0;
    }
    /* The secure heap's reallocation keeps only `length` bytes. */
    storage->length = storage->max;
    return BUF_MEM_grow_clean(storage, size) != 0;
}

/* Returns where `size` more bytes go. */
char *EXPORT(memory_reserve)(BIO *bio, int size)
{
    struct memory *memory = state_of(bio);
    BUF_MEM *storage = memory->storage;
    size_t unread = (size_t)memory_pending(bio), needed = unread + (size_t)size;
    size_t offset = unread == 0 ? 0 : (size_t)(memory_unread(bio) - storage->data);

    BIO_clear_retry_flags(bio);
    if (memory->max_size >= 0 && needed > (size_t)memory->max_size) {
        fail(REASON_SINK_FULL, (int)needed);
        return NULL;
    }
    if (offset + needed > storage->max) {
        struct failure earlier = failure;

        /* Room for half the backlog again makes moves rare enough to cost a constant for each byte. */
        if (!grow(storage, needed + unread / 2)) {
            failure = earlier;
            if (!grow(storage, needed))
                return NULL;
        }
        memmove(storage->data, storage->data + offset, unread);
        offset = 0;
    }
    set_window(bio, offset, unread);
    if (memory->used < offset + needed)
        memory->used = offset + needed;
    return memory->window.data + unread;
}

/* What BIO_write does, for bytes that the wrapper has put into the room that it has just reserved. */
void EXPORT(memory_commit)(BIO *bio, int size)
{
    struct memory *memory = state_of(bio);

    set_window(bio, (size_t)(memory->window.data - memory->storage->data),
               memory->window.length + (size_t)size);
    bio->num_write += (uint64_t)size;
}

static int memory_write(BIO *bio, const char *data, int size)
{
    return memory_reserve(bio, size) == NULL ? -1 : base_of(bio)->bwrite_old(bio, data, size);
}

static void step_over(BIO *bio, int size)
{
    BIO_clear_retry_flags(bio);
    memory_command(bio, BIO_C_FILE_SEEK, memory_command(bio, BIO_C_FILE_TELL, 0, NULL) + size, NULL);
}

/* What BIO_read does, for bytes that the wrapper has copied out itself. */
void EXPORT(memory_consume)(BIO *bio, int size)
{
    step_over(bio, size);
    bio->num_read += (uint64_t)size;
}

/* What BIO_gets does, for a BIO that is not empty. The line stays where it is, for the wrapper to copy. */
int EXPORT(memory_take_line)(BIO *bio, int most)
{
    const char *unread = memory_unread(bio);
    int size = MIN(memory_pending(bio), most);
    const char *newline = memchr(unread, '\n', (size_t)size);

    size = newline == NULL ? size : (int)(newline - unread) + 1;
    step_over(bio, size);
    return size;
}

/* The size of the first whole line, whose first `searched` bytes hold no newline. 0: the end. -1: not yet. */
int EXPORT(memory_line_size)(BIO *bio, int searched)
{
    const char *unread = memory_unread(bio);
    int size = memory_pending(bio);
    const char *newline = size > searched ? memchr(unread + searched, '\n', (size_t)(size - searched)) : NULL;

    BIO_clear_retry_flags(bio);
    if (newline != NULL)
        return (int)(newline - unread) + 1;
    /* This is the value that BIO_set_mem_eof_return sets. */
    if (bio->num == 0)
        return size;
    BIO_set_retry_read(bio);
    return -1;
}

/* OpenSSL's gets reports the end whenever it is empty; a read knows whether more may come. */
static int memory_gets(BIO *bio, char *out, int size)
{
    return memory_pending(bio) == 0 ? base_of(bio)->bread_old(bio, out, size)
                                    : base_of(bio)->bgets(bio, out, size);
}

static long memory_ctrl(BIO *bio, int command, long number, void *pointer)
{
    struct memory *memory = state_of(bio);

    if (command != BIO_CTRL_RESET || BIO_test_flags(bio, BIO_FLAGS_NONCLEAR_RST))
        return base_of(bio)->ctrl(bio, command, number, pointer);
    /* OpenSSL clears the whole window: that must reach the data behind it, and need not reach the unused
     * room. */
    set_window(bio, 0, 0);
    memory->window.max = memory->used;
    long result = base_of(bio)->ctrl(bio, command, number, pointer);

    memory->used = 0;
    set_window(bio, 0, 0);
    return result;
}

static void memory_release(void *state)
{
    BUF_MEM_free(((struct memory *)state)->storage);
}

/* A negative `max_size` sets no limit. */
BIO *EXPORT(memory_new)(int secure, int max_size, int keep_on_reset)
{
    static const struct overrides overrides = {.write = memory_write,
                                               .gets = memory_gets,
                                               .ctrl = memory_ctrl,
                                               .release = memory_release,
                                               .state_size = sizeof(struct memory)};
    BIO *bio = derive(BIO_new(secure ? BIO_s_secmem() : BIO_s_mem()), &overrides);

    if (bio == NULL)
        return NULL;
    struct memory *memory = state_of(bio);

    memory->max_size = max_size;
    BIO_get_mem_ptr(bio, &memory->storage);
    (void)BIO_set_close(bio, BIO_NOCLOSE);
    set_window(bio, 0, 0);
    if (keep_on_reset)
        BIO_set_flags(bio, BIO_FLAGS_NONCLEAR_RST);
    return bio;
}

BIO *EXPORT(memory_new_read_only)(const char *data, int length)
{
    return BIO_new_mem_buf(length == 0 ? "" : data, length);
}

void EXPORT(memory_adopt)(BIO *bio, BUF_MEM *storage, char *data, int length)
{
    struct memory *memory = state_of(bio);

    BUF_MEM_free(memory->storage);
    memory->storage = storage;
    memory->used = storage->max;
    set_window(bio, (size_t)(data - storage->data), (size_t)length);
}

/* Hands over the unread data and leaves the BIO empty. */
int EXPORT(memory_detach)(BIO *bio, struct span *out)
{
    struct memory *memory = state_of(bio);
    BUF_MEM *fresh = BUF_MEM_new_ex(memory->storage->flags);

    if (fresh == NULL)
        return 0;
    *out = (struct span){memory->storage, memory_unread(bio), memory_pending(bio),
                         (fresh->flags & BUF_MEM_FLAG_SECURE) != 0};
    memory->storage = fresh;
    memory->used = 0;
    set_window(bio, 0, 0);
    return 1;
}
