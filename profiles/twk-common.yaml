# The CANopen stack that TWK's NVA and NBN sensors share. See docs/twk-nva65.md.
format: 1
abstract: true
vendor: TWK-Elektronik
id: 1
bitrates: [20000, 50000, 125000, 250000, 500000, 1000000]

canopen:
  services: [node-guarding, sdo-block, lss]
  quirks: [unchecked-cob-ids, latch-at-first-sync, inhibit-while-valid, link-at-power-on]
  restore: immediate
  emcy_status: little-endian
  cyclic_timer: "6200:00"

faults:
  - {name: sensor, description: Sensor error, code: 0xFFFF, register: 0x81, status: 0x8000,
     latched: true, leaves_operational: true}
  - {name: eeprom, description: EEPROM checksum error, code: 0xFFFF, register: 0x81, status: 0x2000,
     latched: true, leaves_operational: true}
  - {name: overrun, code: 0x8110, register: 0x11, leaves_operational: true}
  - {name: passive, code: 0x8120, register: 0x11, leaves_operational: true}
  - {name: bus-off, code: 0x8140, register: 0x11, leaves_operational: true}

objects:
  - {index: 0x1001}
  - {index: 0x1005}
  - {index: 0x100E, name: COB-ID guarding, type: u32, access: ro, default: 0x700+id}
  - {index: 0x1010, sub: 1}
  - {index: 0x1011, sub: 1}
  - {index: 0x1014, follows_id: until-written}
  - {index: 0x1015, default: 1000}
  - {index: 0x1017}
  - {index: 0x1018, sub: 1, default: 0x10D}
  - {index: 0x1018, sub: 4}

  - {index: 0x1800, sub: 1, default: 0x180+id, follows_id: always}
  - {index: 0x1800, sub: 2, default: 253, values: [252..254]}
  - {index: 0x1800, sub: 3, values: [0, 10..65535]}
  - {index: 0x1801, sub: 1, default: 0x280+id, follows_id: always}
  - {index: 0x1801, sub: 2, default: 1, values: [0..240]}

  - {index: 0x2000, name: Node-ID, type: u8, access: rw, min: 1, max: 127, stored: true,
     setting: node-id}
  - {index: 0x2001, name: Bit rate, type: u8, access: rw, default: 7, stored: true, setting: bitrate,
     codes: [0=1000000, 2=500000, 1=500000, 3=250000, 4=125000, 5=125000, 6=50000, 7=20000]}

  - {index: 0x6200, name: Cyclic timer, type: u16, access: rw}
  - {index: 0x6503, name: Alarms, type: u16, access: ro, signal: faults.status}
  - {index: 0x6504, name: Supported alarms, type: u16, access: ro, default: 0xF800}
  - {index: 0x6506, name: Supported warnings, type: u16, access: ro}
  - {index: 0x6507, name: Profile and software version, type: u32, access: ro}
  - {index: 0x6508, name: Operating time, type: u32, access: ro, default: 0xFFFFFFFF}
  - {index: 0x650B, name: Serial number, type: u32, access: ro, signal: serial}
