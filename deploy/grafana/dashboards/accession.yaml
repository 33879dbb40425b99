apiVersion: 1
providers:
  - { name: Accession, type: file, options: { path: /etc/grafana/dashboards } }
