$schema: 'http://json-schema.org/draft-04/schema#'
id: annotation
title: Annotation
description: A remark on other records, such as a doubt about their quality.
type: object
category: notation
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, category]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - exclusive: false
    required: true
    subgroup:
      - name: aliquots
        backref: annotations
        label: annotates
        target_type: aliquot
        multiplicity: many_to_many
        required: false
      - name: analysis_metadata_files
        backref: annotations
        label: annotates
        target_type: analysis_metadata
        multiplicity: many_to_many
        required: false
      - name: analytes
        backref: annotations
        label: annotates
        target_type: analyte
        multiplicity: many_to_many
        required: false
      - name: biospecimen_supplements
        backref: annotations
        label: annotates
        target_type: biospecimen_supplement
        multiplicity: many_to_many
        required: false
      - name: cases
        backref: annotations
        label: annotates
        target_type: case
        multiplicity: many_to_many
        required: false
      - name: centers
        backref: annotations
        label: annotates
        target_type: center
        multiplicity: many_to_many
        required: false
      - name: clinical_supplements
        backref: annotations
        label: annotates
        target_type: clinical_supplement
        multiplicity: many_to_many
        required: false
      - name: demographics
        backref: annotations
        label: annotates
        target_type: demographic
        multiplicity: many_to_many
        required: false
      - name: diagnoses
        backref: annotations
        label: annotates
        target_type: diagnosis
        multiplicity: many_to_many
        required: false
      - name: experiment_metadata_files
        backref: annotations
        label: annotates
        target_type: experiment_metadata
        multiplicity: many_to_many
        required: false
      - name: exposures
        backref: annotations
        label: annotates
        target_type: exposure
        multiplicity: many_to_many
        required: false
      - name: family_histories
        backref: annotations
        label: annotates
        target_type: family_history
        multiplicity: many_to_many
        required: false
      - name: follow_ups
        backref: annotations
        label: annotates
        target_type: follow_up
        multiplicity: many_to_many
        required: false
      - name: pathology_reports
        backref: annotations
        label: annotates
        target_type: pathology_report
        multiplicity: many_to_many
        required: false
      - name: portions
        backref: annotations
        label: annotates
        target_type: portion
        multiplicity: many_to_many
        required: false
      - name: read_groups
        backref: annotations
        label: annotates
        target_type: read_group
        multiplicity: many_to_many
        required: false
      - name: run_metadata_files
        backref: annotations
        label: annotates
        target_type: run_metadata
        multiplicity: many_to_many
        required: false
      - name: samples
        backref: annotations
        label: annotates
        target_type: sample
        multiplicity: many_to_many
        required: false
      - name: slide_images
        backref: annotations
        label: annotates
        target_type: slide_image
        multiplicity: many_to_many
        required: false
      - name: slides
        backref: annotations
        label: annotates
        target_type: slide
        multiplicity: many_to_many
        required: false
      - name: submitted_aligned_reads_files
        backref: annotations
        label: annotates
        target_type: submitted_aligned_reads
        multiplicity: many_to_many
        required: false
      - name: submitted_genomic_profiles
        backref: annotations
        label: annotates
        target_type: submitted_genomic_profile
        multiplicity: many_to_many
        required: false
      - name: submitted_unaligned_reads_files
        backref: annotations
        label: annotates
        target_type: submitted_unaligned_reads
        multiplicity: many_to_many
        required: false
      - name: tissue_source_sites
        backref: annotations
        label: annotates
        target_type: tissue_source_site
        multiplicity: many_to_many
        required: false
      - name: treatments
        backref: annotations
        label: annotates
        target_type: treatment
        multiplicity: many_to_many
        required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  category:
    description: What the remark is about.
    type: string
  classification:
    description: How much the remark weighs.
    enum: [Observation, Notification, CenterNotification, Redaction]
  notes:
    description: The remark itself.
    type: string
  creator:
    description: Who made the remark.
    type: string
  status:
    description: Whether the remark still holds.
    enum: [Approved, Rescinded]
  aliquots:
    $ref: '_definitions.yaml#/to_many'
  analysis_metadata_files:
    $ref: '_definitions.yaml#/to_many'
  analytes:
    $ref: '_definitions.yaml#/to_many'
  biospecimen_supplements:
    $ref: '_definitions.yaml#/to_many'
  cases:
    $ref: '_definitions.yaml#/to_many'
  centers:
    $ref: '_definitions.yaml#/to_one_by_code'
  clinical_supplements:
    $ref: '_definitions.yaml#/to_many'
  demographics:
    $ref: '_definitions.yaml#/to_many'
  diagnoses:
    $ref: '_definitions.yaml#/to_many'
  experiment_metadata_files:
    $ref: '_definitions.yaml#/to_many'
  exposures:
    $ref: '_definitions.yaml#/to_many'
  family_histories:
    $ref: '_definitions.yaml#/to_many'
  follow_ups:
    $ref: '_definitions.yaml#/to_many'
  pathology_reports:
    $ref: '_definitions.yaml#/to_many'
  portions:
    $ref: '_definitions.yaml#/to_many'
  read_groups:
    $ref: '_definitions.yaml#/to_many'
  run_metadata_files:
    $ref: '_definitions.yaml#/to_many'
  samples:
    $ref: '_definitions.yaml#/to_many'
  slide_images:
    $ref: '_definitions.yaml#/to_many'
  slides:
    $ref: '_definitions.yaml#/to_many'
  submitted_aligned_reads_files:
    $ref: '_definitions.yaml#/to_many'
  submitted_genomic_profiles:
    $ref: '_definitions.yaml#/to_many'
  submitted_unaligned_reads_files:
    $ref: '_definitions.yaml#/to_many'
  tissue_source_sites:
    $ref: '_definitions.yaml#/to_one_by_code'
  treatments:
    $ref: '_definitions.yaml#/to_many'
