$schema: 'http://json-schema.org/draft-04/schema#'
id: slide_image
title: Slide Image
description: A scan of a slide.
type: object
category: data_file
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties:
  [id, project_id, state, created_datetime, updated_datetime, file_state, error_type]
required:
  [
    submitter_id,
    file_name,
    file_size,
    md5sum,
    data_category,
    data_type,
    data_format,
    experimental_strategy,
  ]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - name: slides
    backref: slide_images
    label: data_from
    target_type: slide
    multiplicity: one_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/data_file_properties'
  data_category:
    $ref: '_terms.yaml#/data_category/common'
    enum: [Biospecimen]
  data_type:
    $ref: '_terms.yaml#/data_type/common'
    enum: [Slide Image]
  data_format:
    $ref: '_terms.yaml#/data_format/common'
    enum: [SVS, TIFF, JPEG]
  experimental_strategy:
    $ref: '_terms.yaml#/experimental_strategy/common'
    enum: [Diagnostic Slide, Tissue Slide]
  magnification:
    description: How many times the image is enlarged.
    $ref: '_definitions.yaml#/amount'
  slides:
    $ref: '_definitions.yaml#/to_one'
