/* See code-tables.h.

   A code gets a type only if its library's documentation gives it that one
   meaning.  `not-found' and `protection' are about a named file, so other
   things get `nonexistent' and `security'.  */

#ifndef _GNU_SOURCE
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-*): for EAI_NODATA. */
#define _GNU_SOURCE
#endif

#include "guile-errors/code-tables.h"

#include "guile-errors/type-sets.h"

#include <netdb.h>

/* SQLITE_NOTFOUND is about an opcode, and not about a row.  */
const cnd_code_types cnd_sqlite_codes[] = {
  { 3, T (SECURITY) },           /* PERM */
  { 5, T (CONCURRENCY) },        /* BUSY */
  { 6, T (CONCURRENCY) },        /* LOCKED */
  { 7, NO_MEMORY },              /* NOMEM */
  { 8, T (SECURITY) },           /* READONLY */
  { 10, T (OS) },                /* IOERR */
  { 11, T (INPUT) },             /* CORRUPT */
  { 13, T (OUTPUT) },            /* FULL */
  { 14, T (FILE) },              /* CANTOPEN */
  { 15, T (CONCURRENCY) },       /* PROTOCOL */
  { 17, T (STATE) },             /* SCHEMA */
  { 18, T (RESTRICTION) },       /* TOOBIG */
  { 19, CND_BAD_VALUE },         /* CONSTRAINT */
  { 20, T (DOMAIN) | T (TYPE) }, /* MISMATCH */
  { 21, T (STATE) },             /* MISUSE */
  { 22, T (UNSUPPORTED) },       /* NOLFS */
  { 23, T (SECURITY) },          /* AUTH */
  { 25, BAD_RANGE },             /* RANGE */
  { 26, T (INPUT) },             /* NOTADB */
  { 0 },
};

const cnd_code_types cnd_sqlite_extended_codes[] = {
  { 266, T (INPUT) },           /* IOERR_READ */
  { 522, T (INPUT) },           /* IOERR_SHORT_READ */
  { 773, T (TIMEOUT) },         /* BUSY_TIMEOUT */
  { 778, T (OUTPUT) },          /* IOERR_WRITE */
  { 1555, T (ALREADY_EXISTS) }, /* CONSTRAINT_PRIMARYKEY */
  { 2067, T (ALREADY_EXISTS) }, /* CONSTRAINT_UNIQUE */
  { 2579, T (ALREADY_EXISTS) }, /* CONSTRAINT_ROWID */
  { 3082, NO_MEMORY },          /* IOERR_NOMEM */
  { 5898, T (NONEXISTENT) },    /* IOERR_DELETE_NOENT */
  { 0 },
};

const cnd_code_types cnd_git_codes[] = {
  { -3, T (NONEXISTENT) },             /* ENOTFOUND */
  { -4, T (ALREADY_EXISTS) },          /* EEXISTS */
  { -5, CND_BAD_VALUE },               /* EAMBIGUOUS */
  { -8, T (STATE) },                   /* EBAREREPO */
  { -9, T (STATE) },                   /* EUNBORNBRANCH */
  { -10, T (STATE) },                  /* EUNMERGED */
  { -11, T (STATE) },                  /* ENONFASTFORWARD */
  { -12, CND_BAD_VALUE },              /* EINVALIDSPEC */
  { -13, T (STATE) },                  /* ECONFLICT */
  { -14, T (CONCURRENCY) },            /* ELOCKED */
  { -15, T (CONCURRENCY) },            /* EMODIFIED */
  { -16, T (SECURITY) },               /* EAUTH */
  { -17, T (NETWORK) | T (SECURITY) }, /* ECERTIFICATE */
  { -18, T (STATE) },                  /* EAPPLIED */
  { -19, CND_BAD_VALUE },              /* EPEEL */
  { -20, T (EOF) },                    /* EEOF */
  { -21, CND_BAD_VALUE },              /* EINVALID */
  { -22, T (STATE) },                  /* EUNCOMMITTED */
  { -23, CND_BAD_VALUE },              /* EDIRECTORY */
  { -24, T (STATE) },                  /* EMERGECONFLICT */
  { -34, T (STATE) },                  /* EINDEXDIRTY */
  { -36, T (SECURITY) },               /* EOWNER */
  { -37, T (TIMEOUT) },                /* TIMEOUT */
  { -39, T (UNSUPPORTED) },            /* ENOTSUPPORTED */
  { -40, T (SECURITY) },               /* EREADONLY */
  { 0 },
};

const cnd_code_types cnd_git_classes[] = {
  { 1, NO_MEMORY },    /* NOMEMORY */
  { 2, T (OS) },       /* OS */
  { 12, T (NETWORK) }, /* NET */
  { 16, T (NETWORK) }, /* SSL */
  { 23, T (NETWORK) }, /* SSH */
  { 34, T (NETWORK) }, /* HTTP */
  { 0 },
};

const cnd_code_types cnd_gnutls_codes[] = {
  { -6, T (UNSUPPORTED) },                /* UNKNOWN_CIPHER_TYPE */
  { -8, T (NETWORK) | T (UNSUPPORTED) },  /* UNSUPPORTED_VERSION_PACKET */
  { -9, T (NETWORK) },                    /* UNEXPECTED_PACKET_LENGTH */
  { -12, T (NETWORK) },                   /* FATAL_ALERT_RECEIVED */
  { -15, T (NETWORK) },                   /* UNEXPECTED_PACKET */
  { -19, T (NETWORK) },                   /* UNEXPECTED_HANDSHAKE_PACKET */
  { -21, T (NETWORK) | T (UNSUPPORTED) }, /* UNKNOWN_CIPHER_SUITE */
  { -24, T (SECURITY) },                  /* DECRYPTION_FAILED */
  { -25, NO_MEMORY },                     /* MEMORY_ERROR */
  { -29, T (SECURITY) },                  /* EXPIRED */
  { -32, T (SECURITY) },                  /* INSUFFICIENT_CREDENTIALS */
  { -48, T (SECURITY) },                  /* KEY_USAGE_VIOLATION */
  { -49, T (NONEXISTENT) },               /* NO_CERTIFICATE_FOUND */
  { -53, T (NETWORK) | T (OUTPUT) },      /* PUSH_ERROR */
  { -54, T (NETWORK) | T (INPUT) },       /* PULL_ERROR */
  { -56, T (NONEXISTENT) },               /* REQUESTED_DATA_NOT_AVAILABLE */
  { -61, T (UNSUPPORTED) },               /* UNSUPPORTED_CERTIFICATE_TYPE */
  { -64, T (FILE) },                      /* FILE_ERROR */
  { -67, T (NONEXISTENT) },               /* ASN1_ELEMENT_NOT_FOUND */
  { -68, T (NONEXISTENT) },               /* ASN1_IDENTIFIER_NOT_FOUND */
  { -70, T (NONEXISTENT) },               /* ASN1_VALUE_NOT_FOUND */
  { -80, T (UNSUPPORTED) },               /* UNKNOWN_PK_ALGORITHM */
  { -89, T (SECURITY) },                  /* PK_SIG_VERIFY_FAILED */
  { -96, T (UNSUPPORTED) },               /* UNKNOWN_HASH_ALGORITHM */
  { -100, T (SECURITY) },                 /* MAC_VERIFY_FAILED */
  { -105, T (UNSUPPORTED) },              /* UNKNOWN_ALGORITHM */
  { -106, T (UNSUPPORTED) },              /* UNSUPPORTED_SIGNATURE_ALGORITHM */
  { -108, T (NETWORK) | T (SECURITY) },   /* UNSAFE_RENEGOTIATION_DENIED */
  { -110, T (NETWORK) | T (EOF) },        /* PREMATURE_TERMINATION */
  { -112, T (NETWORK) | T (SECURITY) },   /* CERTIFICATE_REQUIRED */
  { -209, T (ALREADY_EXISTS) },           /* CRYPTO_ALREADY_REGISTERED */
  { -217, T (SECURITY) },                 /* INSUFFICIENT_SECURITY */
  { -303, T (SECURITY) },                 /* PKCS11_PIN_ERROR */
  { -312, T (SECURITY) },                 /* PKCS11_PIN_EXPIRED */
  { -313, T (SECURITY) },                 /* PKCS11_PIN_LOCKED */
  { -319, T (NETWORK) | T (TIMEOUT) },    /* TIMEDOUT */
  { -322, T (UNSUPPORTED) },              /* ECC_UNSUPPORTED_CURVE */
  { -323, T (NONEXISTENT) },       /* PKCS11_REQUESTED_OBJECT_NOT_AVAILABLE */
  { -328, T (NETWORK) | T (EOF) }, /* SESSION_EOF */
  { -333, T (NONEXISTENT) },       /* TPM_KEY_NOT_FOUND */
  { -343, T (NETWORK) | T (SECURITY) }, /* AUTH_ERROR */
  { -348, T (NETWORK) | T (SECURITY) }, /* CERTIFICATE_VERIFICATION_ERROR */
  { -411, T (SECURITY) },               /* NOT_YET_ACTIVATED */
  { -428, T (ALREADY_EXISTS) },         /* DB_ENTRY_EXISTS */
  { -1250, T (UNSUPPORTED) },           /* UNIMPLEMENTED_FEATURE */
  { 0 },
};

/* EAI_AGAIN is any failure that may pass, and need not be a timeout.  */
const cnd_code_types cnd_resolver_codes[] = {
  { EAI_NONAME, T (NONEXISTENT) },
  { EAI_SERVICE, T (NONEXISTENT) },
  { EAI_BADFLAGS, CND_BAD_VALUE },
  { EAI_FAMILY, T (UNSUPPORTED) },
  { EAI_SOCKTYPE, T (UNSUPPORTED) },
  { EAI_MEMORY, NO_MEMORY },
  { EAI_SYSTEM, T (OS) },
#ifdef EAI_NODATA
  { EAI_NODATA, T (NONEXISTENT) },
#endif
#ifdef EAI_ADDRFAMILY
  { EAI_ADDRFAMILY, T (NONEXISTENT) },
#endif
  { 0 },
};
