# See docs/gemac-motus.md.
format: 1
extends: gemac-motus-canopen-common
description: GEMAC Motus inclinometer with gyro fusion, two axes, CANopen
model: NC2MZ090-O

settings: {axes: 2}

canopen:
  send_on_change:
    enable: "3001:01"
    watches: [{value: "6010:00", step: "3001:02"}, {value: "6020:00", step: "3001:03"}]

faults:
  - {name: sensor-y, description: Sensor error on the Y axis, when: [fault.sensor], code: 0x5020,
     register: 0x21, status: 0x0002}

objects:
  - {index: 0x1000, default: 0x2019A}
  - {index: 0x1008, default: NC2MZ090-O}
  - {index: 0x1A00, sub: 0..2, defaults: [2, 0x60100010, 0x60200010]}
  - {index: 0x1A01, sub: 0..2, defaults: [2, 0x31000110, 0x31000210]}
  - {index: 0x3001, sub: 3, name: Least change y, type: u16, access: rw, stored: true, default: 100, min: 1}
  - {index: 0x3100, sub: 1, group: Euler angles, name: Pitch, type: i16, access: ro, pdo: true,
     signal: euler.pitch, unit: 0.01}
  - {index: 0x3100, sub: 2, name: Roll, type: i16, access: ro, pdo: true, signal: euler.roll, unit: 0.01}
  - {index: 0x3105, sub: 2, name: Static slope y, type: i16, access: ro, pdo: true, signal: static.y, unit: 0.01}
  - {index: 0x3105, sub: 3, name: Static pitch, type: i16, access: ro, pdo: true, signal: static.pitch, unit: 0.01}
  - {index: 0x3105, sub: 4, name: Static roll, type: i16, access: ro, pdo: true, signal: static.roll, unit: 0.01}
