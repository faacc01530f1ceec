/* Tells when a master is in a brisk exchange of frames, so that the bus may wait for its next. */
#ifndef DAEMON_DIALOGUE_H
#define DAEMON_DIALOGUE_H

#include <stdbool.h>
#include <stdint.h>

struct dialogue {
    int64_t heard_ns;
    unsigned turn; /* of the loop, which has been held up since the next member */
    int64_t turn_ns;
};

/* After each batch of frames. A wait never makes the devices miss their deadline. */
bool dialogue_goes_on(struct dialogue *dialogue, unsigned turn, int64_t now_ns,
                      int64_t deadline_ns);

#endif
