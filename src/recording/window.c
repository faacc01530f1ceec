#include "recording/window.h"

#include <string.h>

static const struct point *point_at(const struct window *window, uint64_t number)
{
    return &window->points[number % WINDOW_POINTS];
}

bool window_has_ahead(const struct window *window, uint64_t count, int64_t time_ns)
{
    return window->end - window->first >= count &&
           point_at(window, window->end - count)->time_ns > time_ns;
}

void window_push(struct window *window, const struct point *point)
{
    while (window_has_ahead(window, 1, point->time_ns))
        window->end--;
    window->points[window->end++ % WINDOW_POINTS] = *point;
    if (window->end - window->first > WINDOW_POINTS)
        window->first++;
}

/* The last point that is not after the time, or else the first. It is usually near the cursor. */
static uint64_t find(const struct window *window, int64_t time_ns)
{
    uint64_t low = window->first, high = window->end;
    uint64_t cursor = window->cursor;
    if (cursor >= low && cursor < high && point_at(window, cursor)->time_ns <= time_ns) {
        low = cursor;
        if (low + 2 < high && point_at(window, low + 2)->time_ns > time_ns)
            high = low + 2;
    }
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        if (point_at(window, middle)->time_ns <= time_ns)
            low = middle;
        else
            high = middle;
    }
    return low;
}

bool window_read(struct window *window, int64_t time_ns, double values[ROLE_TIME])
{
    if (window->first == window->end)
        return false;
    window->cursor = find(window, time_ns);
    const struct point *from = point_at(window, window->cursor);
    if (time_ns <= from->time_ns || window->cursor + 1 == window->end) {
        memcpy(values, from->values, sizeof from->values);
        return true;
    }
    const struct point *to = point_at(window, window->cursor + 1);
    double part = (double)(time_ns - from->time_ns) / (double)(to->time_ns - from->time_ns);
    for (int role = 0; role < ROLE_TIME; role++)
        values[role] = from->values[role] + (to->values[role] - from->values[role]) * part;
    return true;
}
