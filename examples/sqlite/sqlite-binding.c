/* A small SQLite binding, whose failures are typed conditions:

     &sqlite (code)
       &sqlite-constraint  &sqlite-busy  &sqlite-syntax  &sqlite-cannot-open

   Each holds its SQL as a C pointer.  Everything that needs releasing is
   registered with dynwind before anything can raise.  */

#include <guile-conditions.h>
#include <sqlite3.h>
#include <string.h>

void init_sqlite_binding (void);

static SCM database_type;
static SCM general_error;
static SCM constraint_error;
static SCM busy_error;
static SCM syntax_error;
static SCM cannot_open_error;

static const gcond_pointer_kind sql_text = { "sql-text", sqlite3_free };

static SCM
type_for (int code, const char *message)
{
  switch (code)
    {
    case SQLITE_CONSTRAINT:
      return constraint_error;
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
      return busy_error;
    case SQLITE_CANTOPEN:
      return cannot_open_error;
    default:
      /* SQLite has no code for this, and does not translate its messages.  */
      return strstr (message, "syntax error") != NULL
                     || strstr (message, "incomplete input") != NULL
                 ? syntax_error
                 : general_error;
    }
}

/* The latest failure on DB, in SQL if that is not NULL.  */
static SCM
failure (const char *who, sqlite3 *db, const char *sql)
{
  const int code = sqlite3_errcode (db);
  const char *message = sqlite3_errmsg (db);
  SCM condition = gcond_with_message (
      gcond_make (type_for (code, message), "code", scm_from_int (code), NULL),
      who, message);
  return sql == NULL ? condition
                     : gcond_attach_pointer (condition, &sql_text,
                                             sqlite3_mprintf ("%s", sql));
}

static void
close_connection (void *db)
{
  sqlite3_close_v2 (db);
}

static void
finalize_statement (void *statement)
{
  sqlite3_finalize (statement);
}

static SCM
close_database (SCM database)
{
  scm_assert_foreign_object_type (database_type, database);
  close_connection (scm_foreign_object_ref (database, 0));
  scm_foreign_object_set_x (database, 0, NULL);
  return SCM_UNSPECIFIED;
}

static void
finalize_database (SCM database)
{
  close_database (database);
}

static const char *
dynwind_text (SCM string)
{
  char *text = scm_to_utf8_string (string);
  scm_dynwind_free (text);
  return text;
}

static SCM
open_database (SCM name)
{
  sqlite3 *db = NULL;
  scm_dynwind_begin (0);
  const int code = sqlite3_open (dynwind_text (name), &db);
  scm_dynwind_unwind_handler (close_connection, db, 0);
  if (code != SQLITE_OK)
    gcond_raise (
        gcond_compose (failure ("sqlite-open", db, NULL),
                       gcond_make_symbolic ("file", "what", name, NULL)));
  SCM database = scm_make_foreign_object_1 (database_type, db);
  scm_dynwind_end ();
  return database;
}

static SCM
column (sqlite3_stmt *statement, int index)
{
  switch (sqlite3_column_type (statement, index))
    {
    case SQLITE_NULL:
      return SCM_BOOL_F;
    case SQLITE_INTEGER:
      return scm_from_int64 (sqlite3_column_int64 (statement, index));
    case SQLITE_FLOAT:
      return scm_from_double (sqlite3_column_double (statement, index));
    default:
      {
        const char *text
            = (const char *)sqlite3_column_text (statement, index);
        return scm_from_utf8_string (text != NULL ? text : "");
      }
    }
}

static SCM
row (sqlite3_stmt *statement)
{
  SCM values = SCM_EOL;
  for (int i = sqlite3_column_count (statement); i-- > 0;)
    values = scm_cons (column (statement, i), values);
  return values;
}

/* Run the statement at the start of *SQL, and move *SQL past it.  */
static SCM
run_statement (sqlite3 *db, const char **sql)
{
  const char *const start = *sql;
  sqlite3_stmt *statement = NULL;
  if (sqlite3_prepare_v2 (db, start, -1, &statement, sql) != SQLITE_OK)
    gcond_raise (failure ("sqlite-query", db, start));
  if (statement == NULL)
    return SCM_EOL;

  SCM rows = SCM_EOL;
  scm_dynwind_begin (0);
  scm_dynwind_unwind_handler (finalize_statement, statement,
                              SCM_F_WIND_EXPLICITLY);
  for (int code = sqlite3_step (statement); code != SQLITE_DONE;
       code = sqlite3_step (statement))
    if (code == SQLITE_ROW)
      rows = scm_cons (row (statement), rows);
    else
      gcond_raise (failure ("sqlite-query", db, sqlite3_sql (statement)));
  scm_dynwind_end ();
  return rows;
}

static SCM
query (SCM database, SCM text)
{
  scm_assert_foreign_object_type (database_type, database);
  sqlite3 *db = scm_foreign_object_ref (database, 0);
  if (db == NULL)
    gcond_raise (gcond_with_message (gcond_make_symbolic ("closed", NULL),
                                     "sqlite-query",
                                     "the database is closed"));

  SCM rows = SCM_EOL;
  scm_dynwind_begin (0);
  for (const char *sql = dynwind_text (text); *sql != '\0';)
    rows = scm_append_x (scm_list_2 (run_statement (db, &sql), rows));
  scm_dynwind_end ();
  scm_remember_upto_here_1 (database);
  return scm_reverse_x (rows, SCM_EOL);
}

static SCM
error_sql (SCM condition)
{
  const char *sql = gcond_pointer (condition, &sql_text);
  SCM text = sql != NULL ? scm_from_utf8_string (sql) : SCM_BOOL_F;
  scm_remember_upto_here_1 (condition);
  return text;
}

static SCM
memory_used (void)
{
  return scm_from_int64 (sqlite3_memory_used ());
}

static SCM
define_subtype (const char *name)
{
  return scm_variable_ref (
      scm_c_define (name, gcond_make_type (name, general_error, NULL)));
}

void
init_sqlite_binding (void)
{
  /* sqlite3_close_v2 came with 3.7.14.  */
  gcond_require_version ("SQLite", sqlite3_libversion (),
                         gcond_version_constraint ("^3.7.14"));

  general_error = gcond_make_type ("&sqlite", gcond_standard_type ("&error"),
                                   "code", NULL);
  scm_c_define ("&sqlite", general_error);
  constraint_error = define_subtype ("&sqlite-constraint");
  busy_error = define_subtype ("&sqlite-busy");
  syntax_error = define_subtype ("&sqlite-syntax");
  cannot_open_error = define_subtype ("&sqlite-cannot-open");

  database_type = scm_make_foreign_object_type (
      scm_from_utf8_symbol ("database"),
      scm_list_1 (scm_from_utf8_symbol ("db")), finalize_database);
  scm_c_define_gsubr ("sqlite-open", 1, 0, 0, open_database);
  scm_c_define_gsubr ("sqlite-close", 1, 0, 0, close_database);
  scm_c_define_gsubr ("sqlite-query", 2, 0, 0, query);
  scm_c_define_gsubr ("sqlite-error-sql", 1, 0, 0, error_sql);
  scm_c_define_gsubr ("sqlite-memory-used", 0, 0, 0, memory_used);
}
