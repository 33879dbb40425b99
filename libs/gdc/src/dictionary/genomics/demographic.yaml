$schema: 'http://json-schema.org/draft-04/schema#'
id: demographic
title: Demographic
description: Who a participant is, and whether they are alive.
type: object
category: clinical
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, gender]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: cases
    backref: demographics
    label: describes
    target_type: case
    multiplicity: one_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  gender:
    description: The gender of the participant.
    enum: [female, male, unknown, unspecified, not reported]
    deprecated_enum: [unspecified]
  race:
    description: The race that the participant reports, in the categories of the US census.
    enum:
      [
        american indian or alaska native,
        asian,
        black or african american,
        native hawaiian or other pacific islander,
        white,
        other,
        unknown,
        not reported,
      ]
  ethnicity:
    description: The ethnicity that the participant reports, in the categories of the US census.
    enum: [hispanic or latino, not hispanic or latino, unknown, not reported]
  vital_status:
    description: Whether the participant was alive at the last contact.
    enum: [Alive, Dead, Unknown, Not Reported]
  days_to_birth:
    description: Days from the first diagnosis back to birth, so at most 0.
    type: integer
    minimum: -32872
    maximum: 0
  days_to_death:
    description: Days from the first diagnosis until death.
    $ref: '_definitions.yaml#/days'
  year_of_birth:
    description: The year of birth.
    $ref: '_definitions.yaml#/year'
  year_of_death:
    description: The year of death.
    $ref: '_definitions.yaml#/year'
  cause_of_death:
    description: What the participant died of.
    type: string
  cases:
    $ref: '_definitions.yaml#/to_one'
