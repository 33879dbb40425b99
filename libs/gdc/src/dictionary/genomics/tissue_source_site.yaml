$schema: 'http://json-schema.org/draft-04/schema#'
id: tissue_source_site
title: Tissue Source Site
description: A hospital or bank that collects specimens.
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
    description: The code of the site, as barcodes give it.
    type: string
  name:
    description: The name of the site.
    type: string
  project:
    description: The study that the site collects for.
    type: string
  bcr_id:
    description: The biospecimen core resource that the site sends to.
    type: string
