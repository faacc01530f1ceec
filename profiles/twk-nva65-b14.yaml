# See docs/twk-nbn65.md.
format: 1
extends: twk-nbn65
description: TWK NVA65-B14, an NBN65 that outputs static acceleration
model: NVA65-A100S-1-B14

settings: {quantity: acceleration, average.seconds: 0, resolution: 1/4096, preset.limit: 500/4096}

objects:
  - {index: 0x6000, replace: true, name: Resolution, type: u16, access: ro, default: 4096}
  - {index: 0x6010, repeat: 3, step: 0x10, signal: acceleration.$axis}
