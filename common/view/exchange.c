#include "common/view/exchange.h"

const uint8_t kfr_type_folds[KFR_TYPES] = {
    0,
    ABS_X | ABS_Y,
    ABS_U | ABS_V,
    ABS_U,
    [KFR_TRICORN] = NEGATE_Y,
    NEGATE_Y | ABS_U,
    ABS_X | NEGATE_Y,
    ABS_Y | NEGATE_Y,
    ABS_X | NEGATE_Y | ABS_U,
    ABS_Y | NEGATE_Y | ABS_U,
};
