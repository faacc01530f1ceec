# See docs/twk-nbn65-safety.md.
format: 1
extends: twk-nbn65-safety-2d
description: TWK NBN/S3 safety inclinometer, two axes of 20 degrees, variant V
model: NBN65/S3 V

settings: {shock.tolerated: 1}

objects:
  - {index: 0x100A, default: Safety dyn. Unklarzeit}
  - {index: 0x6507, default: 0x030C0102}
