#include "daemon/dialogue.h"

#include "bus/bus.h"

#define LONGEST_GAP_NS (5 * NS_PER_MS)

/* Control commands wait for the loop's next turn. */
#define LONGEST_TURN_NS (10 * NS_PER_MS)

bool dialogue_goes_on(struct dialogue *dialogue, unsigned turn, int64_t now_ns, int64_t deadline_ns)
{
    int64_t gap_ns = now_ns - dialogue->heard_ns;
    dialogue->heard_ns = now_ns;
    if (turn != dialogue->turn) {
        dialogue->turn = turn;
        dialogue->turn_ns = now_ns;
    }
    return gap_ns < LONGEST_GAP_NS && now_ns - dialogue->turn_ns < LONGEST_TURN_NS &&
           deadline_ns - now_ns > BUS_LONGEST_WAIT_NS;
}
