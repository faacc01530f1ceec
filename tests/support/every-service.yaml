# A CANopen device with every service and data type, such as an EDS may describe.
format: 1
description: Every service
id: 5
serial: 0x40
bitrate: 125000
bitrates: [auto, 125000, 250000]
leds: true
canopen: {services: [node-guarding, sdo-block, lss]}
faults:
  - {name: hot, description: Hot, code: 0x4200, register: 0x09}
  - {name: eeprom, description: Memory, code: 0x5530, register: 0x01}
  - {name: bus-off, code: 0x8140, register: 0x11}
  - {name: guarding, code: 0x8130, register: 0x11}
  - {name: heartbeat, code: 0x8130, register: 0x11}
  - {name: sync-length, code: 0x8240, register: 0x11}
  - {name: pdo-length, code: 0x8210, register: 0x11}
objects:
  - {index: 0x1000, default: 0x191}
  - {index: 0x1001}
  - {index: 0x1003, sub: 0..3}
  - {index: 0x1005}
  - {index: 0x1006}
  - {index: 0x1007}
  - {index: 0x1008, default: A name that takes several segments}
  - {index: 0x100C}
  - {index: 0x100D}
  - {index: 0x1010, sub: 1..4}
  - {index: 0x1011, sub: 1..4}
  - {index: 0x1014}
  - {index: 0x1015}
  - {index: 0x1016, sub: 1..2, defaults: [0x00070032, 0]}
  - {index: 0x1017}
  - {index: 0x1018, sub: 1..4}
  - {index: 0x1019}
  - {index: 0x1029, sub: 1}
  - {index: 0x1400, repeat: 2, step: 1, sub: 1, defaults: [0x200+id, 0x300+id]}
  - {index: 0x1400, repeat: 2, step: 1, sub: 2, defaults: [255, 1]}
  - {index: 0x1600, sub: 0..3, defaults: [2, 0x20000008, 0x60000010, 0]}
  - {index: 0x1601, sub: 0..3, defaults: [1, 0x20020020, 0, 0]}
  - {index: 0x1800, repeat: 2, step: 1, sub: 1, defaults: [0x180+id, 0x280+id]}
  - {index: 0x1800, repeat: 2, step: 1, sub: 2, defaults: [255, 1]}
  - {index: 0x1800, repeat: 2, step: 1, sub: 3}
  - {index: 0x1800, repeat: 2, step: 1, sub: 5}
  - {index: 0x1800, repeat: 2, step: 1, sub: 6}
  - {index: 0x1A00, sub: 0..4, defaults: [1, 0x60000010, 0, 0, 0]}
  - {index: 0x1A01, sub: 0..4, defaults: [1, 0x20030040, 0, 0, 0]}
  - {index: 0x1F80}
  - {index: 0x2000, name: Byte, type: u8, access: rww, pdo: true, stored: true, max: 200}
  - {index: 0x2001, name: Flag, type: bool, access: rw, pdo: true, stored: true}
  - {index: 0x2002, name: Real, type: f32, access: rw, pdo: true, stored: true, min: -1, max: 1}
  - {index: 0x2003, name: Wide, type: i64, access: rw, pdo: true, stored: true}
  - {index: 0x2004, name: Double, type: f64, access: rwr, pdo: true}
  - {index: 0x2005, name: Odd, type: i24, access: wo, pdo: true}
  - {index: 0x2006, name: Text, type: string, access: rw, stored: true, default: abc, capacity: 20}
  - {index: 0x2007, name: Key, type: bytes, access: rw, stored: true, default: 01 A0, capacity: 4}
  - {index: 0x2008, name: Block, type: domain, access: rw, stored: true, capacity: 1000}
  - {index: 0x6000, name: Word, type: u16, access: rw, pdo: true, stored: true, default: 0x1234}
