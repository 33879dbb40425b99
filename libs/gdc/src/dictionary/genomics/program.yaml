$schema: 'http://json-schema.org/draft-04/schema#'
id: program
title: Program
description: A group of projects with a common sponsor or aim.
type: object
category: administrative
program: '*'
project: '*'
submittable: false
additionalProperties: false

systemProperties: [id]
required: [name]
uniqueKeys:
  - [id]
  - [name]

links: []

properties:
  $ref: '_definitions.yaml#/identity_properties'
  name:
    description: The short name that begins the id of each of its projects.
    type: string
  dbgap_accession_number:
    description: The number of the study in dbGaP, such as phs000001.
    type: string
