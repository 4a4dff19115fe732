#include <arpa/inet.h>

#include "oracle.h"

static BIO_ADDR *at_port(int port)
{
    BIO_ADDR *address = BIO_ADDR_new();

    BIO_ADDR_rawmake(address, AF_INET, (unsigned char[]){192, 0, 2, 1}, 4, htons((unsigned short)port));
    return address;
}

int send_datagram(BIO *bio, void *data, int size, int port)
{
    BIO_MSG message = {
        .data = data, .data_len = (size_t)size, .local = at_port(port), .peer = at_port(port + 1)};
    size_t sent;

    return BIO_sendmmsg(bio, &message, sizeof(message), 1, 0, &sent) ? size : -1;
}

int receive_datagram(BIO *bio, void *out, int size, int ports[2])
{
    BIO_MSG message = {
        .data = out, .data_len = (size_t)size, .local = BIO_ADDR_new(), .peer = BIO_ADDR_new()};
    size_t received;

    if (!BIO_recvmmsg(bio, &message, sizeof(message), 1, 0, &received))
        return -1;
    ports[0] = ntohs(BIO_ADDR_rawport(message.local));
    ports[1] = ntohs(BIO_ADDR_rawport(message.peer));
    return (int)message.data_len;
}
