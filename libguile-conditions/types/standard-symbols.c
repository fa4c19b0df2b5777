/* See standard-symbols.h.  */

#include "types/standard-symbols.h"

#include "guile/records.h"
#include "support/lists.h"

static const struct
{
  const char *name;
  enum cnd_standard_type record;
  const char *situation;
} types[CND_SYMBOL_COUNT] = {
#define X(id, name, record, situation) { name, CND_##record, situation },
  CND_SYMBOL_TYPES (X)
#undef X
};

static SCM symbols[CND_SYMBOL_COUNT];

/* The symbol types of each record type.  This is not the inverse of the list
   above, since it has only what holds for every instance: Guile raises
   &i/o-filename for any failure on a file, not just for a bad name.  */
static const struct
{
  enum cnd_standard_type record;
  cnd_symbol_set symbols;
} record_symbols[] = {
  { CND_ASSERTION, CND_IS (ASSERT) },
  { CND_NON_CONTINUABLE, CND_IS (NON_CONTINUABLE) },
  { CND_RESTRICTION, CND_IS (RESTRICTION) },
  { CND_LEXICAL, CND_IS (READ) | CND_IS (LEXICAL) },
  { CND_SYNTAX, CND_IS (SYNTAX) },
  { CND_UNDEFINED, CND_IS (UNDEFINED) },
  { CND_IO_READ, CND_IS (INPUT) },
  { CND_IO_WRITE, CND_IS (OUTPUT) },
  { CND_IO_POSITION, CND_IS (INVALID_POSITION) },
  { CND_IO_FILENAME, CND_IS (FILE) },
  { CND_IO_PROTECTION, CND_IS (PROTECTION) | CND_IS (OS) },
  { CND_IO_EXISTS, CND_IS (ALREADY_EXISTS) | CND_IS (OS) },
  { CND_IO_MISSING, CND_IS (NOT_FOUND) | CND_IS (NONEXISTENT) | CND_IS (OS) },
  { CND_IO_DECODING, CND_IS (ENCODING) },
  { CND_IO_ENCODING, CND_IS (ENCODING) },
};

/* These are known by their names and parents, to spare loading their
   modules: (rnrs arithmetic flonums), and SRFI 18.  */
static const struct
{
  const char *name;
  enum cnd_standard_type parent;
  cnd_symbol_set symbols;
} named[] = {
  { "&no-infinities", CND_RESTRICTION, CND_IS (NO_INFINITIES) },
  { "&no-nans", CND_RESTRICTION, CND_IS (NO_NANS) },
  { "&join-timeout-exception", CND_ERROR, CND_IS (TIMEOUT) },
  { "&terminated-thread-exception", CND_ERROR, CND_IS (TERMINATION) },
  { "&abandoned-mutex-exception", CND_ERROR, CND_IS (CONCURRENCY) },
  { "&uncaught-exception", CND_VIOLATION, CND_IS (UNCAUGHT) },
};

#define NAMED_COUNT (sizeof named / sizeof *named)

static SCM record_names[NAMED_COUNT];

cnd_symbol_set
cnd_symbols_by_name (SCM name, SCM ancestor)
{
  for (size_t i = 0; i < NAMED_COUNT; i++)
    if (scm_is_eq (name, record_names[i])
        && cnd_is_subtype (ancestor, cnd_standard[named[i].parent]))
      return named[i].symbols;
  return 0;
}

static cnd_symbol_set
symbols_by_name (SCM type)
{
  return cnd_symbols_by_name (cnd_type_name (type), type);
}

bool
cnd_holds_uncaught (SCM type)
{
  return symbols_by_name (type) == CND_IS (UNCAUGHT);
}

cnd_symbol_set
cnd_symbol_set_of (SCM symbol)
{
  for (unsigned i = 0; i < CND_SYMBOL_COUNT; i++)
    if (scm_is_eq (symbol, symbols[i]))
      return (cnd_symbol_set)1 << i;
  return 0;
}

cnd_symbol_set
cnd_symbol_set_of_list (SCM list)
{
  cnd_symbol_set set = 0;
  SCM symbol;
  for (cnd_cursor at = cnd_cursor_at (list); cnd_cursor_next (&at, &symbol);)
    set |= cnd_symbol_set_of (symbol);
  return set;
}

SCM
cnd_symbol_set_to_list (cnd_symbol_set set)
{
  SCM list = SCM_EOL;
  for (unsigned i = CND_SYMBOL_COUNT; i-- > 0;)
    if ((set >> i) & 1)
      list = scm_cons (symbols[i], list);
  return list;
}

cnd_record_set
cnd_implied_records (cnd_symbol_set set)
{
  cnd_record_set records = set & CND_IS (READ) ? CND_RECORD (LEXICAL) : 0;
  for (; set != 0; set &= set - 1)
    records |= (cnd_record_set)1 << types[__builtin_ctzll (set)].record;
  return records;
}

cnd_symbol_set
cnd_implied_symbols (SCM type)
{
  cnd_symbol_set set = 0;
  for (size_t i = 0; i < sizeof record_symbols / sizeof *record_symbols; i++)
    if (cnd_is_subtype (type, cnd_standard[record_symbols[i].record]))
      set |= record_symbols[i].symbols;
  return set | symbols_by_name (type);
}

SCM
cnd_describe_symbol_types (void)
{
  SCM list = SCM_EOL;
  for (unsigned i = CND_SYMBOL_COUNT; i-- > 0;)
    list = scm_acons (symbols[i], scm_from_utf8_string (types[i].situation),
                      list);
  return list;
}

void
cnd_init_symbol_types (void)
{
  for (unsigned i = 0; i < CND_SYMBOL_COUNT; i++)
    symbols[i] = scm_from_utf8_symbol (types[i].name);
  for (size_t i = 0; i < NAMED_COUNT; i++)
    record_names[i] = scm_from_utf8_symbol (named[i].name);
}
