$schema: 'http://json-schema.org/draft-04/schema#'
id: family_history
title: Family History
description: Cancer in a relative of a participant.
type: object
category: clinical
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id]
preferred: [relationship_type]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: family_histories
    label: describes
    target_type: case
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  relative_with_cancer_history:
    description: Whether a relative has had cancer.
    $ref: '_definitions.yaml#/yes_or_no'
  relationship_type:
    description: How the relative is related.
    enum:
      [
        Mother,
        Father,
        Sibling,
        Child,
        Grandparent,
        Aunt,
        Uncle,
        Cousin,
        Other,
        Unknown,
        Not Reported,
      ]
  relationship_gender:
    description: The gender of the relative.
    enum: [female, male, unknown, not reported]
  relationship_primary_diagnosis:
    description: The disease of the relative.
    type: string
  relationship_age_at_diagnosis:
    description: The age of the relative at diagnosis, in years.
    type: number
    minimum: 0
    maximum: 90
  cases:
    $ref: '_definitions.yaml#/to_one'
