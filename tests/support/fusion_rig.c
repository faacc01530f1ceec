#include "support/fusion_rig.h"

struct fusion_rig fusion_rig_for(const struct manoeuvre *manoeuvre)
{
    return (struct fusion_rig){
        .ride.manoeuvre = manoeuvre,
        .settings = {
            .rate_hz = MANOEUVRE_RATE_HZ,
            .lowpass_enabled = true,
            .lowpass = { .family = FILTER_CRITICAL, .order = 8, .corner = 5.0 / MANOEUVRE_RATE_HZ },
            .suppression_s = 5,
            .adaptive_damping = true,
            .damping = 19,
            .drift_compensation = true,
            .drift_sensitivity = 3,
        },
    };
}

struct fusion_error fusion_rig_run_until(struct fusion_rig *rig, double time_s)
{
    struct fusion_error error = { 0 };
    double squares = 0, count = 0;

    fusion_configure(&rig->fusion, &rig->settings);
    while (rig->ride.time_s < time_s) {
        ride_step(&rig->ride);
        if (rig->ride.samples == 1)
            fusion_prime(&rig->fusion, rig->ride.accel_g);
        rig->up = fusion_step(&rig->fusion, rig->ride.accel_g, rig->ride.gyro_dps);

        error.last = degrees_between(rig->up, rig->ride.up);
        if (!(error.last <= error.peak))
            error.peak = error.last;
        squares += error.last * error.last;
        count++;
    }
    error.rms = sqrt(squares / count);
    return error;
}
