$schema: 'http://json-schema.org/draft-04/schema#'
id: center
title: Center
description: A laboratory that material is shipped to for analysis.
type: object
category: administrative
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [code]
uniqueKeys:
  - [id]
  - [project_id, code]

links: []

properties:
  $ref: '_definitions.yaml#/project_record_properties'
  code:
    description: The code of the center, as barcodes give it.
    type: string
  name:
    description: The full name of the center.
    type: string
  short_name:
    description: Its abbreviation.
    type: string
  namespace:
    description: Its internet domain.
    type: string
  center_type:
    description: The kind of work that it does, such as sequencing.
    type: string
