$schema: 'http://json-schema.org/draft-04/schema#'
id: clinical_supplement
title: Clinical Supplement
description: A file with more about participants than their clinical records hold.
type: object
category: data_file
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties:
  [id, project_id, state, created_datetime, updated_datetime, file_state, error_type]
required: [submitter_id, file_name, file_size, md5sum, data_category, data_type, data_format]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: clinical_supplements
    label: derived_from
    target_type: case
    multiplicity: many_to_many
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Clinical]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [Clinical Supplement]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [BCR XML, BCR Biotab, TSV, XLSX]
  cases:
    $ref: '_definitions.yaml#/to_many'
