$schema: 'http://json-schema.org/draft-04/schema#'
id: portion
title: Portion
description: A piece of a sample. One that is shipped as it is links to the center that receives it.
type: object
category: biospecimen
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
  - name: samples
    backref: portions
    label: derived_from
    target_type: sample
    multiplicity: many_to_one
    required: true
  - name: centers
    backref: portions
    label: shipped_to
    target_type: center
    multiplicity: many_to_one
    required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  portion_number:
    description: The number of the portion within its sample, as barcodes give it.
    type: string
  weight:
    description: The weight, in milligrams.
    $ref: '_definitions.yaml#/amount'
  is_ffpe:
    $ref: '_terms.yaml#/is_ffpe/common'
    type: boolean
  creation_datetime:
    description: When the portion was cut or shipped, in seconds since 1970.
    type: number
  samples:
    $ref: '_definitions.yaml#/to_one'
  centers:
    $ref: '_definitions.yaml#/to_one_by_code'
