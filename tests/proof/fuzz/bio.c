/* Chains of our BIOs. The input's bytes choose the chain, then each operation and its size. */
#include "bio/bios.h"
#include "bio/sources/callback.h"
#include "runtime/errors.h"
#include "fuzz.h"
#include "runtime/heap.h"

static const uint8_t *next, *end;

static int choose(int count)
{
    return next < end ? *next++ % count : 0;
}

/* The callback BIO's host: any count or a retry (-1) or an exception (-2), and at last the end. */
static int host_read(char *out, int size)
{
    int count = next < end ? choose(size + 3) - 2 : 0;

    for (int i = 0; i < count; i++)
        out[i] = (char)choose(256);
    return count;
}

static int host_write(const char *data, int size)
{
    int count = choose(size + 3) - 2;

    free(exact_copy(data, (size_t)size));
    return count == 0 ? -1 : count;
}

int host_call(BIO *bio, enum request request, const char *data, int size)
{
    if ((BIO_method_type(bio) & BIO_TYPE_FILTER) && choose(4) > 0)
        return ANSWER_PASS_ON;
    if (request == REQUEST_READ || request == REQUEST_GETS)
        return host_read((char *)data, size);
    return request == REQUEST_WRITE ? host_write(data, size) : request != REQUEST_EOF;
}

static int take_halves(int made, const struct halves *halves, BIO *ends[2])
{
    CHECK(made);
    ends[0] = halves->first;
    ends[1] = halves->second;
    return 0;
}

/* Two halves of a pair, or else one BIO twice. Returns whether it is a writable memory BIO. */
static int make_sink(BIO *ends[2])
{
    struct halves halves;
    struct span span;
    int kind = choose(8);

    if (kind == 0)
        return take_halves(pair_new(1 + choose(256), 1 + choose(256), &halves), &halves, ends);
    if (kind == 1)
        return take_halves(datagram_pair_new(2048, 4096, &halves), &halves, ends);
    ends[0] = ends[1] = kind == 2   ? datagram_new(choose(2) * 2048)
                        : kind == 3 ? callback_new(ROLE_SOURCE_SINK)
                        : kind == 4 ? memory_new_read_only((const char *)next, (int)(end - next))
                                    : memory_new(kind == 5, choose(256) * 64 - 1, choose(2));
    if (kind == 7 && buffer_new(choose(256), &span))
        memory_adopt(ends[0], span.storage, span.data, span.length);
    return kind > 4;
}

static BIO *make_filter(void)
{
    BIO *(*const plain[])(void) = {null_filter_new, buffer_filter_new, line_filter_new, read_filter_new};
    int kind = choose(8);

    return kind < 4    ? plain[kind]()
           : kind == 7 ? callback_new(ROLE_FILTER)
           : kind == 4 ? prefix_filter_new("> ", choose(256))
                       : base64_filter_new(kind - 5);
}

static void use_memory(BIO *bio, const char *data, int size)
{
    struct span span;
    int action = choose(6);
    char *room;

    if (action == 0 && size > 0 && (room = memory_reserve(bio, size)) != NULL) {
        memcpy(room, data, (size_t)size);
        memory_commit(bio, size);
    }
    if (action == 5 && BIO_pending(bio) > 0)
        CHECK(memory_take_line(bio, size) <= size);
    if (action == 1 && size <= BIO_pending(bio))
        memory_consume(bio, size);
    if (action == 2 && memory_detach(bio, &span))
        buffer_free(span.storage);
    if (action == 3)
        (void)BIO_set_mem_eof_return(bio, -choose(2));
    if (action == 4)
        CHECK(memory_line_size(bio, size % 8) <= BIO_pending(bio));
}

/* What the wrapper does to a filter for a new prefix, for a seek, and for bytes held further down. */
static void use_filter(BIO *bio, char *data, int size)
{
    int action = choose(3);

    if (action == 0 && strcmp(BIO_method_name(bio), "prefix") == 0) {
        data[size - 1] = '\0';
        CHECK(prefix_filter_set(bio, data, choose(256)) > 0);
    } else if (action == 1) {
        (void)BIO_seek(bio, choose(256));
        if (strcmp(BIO_method_name(bio), "buffer") == 0)
            buffer_drop_input(bio);
        if (BIO_method_type(bio) == BIO_TYPE_BASE64)
            base64_drop_input(bio);
        /* The read buffer filter seeks within what it holds. */
        CHECK(filter_input_size(bio) == 0 || strcmp(BIO_method_name(bio), "readbuffer") == 0);
    } else if (action == 2) {
        BIO *stand_in = callback_new(ROLE_FILTER);

        bio_insert(stand_in, BIO_next(bio));
        CHECK(bio_read(bio, data, size) <= size);
        BIO_pop(stand_in);
        BIO_free(stand_in);
    }
}

static void operate(BIO *bio, BIO *ends[2], int is_memory)
{
    static const int commands[] = {BIO_CTRL_RESET, BIO_CTRL_EOF, BIO_CTRL_PENDING, BIO_CTRL_WPENDING};
    int action = choose(9), size = (1 + choose(256)) << choose(7);
    char *data = exact_block((size_t)size);
    struct address addresses[2] = {{.size = 4}, {.size = 16}};

    for (int i = 0, period = 1 + choose(16); i < size; i++)
        data[i] = (char)(i < period ? choose(256) : data[i - period]);
    if (BIO_method_type(ends[0]) == BIO_TYPE_DGRAM_PAIR && choose(64) == 63)
        datagram_hang_up(ends[0]);
    if (action < 2)
        CHECK(BIO_write(action == 0 ? bio : ends[1], data, size) <= size);
    else if (action < 4)
        CHECK(BIO_read(action == 2 ? bio : ends[1], data, size) <= size);
    else if (action == 4 && size > 1)
        CHECK(bio_gets(bio, data, size) < size);
    else if (action == 5)
        bio_flush(bio);
    else if (action == 6)
        BIO_ctrl(bio, commands[choose(4)], 0, NULL);
    else if (action == 7 && bio != ends[0])
        use_filter(bio, data, size);
    else if (is_memory)
        use_memory(ends[0], data, size);
    else if (BIO_method_type(ends[0]) == BIO_TYPE_DGRAM_MEM ||
             BIO_method_type(ends[0]) == BIO_TYPE_DGRAM_PAIR)
        CHECK((choose(2) ? datagram_send(ends[0], data, size, addresses)
                         : datagram_receive(ends[1], data, size, addresses)) <= size);
    free(data);
    clear_failure();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (heap_used() == 0)
        CHECK(secure_heap_start(1 << 16));
    size_t used = heap_used();
    BIO *ends[2];

    next = data;
    end = data + size;
    int is_memory = make_sink(ends);
    BIO *bio = ends[0];

    for (int filters = choose(4); filters > 0; filters--)
        bio = BIO_push(make_filter(), bio);
    for (int operations = 0; next < end && operations < 64; operations++)
        operate(bio, ends, is_memory);
    if (ends[1] != ends[0])
        BIO_free(ends[1]);
    BIO_free_all(bio);
    clear_failure();
    CHECK(heap_used() == used && CRYPTO_secure_used() == 0);
    return 0;
}
