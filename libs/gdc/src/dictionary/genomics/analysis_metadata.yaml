$schema: 'http://json-schema.org/draft-04/schema#'
id: analysis_metadata
title: Analysis Metadata
description: A file that says how reads were aligned.
type: object
category: metadata_file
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
  - name: submitted_aligned_reads_files
    backref: analysis_metadata_files
    label: derived_from
    target_type: submitted_aligned_reads
    multiplicity: one_to_many
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Sequencing Reads, Sequencing Data, Raw Sequencing Data]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [Analysis Metadata]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [SRA XML, MAGE-TAB]
  submitted_aligned_reads_files:
    $ref: '_definitions.yaml#/to_many'
