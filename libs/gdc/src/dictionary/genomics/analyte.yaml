$schema: 'http://json-schema.org/draft-04/schema#'
id: analyte
title: Analyte
description: DNA, RNA or protein that was extracted from a portion, or straight from a sample.
type: object
category: biospecimen
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, analyte_type]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - exclusive: true
    required: true
    subgroup:
      - name: portions
        backref: analytes
        label: derived_from
        target_type: portion
        multiplicity: many_to_one
        required: false
      - name: samples
        backref: analytes
        label: derived_from
        target_type: sample
        multiplicity: many_to_one
        required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  analyte_type:
    $ref: '_terms.yaml#/analyte_type/common'
    enum:
      [
        DNA,
        RNA,
        Total RNA,
        cfDNA,
        FFPE DNA,
        FFPE RNA,
        EBV Immortalized Normal,
        GenomePlex (Rubicon) Amplified DNA,
        Repli-G (Qiagen) DNA,
        Repli-G X (Qiagen) DNA,
        Protein,
      ]
  analyte_type_id:
    $ref: '_terms.yaml#/analyte_type_id/common'
    type: string
    pattern: '^[A-Z]$'
    maxLength: 1
  concentration:
    $ref:
      - '_terms.yaml#/concentration/common'
      - '_definitions.yaml#/amount'
  amount:
    description: How much there is, in grams or millilitres.
    $ref: '_definitions.yaml#/amount'
  analyte_quantity:
    description: The mass, in micrograms.
    $ref: '_definitions.yaml#/amount'
  analyte_volume:
    description: The volume, in microlitres.
    $ref: '_definitions.yaml#/amount'
  a260_a280_ratio:
    description: Absorbance at 260 nm over that at 280 nm, a measure of purity.
    $ref: '_definitions.yaml#/amount'
  ribosomal_rna_28s_16s_ratio:
    description: The ratio of the two ribosomal RNA peaks, a measure of degradation.
    $ref: '_definitions.yaml#/amount'
  normal_tumor_genotype_snp_match:
    description: Whether the tumor and the normal genotype are of one person.
    enum: ['Yes', 'No', Unknown, Not Reported]
  spectrophotometer_method:
    description: How the concentration was measured.
    type: string
  well_number:
    description: The well of the plate that holds the analyte.
    type: string
  portions:
    $ref: '_definitions.yaml#/to_one'
  samples:
    $ref: '_definitions.yaml#/to_one'
