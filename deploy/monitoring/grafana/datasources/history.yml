apiVersion: 1
datasources:
  - name: Permeate history
    uid: permeate-history
    type: postgres
    url: postgres:5432
    user: permeate_reader
    jsonData: {database: permeate, sslmode: disable, postgresVersion: 1700, maxOpenConns: 5}
    secureJsonData: {password: "$__file{/var/lib/permeate/monitoring/reader-password}"}
