# See docs/gemac-motus.md.
format: 1
extends: gemac-motus-can-common
description: GEMAC Motus inclinometer with gyro fusion, two axes, CAN telegrams
model: NC2MZ090-C

settings: {axes: 2}

fsc:
  telegrams:
    - {code: 0x00, name: Dynamic slopes, reply: ["2000:01", "2000:02"]}
    - {code: 0x01, name: Static slopes, reply: ["2001:01", "2001:02"]}
    - {code: 0x0A, name: Dynamic Euler angles, reply: ["200A:01", "200A:02"]}
    - {code: 0x0B, name: Static Euler angles, reply: ["200B:01", "200B:02"]}
    - {code: 0x19, name: Read zero offset y, reply: ["2019:01"]}
    - {code: 0x29, name: Write zero offset y, request: ["2019:01"]}
    - {code: 0x29, name: Zero y here, bare: true, trigger: "2019:02"}

objects:
  - {index: 0x2000, sub: 2, name: Slope y, type: i16, access: ro, signal: angle.y, unit: 0.01}
  - {index: 0x2001, sub: 2, name: Static slope y, type: i16, access: ro, signal: static.y, unit: 0.01}
  - {index: 0x2003, sub: 1, default: 27014}
  - {index: 0x200A, sub: 1, group: Dynamic Euler angles, name: Pitch, type: i16, access: ro,
     signal: euler.pitch, unit: 0.01}
  - {index: 0x200A, sub: 2, name: Roll, type: i16, access: ro, signal: euler.roll, unit: 0.01}
  - {index: 0x200B, sub: 1, group: Static Euler angles, name: Static pitch, type: i16, access: ro,
     signal: static.pitch, unit: 0.01}
  - {index: 0x200B, sub: 2, name: Static roll, type: i16, access: ro, signal: static.roll, unit: 0.01}
  - {index: 0x2019, sub: 1, group: Zero point y, name: Zero offset y, type: i16, access: rw, stored: true,
     setting: y.offset, unit: 0.01, min: -9000, max: 9000}
  - {index: 0x2019, sub: 2, name: Zero y here, type: u8, access: wo, action: y.zero, max: 1}
