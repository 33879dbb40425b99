$schema: 'http://json-schema.org/draft-04/schema#'
id: aliquot
title: Aliquot
description: The share of an analyte or sample that is sent for one analysis.
type: object
category: biospecimen
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime, release_state]
required: [submitter_id]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - exclusive: false
    required: true
    subgroup:
      - name: analytes
        backref: aliquots
        label: derived_from
        target_type: analyte
        multiplicity: many_to_one
        required: false
      - name: samples
        backref: aliquots
        label: derived_from
        target_type: sample
        multiplicity: many_to_many
        required: false
  - name: centers
    backref: aliquots
    label: shipped_to
    target_type: center
    multiplicity: many_to_one
    required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  analyte_type:
    $ref: 'analyte.yaml#/properties/analyte_type'
  analyte_type_id:
    $ref: 'analyte.yaml#/properties/analyte_type_id'
  concentration:
    $ref:
      - '_terms.yaml#/concentration/common'
      - '_definitions.yaml#/amount'
  amount:
    description: How much there is, in grams or millilitres.
    $ref: '_definitions.yaml#/amount'
  aliquot_quantity:
    description: The mass, in micrograms.
    $ref: '_definitions.yaml#/amount'
  aliquot_volume:
    description: The volume, in microlitres.
    $ref: '_definitions.yaml#/amount'
  source_center:
    description: The code of the center that prepared the aliquot.
    type: string
  selected_normal_low_pass_wgs:
    description: Use this normal aliquot to call variants from low-pass whole genome sequencing.
    type: boolean
  selected_normal_targeted_sequencing:
    description: Use this normal aliquot to call variants from targeted sequencing.
    type: boolean
  selected_normal_wgs:
    description: Use this normal aliquot to call variants from whole genome sequencing.
    type: boolean
  selected_normal_wxs:
    description: Use this normal aliquot to call variants from whole exome sequencing.
    type: boolean
  no_matched_normal_low_pass_wgs:
    description: Call variants from low-pass whole genome sequencing of this tumor without a normal.
    type: boolean
  no_matched_normal_targeted_sequencing:
    description: Call variants from targeted sequencing of this tumor without a normal.
    type: boolean
  no_matched_normal_wgs:
    description: Call variants from whole genome sequencing of this tumor without a normal.
    type: boolean
  no_matched_normal_wxs:
    description: Call variants from whole exome sequencing of this tumor without a normal.
    type: boolean
  release_state:
    description: Whether the aliquot is published.
    default: unreleased
    enum: [unreleased, released, redacted]
  analytes:
    $ref: '_definitions.yaml#/to_one'
  samples:
    $ref: '_definitions.yaml#/to_many'
  centers:
    $ref: '_definitions.yaml#/to_one_by_code'
