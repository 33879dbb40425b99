$schema: 'http://json-schema.org/draft-04/schema#'
id: project
title: Project
description: One study, whose records are submitted and released together.
type: object
category: administrative
program: '*'
project: '*'
submittable: false
additionalProperties: false

systemProperties: [id, state, released, releasable, intended_release_date]
required: [code, dbgap_accession_number]
uniqueKeys:
  - [id]
  - [code]

links:
  - name: programs
    backref: projects
    label: member_of
    target_type: program
    multiplicity: many_to_one
    required: true

properties:
  $ref: '_definitions.yaml#/identity_properties'
  code:
    description: The short name that ends the id of the project.
    type: string
  name:
    description: The full name of the project.
    type: string
  dbgap_accession_number:
    description: The number of the study in dbGaP, such as phs000001.
    type: string
  disease_type:
    description: The disease that is studied.
    type: string
  primary_site:
    description: The part of the body that is studied.
    type: string
  investigator_name:
    description: Who leads the study.
    type: string
  investigator_affiliation:
    description: The institution of the person who leads the study.
    type: string
  date_collected:
    description: When the data was gathered, as a date or a period.
    type: string
  availability_type:
    description: Whether anyone may have the data.
    enum: [Open, Restricted]
  availability_mechanism:
    description: How the data can be obtained.
    type: string
  support_source:
    description: Who funds the study.
    type: string
  support_id:
    description: The funder's number for the grant.
    type: string
  state:
    description: Where the project is in its review. Only an open one takes changes.
    default: open
    enum: [open, review, submitted, processing, processed, closed, legacy]
  released:
    description: Whether the submitted records are published.
    type: boolean
    default: false
  releasable:
    description: Whether the project is ready to be published.
    type: boolean
    default: false
  intended_release_date:
    description: When publication is planned.
    $ref: '_definitions.yaml#/datetime'
  in_review:
    description: Whether a review is under way.
    type: boolean
  awg_review:
    description: Whether an analysis working group is reviewing the data.
    type: boolean
  request_submission:
    description: Whether the submitter has asked for the data to be processed.
    type: boolean
  release_requested:
    description: Whether the submitter has asked for the data to be published.
    type: boolean
  submission_enabled:
    description: Whether the project is meant to take submissions.
    type: boolean
  is_legacy:
    description: Whether the project was carried over from an earlier system.
    type: boolean
  programs:
    $ref: '_definitions.yaml#/to_one_by_name'
