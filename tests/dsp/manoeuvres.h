/* The manoeuvres through which fusion must hold its accuracy. Each is judged from 10 s to 60 s. */
#ifndef TESTS_DSP_MANOEUVRES_H
#define TESTS_DSP_MANOEUVRES_H

#include "support/manoeuvre.h"

#define PULSE(channel, height, start_s, length_s, edge_s)                                          \
    {                                                                                              \
        channel, height, start_s, length_s, edge_s, 0, 0                                           \
    }
#define WAVE(channel, height, start_s, hz)                                                         \
    {                                                                                              \
        channel, height, start_s, 100, 2 / (hz), hz, 0                                             \
    }
#define REPEAT(channel, height, start_s, length_s, edge_s, every_s)                                \
    {                                                                                              \
        channel, height, start_s, length_s, edge_s, 0, every_s                                     \
    }

static const struct manoeuvre manoeuvres[] = {
    { "hard braking", .pulses = { PULSE(FORWARD_G, -0.8, 12, 3, 0.1) } },
    { "braking for nearly the suppression time", .pulses = { PULSE(FORWARD_G, -0.3, 12, 4.8, 0) } },
    { "braking at 0.1 g", .pulses = { PULSE(FORWARD_G, -0.1, 12, 4, 0.5) } },
    { "braking at 0.03 g", .pulses = { PULSE(FORWARD_G, -0.03, 12, 4, 0.5) } },
    { "braking at 0.015 g", .pulses = { PULSE(FORWARD_G, -0.015, 12, 4, 0.5) } },
    { "a dab on the brake", .pulses = { REPEAT(FORWARD_G, -0.2, 12, 0.5, 0.2, 7) } },
    { "braking with a slow onset", .pulses = { PULSE(FORWARD_G, -0.3, 12, 4, 3) } },
    { "gentle braking with a slow onset", .pulses = { PULSE(FORWARD_G, -0.04, 12, 4, 3) } },
    { "braking with a nose dive",
      .pulses = { PULSE(FORWARD_G, -0.4, 12, 4, 0.4), PULSE(PITCH_DPS, -8, 12, 0.4, 0.2),
                  PULSE(PITCH_DPS, 8, 16, 0.4, 0.2) } },
    { "shaken braking",
      .pulses = { REPEAT(FORWARD_G, -0.2, 15, 4, 0.5, 20), WAVE(FORWARD_G, 0.4, 10, 13.0),
                  WAVE(LEFT_G, 0.2, 10, 31.0), WAVE(UP_G, 0.5, 10, 9.0) } },
    { "gentle braking, shaken from the start",
      .pulses = { PULSE(FORWARD_G, -0.05, 20, 4, 0.5), WAVE(FORWARD_G, 0.3, -1, 17.3),
                  WAVE(UP_G, 0.3, -1, 23.0) } },
    { "braking on a rough track",
      .pulses = { REPEAT(FORWARD_G, -0.15, 20, 4, 0.5, 20), WAVE(FORWARD_G, 0.15, 10, 2.3),
                  WAVE(LEFT_G, 0.1, 10, 1.4), WAVE(UP_G, 0.3, 10, 1.9), WAVE(PITCH_DPS, 8, 10, 1.1),
                  WAVE(ROLL_DPS, 10, 10, 0.8) } },
    { "braking on a ramp", .pulses = { PULSE(FORWARD_G, -0.25, 12, 4, 0.5) }, .pitch_deg = -15 },
    { "braking on to a ramp",
      .pulses = { PULSE(FORWARD_G, -0.15, 13, 4, 0.5), PULSE(PITCH_DPS, 5, 12, 3, 0.5) } },
    { "accelerating, then braking",
      .pulses = { PULSE(FORWARD_G, 0.2, 12, 4, 0.5), PULSE(FORWARD_G, -0.3, 16, 4, 0.5) } },
    { "left, then right",
      .pulses = { PULSE(LEFT_G, 0.25, 12, 4, 0.5), PULSE(YAW_DPS, 20, 12, 4, 0.5),
                  PULSE(LEFT_G, -0.25, 16, 4, 0.5), PULSE(YAW_DPS, -20, 16, 4, 0.5) } },
    { "braking into a gentle corner",
      .pulses = { PULSE(FORWARD_G, -0.1, 12, 4, 0.5), PULSE(LEFT_G, 0.06, 16, 4, 1),
                  PULSE(YAW_DPS, 25, 16, 4, 1) } },
    { "repeated stops", .pulses = { REPEAT(FORWARD_G, 0.15, 12, 4, 0.5, 10),
                                    REPEAT(FORWARD_G, -0.3, 17, 2, 0.5, 10) } },
    { "braking in stages", .pulses = { REPEAT(FORWARD_G, -0.15, 12, 3, 0.3, 5) } },
    { "a long constant turn",
      .pulses = { PULSE(LEFT_G, 0.2, 12, 30, 1), PULSE(YAW_DPS, 15, 12, 30, 1) } },
    { "a turntable", .pulses = { PULSE(YAW_DPS, 45, 12, 100, 1) }, .pitch_deg = 10 },
    { "a slow slew", .pulses = { PULSE(YAW_DPS, 1, 12, 30, 1) }, .pitch_deg = 20 },
    { "a tilt at 0.05 deg/s", .pulses = { PULSE(PITCH_DPS, 0.05, 12, 30, 1) } },
    { "a tilt at 0.2 deg/s", .pulses = { PULSE(ROLL_DPS, 0.2, 12, 30, 1) } },
    { "a tilt at 1 deg/s from the start", .pulses = { PULSE(PITCH_DPS, 1, -1, 40, 0) } },
    { "a shaken slow tilt",
      .pulses = { PULSE(PITCH_DPS, 0.4, 12, 30, 1), WAVE(FORWARD_G, 0.5, 10, 21.0) } },
    { "sway at 1 Hz", .pulses = { WAVE(LEFT_G, 0.3, 10, 1.0) } },
    { "sway at 0.5 Hz", .pulses = { WAVE(LEFT_G, 0.2, 10, 0.5), WAVE(ROLL_DPS, 10, 10, 0.5) } },
    { "sway at 0.2 Hz", .pulses = { WAVE(LEFT_G, 0.1, 10, 0.2), WAVE(ROLL_DPS, 5, 10, 0.2) } },
    { "a boom",
      .pulses = { REPEAT(PITCH_DPS, 20, 12, 3, 0.5, 9), REPEAT(PITCH_DPS, -20, 16.5, 3, 0.5, 9) },
      .arm_m = 3 },
    { "braking upside-down", .pulses = { PULSE(FORWARD_G, -0.2, 12, 4, 0.5) }, .roll_deg = 180 },
    { "braking on end", .pulses = { PULSE(LEFT_G, -0.2, 12, 4, 0.5) }, .pitch_deg = 90 },
    { "tumbling", .pulses = { PULSE(PITCH_DPS, 70, 12, 30, 1), PULSE(ROLL_DPS, 110, 12, 30, 1) } },
};

#endif
