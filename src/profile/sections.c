/* The protocols that a profile can describe. */
#include "profile/section.h"

const struct section *const profile_sections[PROTOCOL_COUNT] = {
    [PROTOCOL_CANOPEN] = &canopen_section,
};
