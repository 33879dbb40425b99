apiVersion: v2
name: accession
description: Multi-tenant submission and search for biobank, clinical and genomic records
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.30.0-0'
