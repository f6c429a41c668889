/* What each path answers. mbserve(1) describes them. */
#pragma once

#include "cmd/mbserve/request/request.h"

typedef void route_function(const struct request *request, struct reply *reply);

route_function route_picture, route_pipeline, route_looks, route_film, route_find, route_import,
    route_parameters, route_choices, route_page;
