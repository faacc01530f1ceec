format: 1
description: Small
id: 1
canopen: {}
objects:
  - {index: 0x1000}
