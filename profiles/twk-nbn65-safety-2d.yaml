# See docs/twk-nbn65-safety.md.
format: 1
extends: twk-nbn65-safety-common
description: TWK NBN/S3 safety inclinometer, two axes of 20 degrees
model: NBN65/S3

settings: {axes: 2, range.limit: 20}
