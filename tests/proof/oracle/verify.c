/* X509_verify_cert, as `openssl verify -partial_chain -auth_level 2 -policy_check -policy 2.5.29.32.0` calls
 * it. */
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>

#include "oracle.h"

static STACK_OF(X509) * given;
static X509_STORE_CTX_check_issued_fn usual_check;

/* OpenSSL does not go back on its choice of an issuer, so to judge one path it is offered no other. */
static int issues_in_order(X509_STORE_CTX *context, X509 *certificate, X509 *issuer)
{
    for (int i = 1; i < sk_X509_num(given); i++) {
        if (sk_X509_value(given, i - 1) == certificate && sk_X509_value(given, i) == issuer)
            return usual_check(context, certificate, issuer);
    }
    return certificate == issuer && usual_check(context, certificate, issuer);
}

static int verify(const char *purpose, long time, int anchors, int is_path)
{
    STACK_OF(X509) *untrusted = sk_X509_dup(given), *trusted = sk_X509_new_null();
    X509_STORE *store = X509_STORE_new();
    X509_STORE_CTX *context = X509_STORE_CTX_new();

    while (anchors-- > 0)
        sk_X509_unshift(trusted, sk_X509_pop(untrusted));
    sk_X509_shift(untrusted);
    X509_STORE_CTX_init(context, store, NULL, NULL);
    usual_check = X509_STORE_CTX_get_check_issued(context);
    if (is_path)
        X509_STORE_set_check_issued(store, issues_in_order);
    X509_STORE_CTX_init(context, store, sk_X509_value(given, 0), untrusted);
    X509_STORE_CTX_set0_trusted_stack(context, trusted);
    X509_VERIFY_PARAM *settings = X509_STORE_CTX_get0_param(context);

    X509_VERIFY_PARAM_set_flags(settings, X509_V_FLAG_PARTIAL_CHAIN | X509_V_FLAG_POLICY_CHECK);
    X509_VERIFY_PARAM_add0_policy(settings, OBJ_nid2obj(NID_any_policy));
    X509_VERIFY_PARAM_set_auth_level(settings, 2);
    X509_VERIFY_PARAM_set_purpose(settings,
                                  X509_PURPOSE_get_id(X509_PURPOSE_get0(X509_PURPOSE_get_by_sname(purpose))));
    X509_VERIFY_PARAM_set_time(settings, time);
    int error = X509_verify_cert(context) > 0 ? 0 : X509_STORE_CTX_get_error(context) + 1000;

    X509_STORE_CTX_free(context);
    X509_STORE_free(store);
    sk_X509_free(trusted);
    sk_X509_free(untrusted);
    return error;
}

/*
 * The data is the purpose's name, a NUL, the leaf, the others, and `first` anchors; `second` is the time. For
 * "path", each certificate may be issued only by the next. Answers 0, or 1000 and OpenSSL's error; nothing if
 * one can't be loaded.
 */
int answer_verify(const struct question *question)
{
    if (!asks(question, "verify") && !asks(question, "path"))
        return 0;
    const char *purpose = (const char *)question->data;
    const unsigned char *der = question->data + strlen(purpose) + 1, *end = question->data + question->size;

    given = sk_X509_new_null();
    for (X509 *next; der < end && (next = d2i_X509(NULL, &der, end - der)) != NULL;)
        sk_X509_push(given, next);
    if (der == end)
        put_number(verify(purpose, question->second, (int)question->first, asks(question, "path")));
    sk_X509_pop_free(given, X509_free);
    return 1;
}
