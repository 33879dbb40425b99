$schema: 'http://json-schema.org/draft-04/schema#'
id: case
title: Case
description: One participant in a project.
type: object
category: administrative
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
  - name: projects
    backref: cases
    label: member_of
    target_type: project
    multiplicity: many_to_one
    required: true
  - name: tissue_source_sites
    backref: cases
    label: processed_at
    target_type: tissue_source_site
    multiplicity: many_to_one
    required: false

properties:
  $ref: '_definitions.yaml#/ubiquitous_properties'
  disease_type:
    description: The class of the participant's disease, such as a group of ICD-O-3 morphologies.
    type: string
  primary_site:
    description: The part of the body in which the disease began.
    type: string
  index_date:
    description: The event from which days are counted, where it is not the first diagnosis.
    enum: [Diagnosis, First Patient Visit, First Treatment, Sample Procurement, Study Enrollment]
  lost_to_followup:
    description: Whether contact with the participant was lost.
    enum: ['Yes', 'No', Unknown]
  days_to_lost_to_followup:
    description: Days from the first diagnosis until contact was lost.
    $ref: '_definitions.yaml#/days'
  projects:
    $ref: '_definitions.yaml#/to_one_by_code'
  tissue_source_sites:
    $ref: '_definitions.yaml#/to_one_by_code'
