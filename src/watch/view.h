/* The layout of the whole screen. */
#ifndef WATCH_VIEW_H
#define WATCH_VIEW_H

#include "watch/canvas.h"
#include "watch/model.h"

/* Any size will do, and 80 by 24 shows everything. */
void view_draw(struct area screen, const struct model *model);

#endif
