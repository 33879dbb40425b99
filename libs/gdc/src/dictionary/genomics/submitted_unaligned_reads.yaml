$schema: 'http://json-schema.org/draft-04/schema#'
id: submitted_unaligned_reads
title: Submitted Unaligned Reads
description: A file of reads as the sequencer gave them.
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
    backref: submitted_unaligned_reads_files
    label: data_from
    target_type: read_group
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Sequencing Reads, Sequencing Data, Raw Sequencing Data]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [Unaligned Reads]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [FASTQ, BAM]
  experimental_strategy:
    $ref: '_terms.yaml#/experimental_strategy/common'
    enum:
      [
        WGS,
        Low Pass WGS,
        WXS,
        Targeted Sequencing,
        RNA-Seq,
        miRNA-Seq,
        Bisulfite-Seq,
        ChIP-Seq,
        ATAC-Seq,
      ]
  read_pair_number:
    description: Which read of each pair the file holds.
    enum: [R1, R2, Not Applicable]
  read_groups:
    $ref: '_definitions.yaml#/to_one'
