/* The fields of new instances that are still to be set, by name.  Looking
   each of many names up in the lists of fields would take quadratic time.  */

#ifndef CND_INSTANCES_VACANCIES_H
#define CND_INSTANCES_VACANCIES_H

#include <libguile.h>
#include <stdbool.h>

/* The vacancies of INSTANCES, a list of blank instances; or #f if they have
   so few fields that a search is quicker.  */
SCM cnd_vacancies (SCM instances);

/* In each instance that has a field NAME, set the first such field that is
   vacant.  Return false, and set none, if there is no such instance, or if
   one of them has no such field left or had it set in some other way.  */
bool cnd_fill_vacancy (SCM vacancies, SCM name, SCM value);

/* No more than this many fields are few.  */
#define CND_FEW_FIELDS 64

#endif
