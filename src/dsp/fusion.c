#include "canemu/fusion.h"

void fusion_configure(struct fusion *fusion, const struct fusion_settings *settings)
{
    fusion->settings = *settings;
}

void fusion_prime(struct fusion *fusion, struct vector accel_g)
{
    fusion->attitude = ROTATION_NONE;
    fusion->gravity = accel_g;
}

struct vector fusion_step(struct fusion *fusion, struct vector accel_g, struct vector gyro_dps)
{
    double period_s = 1 / fusion->settings.rate_hz;
    struct vector turn = vector_scale(gyro_dps, RADIANS_PER_DEGREE * period_s);

    fusion->attitude = rotation_compose(fusion->attitude, rotation_about(turn));
    fusion->gravity =
        vector_toward(fusion->gravity, rotation_apply(fusion->attitude, accel_g), period_s);
    return vector_unit(rotation_undo(fusion->attitude, fusion->gravity), (struct vector){ .z = 1 });
}

void fusion_calibrate(struct fusion *fusion)
{
    fusion->bias_dps = (struct vector){ 0 };
}

struct vector fusion_gyro_bias_dps(const struct fusion *fusion)
{
    return fusion->bias_dps;
}
