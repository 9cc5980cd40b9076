id: tank
tags:
  - {name: level, table: holding, address: 0, type: int16, scale: 0.1}
  - {name: label, table: holding, address: 1, type: string, length: 8}
maintenance:
  - {id: inspection, days: 30}
