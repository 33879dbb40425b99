$schema: 'http://json-schema.org/draft-04/schema#'
id: slide
title: Slide
description: A section of tissue on glass, and what a pathologist saw in it.
type: object
category: biospecimen
program: '*'
project: '*'
submittable: true
additionalProperties: false

systemProperties: [id, project_id, state, created_datetime, updated_datetime]
required: [submitter_id, section_location]
uniqueKeys:
  - [id]
  - [project_id, submitter_id]

links:
  - exclusive: false
    required: true
    subgroup:
      - name: portions
        backref: slides
        label: derived_from
        target_type: portion
        multiplicity: many_to_many
        required: false
      - name: samples
        backref: slides
        label: derived_from
        target_type: sample
        multiplicity: many_to_many
        required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  section_location:
    description: Where in the tissue the section was cut, such as TOP.
    type: string
  number_proliferating_cells:
    description: How many dividing cells were counted.
    $ref: '_definitions.yaml#/count'
  percent_tumor_cells:
    description: The share of cells that are tumor cells.
    $ref: '_definitions.yaml#/percentage'
  percent_tumor_nuclei:
    description: The share of nuclei that belong to tumor cells.
    $ref: '_definitions.yaml#/percentage'
  percent_normal_cells:
    description: The share of cells that are normal.
    $ref: '_definitions.yaml#/percentage'
  percent_stromal_cells:
    description: The share of cells that are stroma.
    $ref: '_definitions.yaml#/percentage'
  percent_necrosis:
    description: The share of the tissue that is dead.
    $ref: '_definitions.yaml#/percentage'
  percent_inflam_infiltration:
    description: The share of the tissue that inflammatory cells have entered.
    $ref: '_definitions.yaml#/percentage'
  percent_lymphocyte_infiltration:
    description: The share of the tissue that lymphocytes have entered.
    $ref: '_definitions.yaml#/percentage'
  percent_monocyte_infiltration:
    description: The share of the tissue that monocytes have entered.
    $ref: '_definitions.yaml#/percentage'
  percent_granulocyte_infiltration:
    description: The share of the tissue that granulocytes have entered.
    $ref: '_definitions.yaml#/percentage'
  percent_neutrophil_infiltration:
    description: The share of the tissue that neutrophils have entered.
    $ref: '_definitions.yaml#/percentage'
  percent_eosinophil_infiltration:
    description: The share of the tissue that eosinophils have entered.
    $ref: '_definitions.yaml#/percentage'
  portions:
    $ref: '_definitions.yaml#/to_many'
  samples:
    $ref: '_definitions.yaml#/to_many'
