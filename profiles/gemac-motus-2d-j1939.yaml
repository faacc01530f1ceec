# See docs/gemac-motus.md.
format: 1
extends: gemac-motus-j1939-common
description: GEMAC Motus inclinometer with gyro fusion, two axes, SAE J1939
model: NC2MZ090-J

settings: {axes: 2}

j1939:
  groups:
    - pgn: 61459
      fields:
        - {bit: 16, width: 16, name: Roll angle, signal: euler.roll, unit: 0.002, offset: -64}
        - {bit: 50, width: 2,  name: Roll angle status, states: &merit [fault.sensor-y=2, fault.accuracy=1]}
    - pgn: 61481
      fields:
        - {bit: 24, width: 24, name: Roll angle, signal: euler.roll, unit: 1/32768, offset: -250}
        - {bit: 52, width: 2,  name: Roll angle fusion, signal: fusion.enable, codes: [0=1, 1=0]}
        - {bit: 54, width: 2,  name: Roll angle status, states: *merit}
    - {pgn: 65281, name: TxPGN6, period: "3050:00", priority: "3051:00", pgn_low: "3052:00", mapping: "3058:00"}

  spns:
    - {spn: 2,  width: 16, name: Slope y, signed: true, signal: angle.y, unit: 0.01}
    - {spn: 3,  width: 16, name: Pitch, signed: true, signal: euler.pitch, unit: 0.01}
    - {spn: 4,  width: 16, name: Roll, signed: true, signal: euler.roll, unit: 0.01}
    - {spn: 23, width: 16, name: Static slope y, signed: true, signal: static.y, unit: 0.01}
    - {spn: 24, width: 16, name: Static pitch, signed: true, signal: static.pitch, unit: 0.01}
    - {spn: 25, width: 16, name: Static roll, signed: true, signal: static.roll, unit: 0.01}

faults:
  - {name: sensor-y, description: Sensor error on the Y axis, when: [fault.sensor], status: 0x02}

objects:
  - {index: 0x1001, default: 27714}
  - {index: 0x5000, fields: [{bit: 0, width: 16, signed: true, signal: angle.x, unit: 0.01},
                             {bit: 16, width: 16, signed: true, signal: angle.y, unit: 0.01}]}
