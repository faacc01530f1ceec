format: 1
bus: builtin
bitrate: 250000
strict_bitrate: true
allow_bitrate_change: false
allow_restart: false
state_dir: state
seed: 7
ideal: true
verbose: false
devices:
  - profile: twk-nva65
    id: 1-4
    serial: 0x100
    sources: &moving {ax: "sine(0.25,2.5)"}
    presets: {1017: 100}
  - {profile: own/device.eds, id: 9, sources: *moving}
  - profile: siko-ims360-2d
    feed: a.csv
    feed_options: {loop: true, start: 2, columns: "t,ax,ay,az"}
    gyro_feed: g.csv
    gyro_feed_columns: t,gx,gy,gz
