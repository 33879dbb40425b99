global: { scrape_interval: 15s, evaluation_interval: 15s }
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: accession
    # By DNS, so that every replica of `--scale validation=3` is found.
    dns_sd_configs:
      - { names: [gateway, auth, intake, validation, staging, search], type: A, port: 9464 }
    # Accession's own series carry this label. Now `up` and the process's series do too.
    honor_labels: true
    relabel_configs: [{ source_labels: [__meta_dns_name], target_label: service }]
