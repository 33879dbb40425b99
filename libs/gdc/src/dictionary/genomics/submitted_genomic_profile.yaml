$schema: 'http://json-schema.org/draft-04/schema#'
id: submitted_genomic_profile
title: Submitted Genomic Profile
description: A file of the variants that a laboratory reported.
type: object
category: data_file
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties:
  [id, project_id, state, created_datetime, updated_datetime, file_state, error_type]
required:
  [
    submitter_id,
    file_name,
    file_size,
    md5sum,
    data_category,
    data_type,
    data_format,
    experimental_strategy,
  ]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: read_groups
    backref: submitted_genomic_profiles
    label: data_from
    target_type: read_group
    multiplicity: many_to_many
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Genomic Profiling, Combined Nucleotide Variation]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [FoundationOne Report, GENIE Report, Raw CGI Variant]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [VCF, MAF, TSV, XML]
  experimental_strategy:
    $ref: '_terms.yaml#/experimental_strategy/common'
    enum: [Targeted Sequencing, WGS, WXS]
  read_groups:
    $ref: '_definitions.yaml#/to_many'
