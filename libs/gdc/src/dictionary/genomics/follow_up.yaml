$schema: 'http://json-schema.org/draft-04/schema#'
id: follow_up
title: Follow Up
description: A later contact with a participant.
type: object
category: clinical
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, days_to_follow_up]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: follow_ups
    label: describes
    target_type: case
    multiplicity: many_to_one
    required: true
  - name: diagnoses
    backref: follow_ups
    label: describes
    target_type: diagnosis
    multiplicity: many_to_one
    required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  days_to_follow_up:
    description: Days from the first diagnosis until this contact.
    $ref: '_definitions.yaml#/days'
  disease_response:
    description: The state of the disease at this contact.
    type: string
  progression_or_recurrence:
    description: Whether the disease has advanced or come back.
    $ref: '_definitions.yaml#/yes_or_no'
  days_to_progression:
    description: Days from the first diagnosis until the disease advanced.
    $ref: '_definitions.yaml#/days'
  days_to_recurrence:
    $ref:
      - '_terms.yaml#/days_to_recurrence/common'
      - '_definitions.yaml#/days_or_null'
  ecog_performance_status:
    description: How well the participant manages daily life, from 0 (fully) to 5 (dead).
    enum: ['0', '1', '2', '3', '4', '5', Unknown, Not Reported]
  height:
    description: Height, in centimetres.
    $ref: '_definitions.yaml#/amount'
  weight:
    description: Weight, in kilograms.
    $ref: '_definitions.yaml#/amount'
  bmi:
    description: The body mass index.
    $ref: '_definitions.yaml#/amount'
  cases:
    $ref: '_definitions.yaml#/to_one'
  diagnoses:
    $ref: '_definitions.yaml#/to_one'
