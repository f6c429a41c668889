/* Keeping pictures in --save-dir, within its limit of space. */
#pragma once

#include "cmd/mbserve/request/request.h"

/* Dies unless the folder can be written to. */
void saving_check(const struct server *server);

/* False, with the reply made an error, if the folder is full already. */
bool saving_has_room(const struct server *server, const char *name, struct reply *reply);

/* Saves the reply's body, all or nothing; or makes the reply an error. */
bool saving_keep(const struct server *server, const char *name, struct reply *reply);
