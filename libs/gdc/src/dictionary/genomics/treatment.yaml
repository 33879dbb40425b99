$schema: 'http://json-schema.org/draft-04/schema#'
id: treatment
title: Treatment
description: A therapy that was given for a diagnosis.
type: object
category: clinical
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: diagnoses
    backref: treatments
    label: describes
    target_type: diagnosis
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  treatment_or_therapy:
    description: Whether the therapy was given.
    $ref: '_definitions.yaml#/yes_or_no'
  treatment_type:
    description: The kind of therapy, such as radiation.
    type: string
  treatment_intent_type:
    description: What the therapy was for, such as cure or relief.
    type: string
  therapeutic_agents:
    description: The drugs that were given.
    type: string
  treatment_outcome:
    description: How the disease responded.
    enum:
      [
        Complete Response,
        Partial Response,
        Stable Disease,
        Progressive Disease,
        Treatment Ongoing,
        Unknown,
        Not Reported,
      ]
  days_to_treatment:
    description: Days from the first diagnosis until a therapy that was given once.
    $ref: '_definitions.yaml#/days'
  days_to_treatment_start:
    description: Days from the first diagnosis until a course began.
    $ref: '_definitions.yaml#/days'
  days_to_treatment_end:
    description: Days from the first diagnosis until a course ended.
    $ref: '_definitions.yaml#/days'
  diagnoses:
    $ref: '_definitions.yaml#/to_one'
