$schema: 'http://json-schema.org/draft-04/schema#'
id: pathology_report
title: Pathology Report
description: A pathologist's report on a sample.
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
  - name: samples
    backref: pathology_reports
    label: derived_from
    target_type: sample
    multiplicity: one_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Clinical]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [Pathology Report]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [PDF]
  samples:
    $ref: '_definitions.yaml#/to_one'
