# See docs/twk-nbn65-safety.md.
format: 1
extends: twk-nbn65-safety-common
description: TWK NBN/S3 safety inclinometer, one axis of 90 degrees
model: NBN65/S3

settings: {axes: 1, circle.plane: xz, circle.from: -180, range.limit: 90}

objects:
  - {index: 0x6021, default: 0}
