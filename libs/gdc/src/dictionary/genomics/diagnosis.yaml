$schema: 'http://json-schema.org/draft-04/schema#'
id: diagnosis
title: Diagnosis
description: A disease that was found in a participant.
type: object
category: clinical
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, primary_diagnosis]
deprecated: [tumor_stage]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: diagnoses
    label: describes
    target_type: case
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  primary_diagnosis:
    description: The name of the disease, such as its term in ICD-O-3.
    type: string
  age_at_diagnosis:
    description: The age of the participant at diagnosis, in days.
    $ref: '_definitions.yaml#/age_in_days'
  year_of_diagnosis:
    description: The year of the diagnosis.
    $ref: '_definitions.yaml#/year'
  icd_10_code:
    description: The code of the disease in ICD-10, such as C50.9.
    type: string
    pattern: '^[A-Z][0-9][0-9A-Z](\.?[0-9A-Z]{1,4})?$'
  morphology:
    description: The code of the cell type and behaviour in ICD-O-3, such as 8500/3.
    type: string
  tissue_or_organ_of_origin:
    description: Where the disease began.
    type: string
  site_of_resection_or_biopsy:
    description: Where the tissue for the diagnosis was taken.
    type: string
  sites_of_involvement:
    description: Everywhere that the disease was found.
    type: array
    uniqueItems: true
    items:
      enum:
        [
          Bone,
          Bone marrow,
          Brain,
          'Breast, left',
          'Breast, right',
          Liver,
          'Lung, left',
          'Lung, right',
          'Lymph node, distant',
          'Lymph node, regional',
          Skin,
          Other,
        ]
  classification_of_tumor:
    description: Whether this is a first tumor or a later one.
    enum: [primary, metastasis, recurrence, other, unknown, not reported]
  tumor_grade:
    description: How abnormal the cells look.
    enum: [G1, G2, G3, G4, GX, Low Grade, High Grade, Unknown, Not Reported]
  ajcc_pathologic_stage:
    description: The AJCC stage, judged from tissue.
    type: string
  ajcc_clinical_stage:
    description: The AJCC stage, judged before treatment.
    type: string
  tumor_stage:
    description: The stage in any system. Give one of the AJCC stages instead.
    type: string
  prior_malignancy:
    description: Whether the participant had cancer before.
    $ref: '_definitions.yaml#/yes_or_no'
  progression_or_recurrence:
    description: Whether the disease has advanced or come back.
    $ref: '_definitions.yaml#/yes_or_no'
  last_known_disease_status:
    description: Whether the participant had a tumor when last seen.
    enum: [With tumor, Tumor free, Unknown tumor status, not reported]
  days_to_last_follow_up:
    description: Days from the first diagnosis until the last contact.
    $ref: '_definitions.yaml#/days_or_null'
  days_to_last_known_disease_status:
    description: Days from the first diagnosis until the status was last known.
    $ref: '_definitions.yaml#/days_or_null'
  days_to_recurrence:
    $ref:
      - '_terms.yaml#/days_to_recurrence/common'
      - '_definitions.yaml#/days_or_null'
  cases:
    $ref: '_definitions.yaml#/to_one'
