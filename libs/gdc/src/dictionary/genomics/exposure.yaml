$schema: 'http://json-schema.org/draft-04/schema#'
id: exposure
title: Exposure
description: A participant's habits and build, as they bear on disease.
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
  - name: cases
    backref: exposures
    label: describes
    target_type: case
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  alcohol_history:
    description: Whether the participant has drunk alcohol.
    $ref: '_definitions.yaml#/yes_or_no'
  alcohol_intensity:
    description: How much the participant drinks.
    type: string
  tobacco_smoking_status:
    description: Whether the participant smokes, or once did.
    type: string
  cigarettes_per_day:
    description: How many cigarettes on an average day.
    $ref: '_definitions.yaml#/amount'
  years_smoked:
    description: For how many years the participant smoked.
    $ref: '_definitions.yaml#/amount'
  pack_years_smoked:
    description: Packs a day, times the years of smoking.
    $ref: '_definitions.yaml#/amount'
  tobacco_smoking_onset_year:
    description: The year in which smoking began.
    $ref: '_definitions.yaml#/year'
  tobacco_smoking_quit_year:
    description: The year in which smoking ended.
    $ref: '_definitions.yaml#/year'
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
