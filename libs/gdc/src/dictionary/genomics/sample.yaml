$schema: 'http://json-schema.org/draft-04/schema#'
id: sample
title: Sample
description: Tissue or fluid that was taken from a participant.
type: object
category: biospecimen
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, sample_type]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: samples
    label: derived_from
    target_type: case
    multiplicity: many_to_one
    required: true
  - name: tissue_source_sites
    backref: samples
    label: processed_at
    target_type: tissue_source_site
    multiplicity: one_to_one
    required: false
  - name: diagnoses
    backref: samples
    label: related_to
    target_type: diagnosis
    multiplicity: many_to_one
    required: false
  - name: parent_samples
    backref: child_samples
    label: derived_from
    target_type: sample
    multiplicity: many_to_one
    required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  sample_type:
    description: What the material is, and whether it is diseased.
    enum:
      [
        Primary Tumor,
        Recurrent Tumor,
        Metastatic,
        Additional Metastatic,
        Additional - New Primary,
        Primary Blood Derived Cancer - Peripheral Blood,
        Primary Blood Derived Cancer - Bone Marrow,
        Blood Derived Normal,
        Solid Tissue Normal,
        Buccal Cell Normal,
        Bone Marrow Normal,
        Lymphoid Normal,
        EBV Immortalized Normal,
        Fibroblasts from Bone Marrow Normal,
        Mononuclear Cells from Bone Marrow Normal,
        Cell Lines,
        Xenograft Tissue,
        Control Analyte,
        Unknown,
        Not Reported,
      ]
  sample_type_id:
    description: The two digits that stand for the sample type in a barcode.
    type: string
    pattern: '^[0-9]{2}$'
    maxLength: 2
  tissue_type:
    description: Whether the tissue is diseased.
    enum: [Tumor, Normal, Abnormal, Peritumoral, Unknown, Not Reported]
  tumor_descriptor:
    description: The phase of the disease that the tumor belongs to.
    enum:
      [
        Primary,
        Recurrence,
        Metastatic,
        Premalignant,
        Xenograft,
        Not Applicable,
        Unknown,
        Not Reported,
      ]
  tumor_code:
    description: The name of the tumor type in a coding scheme.
    type: string
  tumor_code_id:
    description: The code of the tumor type in that scheme.
    type: string
  composition:
    description: What the sample consists of, such as whole blood.
    type: string
  biospecimen_anatomic_site:
    description: The part of the body that the sample came from.
    type: string
  method_of_sample_procurement:
    description: How the sample was taken, such as by needle biopsy.
    type: string
  preservation_method:
    description: How the sample is kept.
    enum: [Fresh, Frozen, Snap Frozen, Cryopreserved, FFPE, OCT, Unknown, Not Reported]
  freezing_method:
    description: How the sample was frozen.
    type: string
  is_ffpe:
    $ref: '_terms.yaml#/is_ffpe/common'
    type: boolean
  oct_embedded:
    description: Whether the sample was embedded in OCT compound, as text.
    type: string
  initial_weight:
    description: The weight on receipt, in milligrams.
    $ref: '_definitions.yaml#/amount'
  current_weight:
    description: The weight that is left, in milligrams.
    $ref: '_definitions.yaml#/amount'
  longest_dimension:
    description: The greatest extent, in millimetres.
    $ref: '_definitions.yaml#/amount'
  intermediate_dimension:
    description: The middle extent, in millimetres.
    $ref: '_definitions.yaml#/amount'
  shortest_dimension:
    description: The least extent, in millimetres.
    $ref: '_definitions.yaml#/amount'
  days_to_collection:
    description: Days from the first diagnosis until the sample was received for processing.
    $ref: '_definitions.yaml#/days'
  days_to_sample_procurement:
    description: Days from the first diagnosis until the sample was taken.
    $ref: '_definitions.yaml#/days'
  time_between_clamping_and_freezing:
    description: Minutes from cutting off the blood supply until freezing.
    $ref: '_definitions.yaml#/amount'
  time_between_excision_and_freezing:
    description: Minutes from removal until freezing.
    $ref: '_definitions.yaml#/amount'
  pathology_report_uuid:
    description: The UUID of the pathologist's report.
    type: string
  cases:
    $ref: '_definitions.yaml#/to_one'
  tissue_source_sites:
    $ref: '_definitions.yaml#/to_one_by_code'
  diagnoses:
    $ref: '_definitions.yaml#/to_one'
  parent_samples:
    $ref: '_definitions.yaml#/to_one'
